import { reports, testRule } from "../support/rule-tester.js";

const UNION = "\nexport const f = (x: boolean | typeof NO) => x === NO;";
const PUBLIC = 'export const NO = Symbol("no");\ntype Maybe = string | typeof NO;\n';
const PRIVATE = "const NO = Symbol();\n";
const LEAK = "export const f = (on: boolean): boolean | typeof NO => on || NO;";
const given = (type, body) => `${PUBLIC}export function f(x: ${type}) { ${body} }`;

testRule("valid-sentinel", {
  valid: [
    given("Maybe", "return x === NO ? null : JSON.stringify({ x });"),
    given("{ team: Maybe }", "return JSON.stringify({ ...x, team: null });"),
    PUBLIC + UNION,
    `const NO = { kind: "no" };${UNION}`,
    `export const f = (key: symbol, x: boolean | typeof key) => x === key;`,
    given("Maybe", 'return x === NO ? "" : JSON.stringify([x]);'),
    given("Maybe", "return JSON.stringify(x, (_, value) => String(value));"),
    given("{ team: Maybe; toJSON(): string }", "return JSON.stringify(x);"),
    given("{ load: (() => 1) | typeof NO }", "return JSON.stringify(x);"),
    given("{ brand: typeof NO }", "return JSON.stringify(x);"),
    given("Maybe", "const JSON = { stringify: use }; JSON.stringify(x);"),
    given("symbol", 'return x === Symbol.for("no");'),
    `${PRIVATE}${LEAK}\nexport { NO };`,
    `${PRIVATE}${LEAK}\nexport const isNo = (it: unknown): it is typeof NO => it === NO;`,
    `${PRIVATE}${LEAK.replace("export ", "")}\nexport const g = () => f(true) === NO;`,
  ],
  invalid: [
    reports("serialized", given("Maybe", "return JSON.stringify({ x });")),
    reports("emptyObject", `const NO = {}; new WeakSet<object>().has(NO);${UNION}`),
    reports("freshSymbol", given("Maybe", "if (x === Symbol()) return; use(x === NO);")),
    reports("emptyObject", `«const NO = {}»;${UNION}`, { suggest: ['const NO = Symbol("no")'] }),
    reports("emptyObject", `const NO = Object.freeze({});${UNION}`),
    reports("wideSymbol", `«let NO = Symbol("x")»;${UNION}`, {
      suggest: ['const NO = Symbol("x")'],
    }),
    reports("wideSymbol", `«const NO: symbol = Symbol()»;${UNION}`, {
      suggest: ["const NO = Symbol()"],
    }),
    reports("wideSymbol", `let NO = Symbol(); NO = Symbol();${UNION}`),
    reports(
      "wideSymbol",
      "const all = { NO: Symbol() };\nexport type A = boolean | typeof all.NO;",
    ),
    reports("freshSymbol", given("Maybe", 'return x !== «Symbol("no")»;'), { suggest: ["NO"] }),
    reports("freshSymbol", given("Maybe", "switch (x) { case «Symbol()»: use(); }"), {
      suggest: ["NO"],
    }),
    reports("serialized", given("Maybe", "return JSON.stringify({ list: [x] }, null, 2);")),
    reports("serialized", given("Maybe", "const key = [1, x]; return JSON.stringify(key);")),
    reports("serialized", given("{ rows: { team: Maybe }[] }", "return structuredClone(x);")),
    reports("unreachable", `«»${PRIVATE}${LEAK}`, { suggest: ["export "] }),
    reports(
      "unreachable",
      `«»${PRIVATE}export class A { async f(on: boolean): Promise<1 | typeof NO> { return on ? 1 : NO; } }`,
      {
        suggest: ["export "],
      },
    ),
  ],
});
