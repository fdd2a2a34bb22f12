import { BOXES, withBoxes } from "../support/boxes.js";
import { reports, testRule } from "../support/rule-tester.js";

const pairOf = (type, expression) => withBoxes(`a: ${type}, b: ${type}`, `return ${expression};`);

testRule("no-ordering", {
  prelude: BOXES,
  valid: [
    pairOf("boolean", "Number(a) - Number(b)"),
    pairOf("number", "a < b"),
    pairOf("Tri", "Number(a ?? false)"),
    withBoxes("a: Tri, Number: (it: Tri) => 1", "return Number(a);"),
    withBoxes("user: { admin: boolean } | null", "return Number(user && user.admin);"),
  ],
  invalid: [
    reports("tristate", pairOf("Tri", "«Number(a)»"), {
      suggest: ["Number(a === true)", "Number(a ?? -1)"],
    }),
    reports("tristate", pairOf("Tri", "«+a!» - 1"), {
      suggest: ["Number(a ?? -1)", "Number(a === true)"],
    }),
    reports("box", pairOf("Answer", "«+a»"), {
      suggest: ["Number(a.value === true)", "Number(a.value ?? -1)"],
    }),
    reports("box", pairOf("Answer", "«a < b»"), {
      suggest: [
        "Number(a.value ?? -1) < Number(b.value ?? -1)",
        "Number(a.value === true) < Number(b.value === true)",
      ],
    }),
    reports("box", pairOf("Wrapper", "«a >= b»"), {
      suggest: ["Number(a.getValue()) >= Number(b.getValue())"],
    }),
  ],
});
