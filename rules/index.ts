import noAmbiguousLookup from "./no-ambiguous-lookup.js";
import noBoxIdentity from "./no-box-identity.js";
import noBoxTruthiness from "./no-box-truthiness.js";
import noConflictingDefault from "./no-conflicting-default.js";
import noEncodedTristate from "./no-encoded-tristate.js";
import noLooseEquality from "./no-loose-equality.js";
import noLostFalse from "./no-lost-false.js";
import noMergedNullish from "./no-merged-nullish.js";
import noNullBlindFilter from "./no-null-blind-filter.js";
import noOrdering from "./no-ordering.js";
import noPrematureDecision from "./no-premature-decision.js";
import noTextCoercion from "./no-text-coercion.js";
import noTruthiness from "./no-truthiness.js";
import noVanishingFilter from "./no-vanishing-filter.js";
import noWrongNullish from "./no-wrong-nullish.js";
import preferSentinel from "./prefer-sentinel.js";
import validSentinel from "./valid-sentinel.js";

export const rules = {
  "no-ambiguous-lookup": noAmbiguousLookup,
  "no-box-identity": noBoxIdentity,
  "no-box-truthiness": noBoxTruthiness,
  "no-conflicting-default": noConflictingDefault,
  "no-encoded-tristate": noEncodedTristate,
  "no-loose-equality": noLooseEquality,
  "no-lost-false": noLostFalse,
  "no-merged-nullish": noMergedNullish,
  "no-null-blind-filter": noNullBlindFilter,
  "no-ordering": noOrdering,
  "no-premature-decision": noPrematureDecision,
  "no-text-coercion": noTextCoercion,
  "no-truthiness": noTruthiness,
  "no-vanishing-filter": noVanishingFilter,
  "no-wrong-nullish": noWrongNullish,
  "prefer-sentinel": preferSentinel,
  "valid-sentinel": validSentinel,
};
