import { reports, testRule } from "../support/rule-tester.js";

const typed = (type) => `export type A = ${type};`;

testRule("no-encoded-tristate", {
  valid: [
    typed('"true" | "false" | "mixed"'),
    typed('"true" | "false" | null'),
    typed('"true" | "false" | "null" | "number"'),
    typed("[boolean, boolean]"),
    typed("[false, null] | [true, string]"),
    typed("[false, false] | [true, boolean]"),
    "export enum A { True, False, None }",
  ],
  invalid: [
    reports("strings", typed('"True" | "False" | "None"')),
    reports("strings", typed('"undefined" | "false" | "true" | undefined')),
    reports("strings", `type Known = "TRUE" | "FALSE";\n${typed('Known | "NIL"')}`),
    reports("strings", 'export enum A { Yes = "true", No = "false", Unknown = "null" }'),
    reports("pair", typed("[false, null] | [true, boolean]")),
    reports("pair", typed("readonly [known: false, value: null] | [true, true] | [true, false]")),
  ],
});
