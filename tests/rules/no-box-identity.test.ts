import { BOXES, withBoxes } from "../support/boxes.js";
import { reports, testRule } from "../support/rule-tester.js";

const pairOf = (type, body) => withBoxes(`a: ${type}, b: ${type}`, body);
const compares = (type, expression, repair, rest) =>
  reports("identity", pairOf(type, `return «${expression}»;`), { suggest: [repair], ...rest });
const listed = (from) => ({ settings: { boxes: [{ name: "Listed", read: "read()", from }] } });

testRule("no-box-identity", {
  prelude: BOXES,
  valid: [
    ...[
      "Ref<Tri>",
      "Signal<boolean>",
      "{ current: Tri }",
      "{ id: 1; value: Tri }",
      "Interned",
      "Listed",
    ].map((type) => pairOf(type, "return a === b;")),
    pairOf("{ value: string }", "return a === b;"),
    { code: pairOf("Listed", "return a !== b;"), ...listed("some-package") },
    withBoxes("a: Answer | null", "return a === null;"),
    withBoxes("all: Answer[]", "return all[0] === undefined;"),
    pairOf("Answer", "return a === b || a.value === b.value;"),
    pairOf("Answer", "if (a === b) return true; return a.value === b.value;"),
    pairOf("Answer", "const Object = { is: use }; Object.is(a, b);"),
    withBoxes("a: Boolean", "return a == true;"),
    withBoxes("all: { includes(it: Answer): boolean }, a: Answer", "return all.includes(a);"),
  ],
  invalid: [
    reports("identity", pairOf("Answer", "if («a !== b») use(a.value, b.value);"), {
      suggest: ["a.value !== b.value"],
    }),
    compares("Answer", "a === b", "a.value === b.value"),
    compares("Answer", "a != b", "a.value !== b.value"),
    compares("Answer", "Object.is(a, b)", "a.value === b.value"),
    compares("Answer | undefined", "a === b", "a?.value === b?.value"),
    compares("Boolean", "a === b", "a.valueOf() === b.valueOf()"),
    compares("Boolean", "a === true", "a.valueOf() === true"),
    compares("Wrapper", "a === b", "a.getValue() === b.getValue()"),
    compares("Tagged", "a === b", "a.state === b.state"),
    compares("Listed", "a === b", "a.read() === b.read()", listed("./file.ts")),
    compares("OptionalBool", "a !== b", "!a.equals(b)"),
    compares("Answer", "[a].includes(b)", "[a].some((item) => item.value === b.value)"),
    compares("OptionalBool", "[a].indexOf(b)", "[a].findIndex((item) => item.equals(b))"),
    reports("identity", withBoxes("a: Answer, next: () => Answer", "return [a].includes(next());")),
    reports("identity", pairOf("Answer", "switch («a) { case b»: use(); }"), {
      suggest: ["a.value) { case b.value"],
    }),
    reports("neverNullish", pairOf("Answer", "return «a != null»;"), {
      suggest: ["a.value !== null"],
    }),
    reports("neverEmpty", pairOf("Wrapper", "return a === null;")),
  ],
});
