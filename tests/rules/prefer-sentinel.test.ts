import { reports, testRule } from "../support/rule-tester.js";

const DECLARED = 'const UNSET = Symbol("unset");\n\n';
const SLOT = "let slot: string | null = null;\n";
const WIDENED = "let slot: string | null | typeof UNSET = UNSET;\n";
const LAZY = "export function f() {\n  if (slot === null) slot = find();\n  return slot;\n}\n";
const REPAIRED = LAZY.replace("null", "UNSET");
const fn = (body) => `export function f() { ${body} }\n`;

const repairs = (before, after, rest) => reports("lazySlot", before, { suggest: [after], ...rest });
const repairsBody = (before, after) => repairs(SLOT + fn(before), DECLARED + WIDENED + fn(after));
const repairsBeside = (before, after) =>
  repairs(SLOT + LAZY + before, DECLARED + WIDENED + REPAIRED + after);
const repairsBelow = (header) =>
  repairs(header + SLOT + LAZY, header + DECLARED + WIDENED + REPAIRED);
const PROJECT = { settings: { sentinel: { name: "NOTHING", from: "./sentinels" } } };
const withNothing = (WIDENED + REPAIRED).replaceAll("UNSET", "NOTHING");

const FLAG = "let on: Tri = null;\nexport const f = () => (on ??= probe());\n";
const NAMED_FLAG = `${DECLARED}let on: Exclude<Tri, null> | typeof UNSET = UNSET;\nexport const f = () => (on !== UNSET ? on : (on = probe()));\n`;

