import { BOXES, withBoxes } from "../support/boxes.js";
import { reports, testRule } from "../support/rule-tester.js";

const tests = (type, body, ...suggest) =>
  reports("alwaysTruthy", withBoxes(`a: ${type}`, body), { suggest });

testRule("no-box-truthiness", {
  prelude: BOXES,
  valid: [
    withBoxes("a?: Answer", "if (a) use();"),
    withBoxes("all: Record<string, Answer>", "const a = all.key; if (!a) use();"),
    withBoxes("a: Ref<string>", "if (a) use();"),
    withBoxes("a: () => boolean", "if (!a) use();"),
    withBoxes("a: Ref<boolean>", "if (a && a.value) use();"),
    withBoxes("a: Answer", "use(a);"),
  ],
  invalid: [
    tests("Answer", "if (a.value === true) return; if (a) use();"),
    tests("Answer[]", "return a.some(«Boolean»);", "(box) => box.value === true"),
    tests("Answer", "const b = a || new Answer(null); use(b.value);"),
    tests("Answer", "if («a») use();", "a.value === true", "a.value !== false"),
    tests("OptionalBool", "return «!a»;", "a.value !== true", "a.value === false"),
    tests("Boolean", "return «!!a»;", "a.valueOf()"),
    tests("Wrapper", "return «a» ? 1 : 0;", "a.getValue()"),
    tests("{ current: boolean }", "return «a» && probe();", "a.current"),
    tests("Ref<boolean>", "return «!a»;", "!a.value"),
    tests("Signal<boolean>", "return «!a»;", "!a()"),
    tests("Ref<boolean>", "return [a].filter((it) => «it»);", "it.value"),
    tests("Answer", "const b: Answer = a || new Answer(null); use(b);"),
  ],
});
