import noBoxIdentity from "../rules/no-box-identity.js";
import noBoxTruthiness from "../rules/no-box-truthiness.js";
import noLooseEquality from "../rules/no-loose-equality.js";
import noOrdering from "../rules/no-ordering.js";
import noTruthiness from "../rules/no-truthiness.js";

export const rules = {
  "no-box-identity": noBoxIdentity,
  "no-box-truthiness": noBoxTruthiness,
  "no-loose-equality": noLooseEquality,
  "no-ordering": noOrdering,
  "no-truthiness": noTruthiness,
};
