import { reports, testRule } from "../support/rule-tester.js";

const returning = (expression, parameters = "x: Tri") =>
  `export function f(${parameters}) { return ${expression}; }`;

testRule("no-loose-equality", {
  valid: [
    returning("x === null"),
    returning("x == null", "x?: string | null"),
    returning("x == null", "x?: boolean"),
    returning("x == null", "x: any"),
    returning("x == y", "x: Tri, y: unknown"),
    returning("x == void use()"),
    returning("x == undefined", "x: Tri, undefined: any"),
    { code: returning("x == null", "x: string | null"), check: "all" },
  ],
  invalid: [
    reports("loose", returning("«x == null»"), { fix: "x === null" }),
    reports("loose", returning("«null != x»"), { fix: "null !== x" }),
    reports("loose", returning("«x == void 0»"), { fix: "x === null" }),
    reports("loose", returning("«x /* a */ == /* b */ null»"), {
      fix: "x /* a */ === /* b */ null",
    }),
    reports("loose", returning("«x == /* b */ undefined»"), { fix: "x === null /* b */" }),
    reports("coerces", returning("«x != false»"), { fix: "x !== false" }),
    reports("coerces", returning("«x == y»", "x: Tri, y: Tri"), { fix: "x === y" }),
    reports("coerces", returning("«(x as Tri) == true»", "x: unknown"), {
      suggest: ["(x as Tri) === true"],
    }),
    reports("loose", returning("«x == y»", "x: Tri, y?: boolean"), {
      fix: "x === (y ?? null)",
    }),

    reports("loose", returning("«x == null»", "x?: Tri"), { fix: "x === null || x === undefined" }),
    reports("loose", returning("on && «x == null»", "on: boolean, x?: Tri"), {
      fix: "(x === null || x === undefined)",
    }),
    reports("loose", returning("«x == null»", "undefined: 1, x?: Tri"), {
      fix: "x === null || x === void 0",
    }),
    reports("loose", returning("«x() == null»", "x: () => Tri | undefined"), {
      suggest: ["(x() ?? null) === null"],
    }),
    reports("loose", returning("«x.a == null»", "x: { a?: Tri }"), {
      fix: "x.a === null || x.a === undefined",
    }),
    reports("loose", returning("«x.a != null» && x.a.toString()", "x: { a?: Tri }"), {
      fix: "x.a !== null && x.a !== undefined",
    }),
    reports(
      "loose",
      returning("«x.a != null» && x.a.toString()", "x: { get a(): Tri | undefined }"),
      {
        suggest: ["x.a !== null && x.a !== undefined"],
      },
    ),

    // Narrowing that neither form of the fix keeps, and narrowing that only two sides do.
    reports(
      "loose",
      returning("x.ok != null && x.at", "x: { ok: boolean; at: 1 } | { ok?: null }"),
    ),
    reports(
      "loose",
      returning(
        "ok != null && at.toFixed()",
        "{ ok, at }: { ok: boolean; at: 1 } | { ok?: null; at: null }",
      ),
    ),
    ...["x.n += 1;", "const { n } = x; use(n.toFixed());"].map((use) =>
      reports(
        "loose",
        `export function f(x: { n?: number | null }) { if («x.n != null») { ${use} } }`,
        {
          check: "all",
          fix: "x.n !== null && x.n !== undefined",
        },
      ),
    ),
    reports(
      "loose",
      returning(
        "x.filter((it) => «it != null»).map((it) => it.valueOf())",
        "x: (Tri | undefined)[]",
      ),
      {
        fix: "it !== null && it !== undefined",
      },
    ),

    ...[
      'const KEY = "n"; if («x[KEY] != null») use(x.n.toFixed());',
      "x.n = 1; for (;;) { use(x.n.toFixed()); x.n = next(); if (!(«x.n != null»)) break; }",
    ].map((body) => {
      const [, read] = /«(\S+)/.exec(body);
      const code = `export function f(x: { n?: number | null }, next: () => typeof x.n) { ${body} }`;
      return reports("loose", code, {
        check: "all",
        fix: `${read} !== null && ${read} !== undefined`,
      });
    }),

    // A hidden undefined.
    reports(
      "loose",
      `declare const all: Tri[];\nconst get = (): Tri => all[0];\n${returning("«get() == null»")}`,
      { suggest: ["(get() ?? null) === null", "get() === null"] },
    ),
    ...[
      "const row: { a: Tri } = { a: all[0] };",
      "const row = { a: null as Tri }; row.a = all[0];",
    ].map((setUp) =>
      reports("loose", `export function f(all: Tri[]) { ${setUp} return «row.a == null»; }`, {
        fix: "row.a === null || row.a === undefined",
      }),
    ),
    reports(
      "loose",
      returning("[1].map((i) => x[i]).filter(use).map((it): boolean => «it == null»)", "x: Tri[]"),
      { fix: "it === null || it === undefined" },
    ),
    reports("loose", returning("«x[0] == null»", "x: Tri[]"), {
      fix: "x[0] === null || x[0] === undefined",
    }),
    reports("loose", returning("«x.a == null»", "x: Record<string, Tri>"), {
      fix: "x.a === null || x.a === undefined",
    }),
    reports("loose", returning("«x == null»", "[x]: Tri[]"), {
      fix: "x === null || x === undefined",
    }),
    reports("loose", returning("«x[0] == null»", "x: [Tri]"), { fix: "x[0] === null" }),
    reports("loose", "export class A { x!: Tri; f() { return «this.x == null»; } }", {
      fix: "this.x === null || this.x === undefined",
    }),

    reports("neverNullish", returning("«x == null»", "x: boolean | 'mixed'"), {
      suggest: ["x === 'mixed'"],
    }),
    reports(
      "neverNullish",
      `const NO = Symbol();\n${returning("«x != null»", "x: boolean | typeof NO")}`,
      {
        suggest: ["x !== NO"],
      },
    ),
    reports(
      "neverNullish",
      returning("«x == null»", 'x: boolean | typeof import("./sentinels").NOTHING'),
      {
        suggest: ['typeof x === "symbol"'],
      },
    ),

    reports("loose", returning("«x == null»", "x?: boolean"), {
      check: "all",
      fix: "x === undefined",
    }),
    reports("loose", returning("«x == null»", "x?: string | null"), {
      check: "all",
      fix: "x === null || x === undefined",
    }),
  ],
});