testRule("prefer-sentinel", {
  valid: [
    fn("let any: boolean | undefined; [1].forEach(() => { any = any || probe(); }); return any;"),
    "export function f(list: Tri[], item: Tri = null) { if (probe() && item === null) return; list.push(item); }",
    SLOT + fn("slot ??= find(); if (!slot) throw new Error(); return slot;"),
    SLOT + fn('return (slot ??= find() ?? "");'),
    `let slot: string | null | undefined;\n${fn("if (slot === undefined) slot = find();")}`,
    fn("let slot: string | null = null; slot ??= find(); slot ??= find(); return slot;"),
    `${SLOT}export function f(given: string | null) { slot ??= given; }`,
    `let slot: any = null;\n${fn("slot ??= find();")}`,
    "export class A { slot: string | null = null; f() { this.slot ??= find(); } }",
    "export class A { #slot: string | null = null; constructor() { this.#slot ??= find(); } }",
    "export function f(list: string[], item: string | null = null) { if (item !== null) list.push(item); }",
    "export function f(item: string | null = null) { if (item !== null) use(item); }",
    SLOT + fn("if (slot) return; try { slot = String(find()); } finally { slot = null; }"),
    FLAG,
    { code: `${FLAG}export const peek = () => on;`, check: "all" },
    { code: `${FLAG}export function set(to: Tri) { on = to; }`, check: "all" },
  ],
  invalid: [
    repairs(SLOT + LAZY, DECLARED + WIDENED + REPAIRED),
    repairsBody(
      "if (slot != null) return slot; return (slot = find());",
      "if (slot !== UNSET) return slot; return (slot = find());",
    ),
    repairsBody("if (!slot) slot = find();", "if (slot === UNSET) slot = find();"),
    repairsBody("slot ||= find();", "if (slot === UNSET) slot = find();"),
    repairsBody("return (slot ??= find());", "if (slot === UNSET) slot = find(); return slot;"),
    repairsBody(
      "return slot ?? (slot = find());",
      "return slot !== UNSET ? slot : (slot = find());",
    ),
    repairsBody(
      "if (slot === null || slot === undefined) slot = find();",
      "if (slot === UNSET) slot = find();",
    ),
    repairsBody(
      "slot ??= find(); if (slot === null) return 0; return slot.length;",
      "if (slot === UNSET) slot = find(); if (slot === null) return 0; return slot.length;",
    ),
    repairsBody(
      "if (slot === null) try { slot = find(); } catch { slot = null; }",
      "if (slot === UNSET) try { slot = find(); } catch { slot = null; }",
    ),
    repairsBody(
      "if (slot !== null) return; slot = find(); use(); slot = null;",
      "if (slot !== UNSET) return; slot = find(); use(); slot = UNSET;",
    ),
    repairsBeside(
      "export function reset() { slot = null; }",
      "export function reset() { slot = UNSET; }",
    ),
    repairsBeside(
      "export const peek = () => slot;",
      "export const peek = () => slot === UNSET ? null : slot;",
    ),
    repairsBeside(
      "export const g = () => ({ slot });",
      "export const g = () => ({ slot: slot === UNSET ? null : slot });",
    ),
    repairsBeside(
      "export function g() { if (slot) use(slot.length); }",
      "export function g() { if (slot !== UNSET && slot) use(slot.length); }",
    ),

    repairsBody(
      "slot ??= find()\n;[1].forEach(use)",
      "if (slot === UNSET) slot = find()\n;[1].forEach(use)",
    ),
    repairsBeside(
      "declare function must(it: unknown): asserts it; export function g() { must(slot !== null); return slot.length; }",
      "declare function must(it: unknown): asserts it; export function g() { must(slot !== UNSET && slot !== null); return slot.length; }",
    ),

    repairsBody("slot = slot ?? find();", "if (slot === UNSET) slot = find();"),

    // No rewrite would compile or keep its meaning.
    reports("lazySlot", SLOT + fn("if (slot) return true; slot = find(); return false;")),
    reports("lazySlot", `${SLOT}${LAZY}export const g = () => slot!.length && slot!.length;`),
    reports(
      "lazySlot",
      `${SLOT}${LAZY}const fail = (): never => { throw 1; }; export function g() { if (!slot) fail(); return slot; }`,
    ),
    reports(
      "lazySlot",
      "export class A { #run: (() => 1) | null = null; f(get: () => (() => 1) | null) { this.#run ??= get(); } g() { this.#run?.(); } }",
    ),
    reports("lazySlot", `export ${SLOT}${LAZY}`),
    reports("lazySlot", SLOT + fn("if (slot) return slot.length; slot = find(); return 0;")),
    reports("lazySlot", `${SLOT}${LAZY}export const reset = () => (slot = null);`),
    reports("lazySlot", `${SLOT}${LAZY}const Symbol = 1;`),

    repairs(
      "export class A { private slot?: string; f() { this.slot ??= find()?.trim(); } }",
      `${DECLARED}export class A { private slot: string | undefined | typeof UNSET = UNSET; f() { if (this.slot === UNSET) this.slot = find()?.trim(); } }`,
    ),
    repairs(
      "export function once<V>(make: () => V) { let slot: V | undefined; return (): V => (slot ??= make()); }",
      `${DECLARED}export function once<V>(make: () => V) { let slot: V | typeof UNSET = UNSET; return (): V => (slot !== UNSET ? slot : (slot = make())); }`,
    ),
    repairs(`let slot = null as string | null;\n${LAZY}`, DECLARED + WIDENED + REPAIRED),
    repairs(
      `/** @type {string | null} */\nlet slot = null;\n${LAZY}`,
      `${DECLARED}/** @type {string | null | typeof UNSET} */\nlet slot = UNSET;\n${REPAIRED}`,
      { file: "script.js" },
    ),

    repairsBelow("#!/usr/bin/env node\n"),
    repairsBelow("// Copyright Example\n"),
    repairsBelow('"use client";\n\n'),
    repairsBelow('import "./sentinels"; // why\n\n'),
    repairs(
      `/** The license cache. */\n${SLOT}${LAZY}`,
      `${DECLARED}/** The license cache. */\n${WIDENED}${REPAIRED}`,
    ),
    repairs(
      `import "./sentinels"\n;[1].forEach(use);\n${SLOT}${LAZY}`,
      `import "./sentinels"\n\nconst UNSET = Symbol("unset")\n;[1].forEach(use);\n${WIDENED}${REPAIRED}`,
    ),
    repairs(DECLARED + SLOT + LAZY, DECLARED + WIDENED + REPAIRED),
    repairs(
      `${SLOT}${LAZY}const UNSET = 1;`,
      `${(DECLARED + WIDENED + REPAIRED).replaceAll("UNSET", "UNSET2")}const UNSET = 1;`,
    ),
    repairs(
      "use('')\r\nlet slot: string | null = null\r\nexport function f() {\r\n\treturn slot ??= find()\r\n}",
      "const UNSET = Symbol('unset')\r\n\r\nuse('')\r\nlet slot: string | null | typeof UNSET = UNSET\r\nexport function f() {\r\n\tif (slot === UNSET) slot = find()\r\n\treturn slot\r\n}",
    ),
    repairs(SLOT + LAZY, `import { NOTHING } from "./sentinels";\n\n${withNothing}`, PROJECT),
    repairs(
      `import { other } from "./sentinels";\n${SLOT}${LAZY}`,
      `import { other, NOTHING } from "./sentinels";\n${withNothing}`,
      PROJECT,
    ),

    reports(
      "nullDefault",
      "export function f(list: Tri[], item: Tri = null) { if (item !== null) list.push(item); }",
      {
        suggest: [
          `${DECLARED}export function f(list: Tri[], item: Tri | typeof UNSET = UNSET) { if (item !== UNSET) list.push(item); }`,
        ],
      },
    ),

    reports(
      "nullDefault",
      "export function f(list: Tri[], item: Tri = null) { if (item !== null) list.push(item); }\nexport const none: Parameters<typeof f>[1][] = [];",
    ),
    reports("unnamedState", `type Exclude = string[];\n${FLAG}`, { check: "all" }),
    // In an import cycle, a function declaration can run before the constant exists.
    ...["", 'import "./sentinels";\n\n'].map((header) => {
      const code = "export function f() { let on: Tri = null; return () => (on ??= probe()); }";
      const named = `${header}${DECLARED}export function f() { let on: Exclude<Tri, null> | typeof UNSET = UNSET; return () => (on !== UNSET ? on : (on = probe())); }`;
      return reports("unnamedState", header + code, {
        check: "all",
        ...(header ? { suggest: [named] } : { fix: named }),
      });
    }),
    repairs(
      `@use\nexport class A {}\n${SLOT}${LAZY}`,
      `${DECLARED}@use\nexport class A {}\n${WIDENED}${REPAIRED}`,
    ),
    reports("unnamedState", FLAG, { check: "all", fix: NAMED_FLAG }),
    reports("unnamedState", FLAG.replace("let", "var"), {
      check: "all",
      suggest: [NAMED_FLAG.replace("let", "var")],
    }),
    reports(
      "unnamedState",
      "export class A { private on: boolean | null = null; f() { this.on ??= probe(); use({ ...this }); } }",
      {
        check: "all",
        suggest: [
          `${DECLARED}export class A { private on: boolean | typeof UNSET = UNSET; f() { if (this.on === UNSET) this.on = probe(); use({ ...this }); } }`,
        ],
      },
    ),
    reports(
      "unnamedState",
      "export class A { #on: boolean | null = null; set text(_: 1) { this.#on = null; } f() { this.#on ??= probe(); this.text = 1; return this.#on; } }",
      {
        check: "all",
        suggest: [
          `${DECLARED}export class A { #on: boolean | typeof UNSET = UNSET; set text(_: 1) { this.#on = UNSET; } f() { if (this.#on === UNSET) this.#on = probe(); this.text = 1; return this.#on; } }`,
        ],
      },
    ),
    {
      code: "export class A {\n#a: boolean | null = null;\n#b: boolean | null = null;\nf() { this.#a ??= probe(); this.#b ??= probe(); }\n}",
      check: "all",
      errors: [{ messageId: "unnamedState" }, { messageId: "unnamedState" }],
      output: [
        `${DECLARED}export class A {\n#a: boolean | typeof UNSET = UNSET;\n#b: boolean | null = null;\nf() { if (this.#a === UNSET) this.#a = probe(); this.#b ??= probe(); }\n}`,
        `${DECLARED}export class A {\n#a: boolean | typeof UNSET = UNSET;\n#b: boolean | typeof UNSET = UNSET;\nf() { if (this.#a === UNSET) this.#a = probe(); if (this.#b === UNSET) this.#b = probe(); }\n}`,
      ],
    },
  ],
});
