import { describe, expect, test } from "vitest";
import { ENGINES, linterFor } from "../support/lint.js";
import { temporaryProject, tsconfig } from "../support/project.js";
import { reports, testRule } from "../support/rule-tester.js";

const withFlag = (declaration, body) =>
  `interface It { ${declaration} }\nexport function f(it: It) { ${body} }`;
const TEST = "use(«it.on» ? 1 : 0);";
const conflict = (declaration, body = TEST) =>
  reports("conflict", withFlag(declaration, body), {
    suggest: ["it.on !== false", "it.on === true"],
  });
const quiet = (declaration, body = TEST) => withFlag(declaration, body).replace(/[«»]/g, "");
const tagged = (value, body, ...suggest) =>
  reports("conflict", withFlag(`/** @nullAs ${value} */ on?: Tri`, body), { suggest });

testRule("no-conflicting-default", {
  valid: [
    quiet("on?: boolean"),
    quiet("/** @default true */ on: boolean"),
    quiet("/** Defaults to true in production. */ on?: boolean"),
    quiet("off?: boolean; // Defaults to true.\n on?: boolean"),
    quiet("/** @default false */ on?: boolean", `const { on = true } = it; use(on); ${TEST}`),
    quiet("on?: boolean", `use(it.on === false); ${TEST}`),
    quiet("on?: boolean", "use(probe() ? it.on !== false : !!it.on);"),
    quiet("on?: boolean", `const other: { on?: boolean } = it; use(other.on ?? true); ${TEST}`),
    quiet("on?: boolean", `use(it.on ?? true); ${TEST.repeat(2)}`),
    quiet("/** @default true */ on?: boolean", "use(it.on ? 1 : it.on === false ? 0 : 2);"),
    quiet("on?: boolean", `let on = true; use(on); on = true; ${TEST}`),
    quiet("on?: boolean", `use("it.on ?? true"); /* it.on !== false */ ${TEST}`),
    // The default has been applied.
    quiet("/** @default true */ on?: boolean", "it.on ??= true; return () => (it.on ? 1 : 0);"),
    quiet(
      "/** @default true */ on?: boolean",
      "const own: It = { on: true, ...it }; use(own.on ? 1 : 0);",
    ),
    quiet(
      "on?: boolean",
      "const show = (own: It) => (own.on ? 1 : 0); show({ on: it.on ?? true });",
    ),
    // Only the owner is absent.
    "export const f = (it: { on?: boolean }, backup?: typeof it) => [backup?.on ?? true, it.on ? 1 : 0];",
    "export const f = (it?: { on: boolean }) => [it?.on ?? true, it?.on ? 1 : 0];",
    "export const f = (it: { on: Tri }, old?: typeof it) => [old?.on ?? true, it.on ? 1 : 0];",
    quiet(
      "/** @nullAs false */ on: Tri",
      "use(!it.on, it.on === true, it.on ?? false, it.on === null);",
    ),
    quiet("/** @nullAs false\n@default true */ on: Tri"),
    quiet("/** Give it `@nullAs` one day. */ on: Tri"),
  ],
  invalid: [
    ...[
      "@default true",
      "@defaultValue `true`",
      "Defaults to\n * true.",
      "On by default.",
      "`null` means enabled",
    ].map((it) => conflict(`/** ${it} */ on?: Tri`)),
    conflict("on?: boolean; // default: true\n"),
    // The odd read gets the claim, and the others none.
    reports(
      "conflict",
      withFlag("/** @default false */ on?: boolean", "use(it.on ?? «true», it.on ? 1 : 0);"),
      { suggest: ["false"] },
    ),
    ...["it.on ?? true", "it.on !== false", "({ on: shown = true }: It) => shown"].map((it) =>
      conflict("on?: boolean", `use(${it}); ${TEST}`),
    ),
    conflict("on?: boolean", `let on = true; use(on, "😀", it["on"] ?? true); ${TEST}`),
    reports("conflict", "export class A { on?: boolean = true; f() { use(«this.on» ? 1 : 0); } }", {
      suggest: ["this.on !== false", "this.on === true"],
    }),
    reports("conflict", "export const f = (on: Tri = true) => («!on» ? 1 : 0);", {
      suggest: ["on === false", "on !== true"],
    }),
    reports(
      "conflict",
      'import type { Item } from "./menu";\nexport const f = ({ shown: is }: Partial<Item>) => («is» ? 1 : 0);',
      {
        suggest: ["is !== false", "is === true"],
      },
    ),
    tagged(true, TEST, "it.on !== false"),
    tagged(true, "use(«it.on !== true»);", "it.on === false"),
    tagged(true, "use(it.on ?? «false»);", "true"),
    tagged(false, "use(«false === it.on»);", "it.on !== true"),
    tagged(false, "const { on = «true» } = it; use(on);", "false"),
    tagged(false, "if (it.on !== false) return; const off: false = it.on; use(off);"),
    reports("badTag", withFlag("/** @nullAs off */ on: Tri", "use(it);")),
  ],
});

describe.each(ENGINES)("on the %s engine", (engine) => {
  const CODE =
    'import type { Item } from "./menu";\nexport const f = (it: Item) => [it.shown ? 1 : 0, it.folder ? 1 : 0];';
  const messages = (settings, preset = "recommended") =>
    linterFor({ engine, preset, settings })
      .verify(CODE)
      .map(({ message }) => message);

  test("each place gets one report, which names the evidence or the declaration", () => {
    expect(messages({}, "strict")).toEqual([
      "This reads an absent `it.shown` as off, but it is read as on at menu.ts:6. Write `it.shown !== false`.",
      "This test of `it.folder` treats `false` and `null` alike. Write `it.folder === true`. Declared at menu.ts:3.",
    ]);
  });

  test.each([
    [[{ value: false, from: "**/menu.ts" }], []],
    [[{ value: false, from: "menu.ts", name: "shown" }], [/treats/]],
    [[{ value: false, from: "some-package" }], [/menu.ts:6/, /treats/]],
    [[{ value: true, name: "folder" }, { value: false }], [/is on by the `nullAs` setting/]],
  ])("the setting %j", (nullAs, expected) => {
    expect(messages({ nullAs })).toEqual(expected.map((it) => expect.stringMatching(it)));
  });
});

test("in an editor, evidence comes and goes with the other files", () => {
  const project = temporaryProject({
    "tsconfig.json": tsconfig(),
    "item.ts": "export interface Item { shown?: boolean }",
    "a.ts": 'import type { Item } from "./item";\nexport const f = (it: Item) => !it.shown;',
  });
  const linter = linterFor({ engine: "native", root: project.root, preset: "recommended" });
  const count = () => linter.verify(project.read("a.ts"), "a.ts").length;
  const reader = (fallback) => ({
    "b.ts": project.read("a.ts").replace("!it.shown", `it.shown ?? ${fallback}`),
  });
  expect(count()).toBe(0);
  project.write(reader(true));
  expect(count()).toBe(1);
  project.write(reader(false));
  expect(count()).toBe(0);
});
