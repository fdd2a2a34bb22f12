import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { parseWithOxc } from "../../../src/cli/lint/oxc-tree.js";
import { Source } from "../../../src/syntax/source.js";
import { ROOT } from "../../support/project.js";

const ODD = `#!/usr/bin/env node
/* a */ "use strict";\r
import d, * as n from "x" with { type: "json" }; export * as q from "y"; export { d as "s" };
let a: Array<Array<1>>= [], \\u0061b = 1n, 𝒳 = a?.5:1, r = /[/]"/g.test(\`a\${\`b\${1}\`}//c\`) ? a! == a : a!!;
a >>>= 1 >> 2; a ??= a?.[0]?.(); f<<T>() => T>(); x = a+/*😀*/+b - -c, .5e+3;\u2028
type M<in out T extends 1 = 1> = { -readonly [K in keyof T as \`a\${K}\`]-?: T[K] } | [a?: 1, ...b: 2[]];
type U = { [K in 1]: 1 } | (new () => 1) | (T extends (infer V extends 1) ? V : import("a").B);
enum E { A, B = 1 } namespace N.O { export const a = 1 } declare module "z"; declare function h();
@dec export abstract class C<T> extends B<T> implements I {
  #p = 1; static { this.#p } accessor q!: 1; abstract m(): void; [k: string]: 1;
  constructor(@dec private x = 1, ...r: 1[]) { super() } get a() { return #p in this }
}
async function g(a: unknown, { b = 1, ...c }: any = {}, [d]?: [1]): asserts a is 1 {
  l: for await (const z of y) continue l; try {} catch {} return function g() { g(new.target, a) }
}
const j = <a.b c-d="it's" e:f={/* c */ 1} {...p}> don't // x {a}{/* z */}<></><b<1> /> </a.b>;
export default async function* () { yield* x satisfies 1 } // end`;

// They differ, and no rule reads them.
const UNREAD = [
  "Program.sourceType",
  "Program.parent",
  "RestElement.value",
  "TSEnumMember.computed",
  "TSImportType.typeArguments",
];

function parseWithESLint(file, text) {
  const linter = new Linter();
  const config = { files: ["*.*"], languageOptions: { parser }, rules: { "no-debugger": 2 } };
  expect(linter.verify(text, config, file).filter(({ fatal }) => fatal)).toEqual([]);
  return new Source(linter.getSourceCode(), file);
}

const getPlace = ({ range, loc: { start, end } }) => [range, { ...start }, { ...end }].flat();

const listNodes = (source) =>
  Object.keys(source.code.visitorKeys)
    .sort()
    .flatMap((type) => source.all(type));

/** A node's own fields, with each child as its type. */
function describeNode(node) {
  const fields = Object.entries(node).flatMap(([key, value]) =>
    /^(?:start|end|loc|tokens|comments|hashbang)$/.test(key) ||
    value === undefined ||
    UNREAD.includes(`${node.type}.${key}`)
      ? []
      : [[key, [value].flat().map((it) => it?.type ?? it)]],
  );
  return { ...Object.fromEntries(fields), place: getPlace(node) };
}

describe.each([
  ["odd.tsx", ODD],
  ["script.cjs", "var a = 1;\r\nfunction f(b) { return a + b; }\rmodule.exports = f;"],
  ["rewriter.ts", fs.readFileSync(`${ROOT}/src/fixes/rewriter.ts`, "utf8")],
])("oxc's tree of %s answers as ESLint's does", (file, text) => {
  const expectSame = (ask) => {
    const expected = ask(parseWithESLint(file, text));
    expect(ask(parseWithOxc(file, text))).toEqual(expected);
    expect(expected.length).toBeGreaterThan(5);
  };

  test("for each node", () => expectSame((source) => listNodes(source).map(describeNode)));

  test("for each token and comment", () =>
    expectSame(({ code }) =>
      code
        .getTokensAfter({ range: [0, 0] }, { includeComments: true })
        .map((it) => [it.value, ...getPlace(it)]),
    ));

  test("for the variable behind each name", () =>
    expectSame((source) =>
      source.all("Identifier").map((it) => {
        const variable = source.variable(it.name, it);
        return [
          variable?.defs[0].name.range,
          variable?.references.map((use) => use.identifier.range),
        ];
      }),
    ));
});
