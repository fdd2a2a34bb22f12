import noAmbiguousLookup from "../../rules/no-ambiguous-lookup.js";
import noBoxIdentity from "../../rules/no-box-identity.js";
import noBoxTruthiness from "../../rules/no-box-truthiness.js";
import noConflictingDefault from "../../rules/no-conflicting-default.js";
import noEncodedTristate from "../../rules/no-encoded-tristate.js";
import noLooseEquality from "../../rules/no-loose-equality.js";
import noMergedNullish from "../../rules/no-merged-nullish.js";
import noOrdering from "../../rules/no-ordering.js";
import noTruthiness from "../../rules/no-truthiness.js";
import noWrongNullish from "../../rules/no-wrong-nullish.js";
import preferSentinel from "../../rules/prefer-sentinel.js";
import validSentinel from "../../rules/valid-sentinel.js";

export const rules = {
  "no-ambiguous-lookup": noAmbiguousLookup,
  "no-box-identity": noBoxIdentity,
  "no-box-truthiness": noBoxTruthiness,
  "no-conflicting-default": noConflictingDefault,
  "no-encoded-tristate": noEncodedTristate,
  "no-loose-equality": noLooseEquality,
  "no-merged-nullish": noMergedNullish,
  "no-ordering": noOrdering,
  "no-truthiness": noTruthiness,
  "no-wrong-nullish": noWrongNullish,
  "prefer-sentinel": preferSentinel,
  "valid-sentinel": validSentinel,
};
