import { parseForESLint } from "@typescript-eslint/parser";
import { describe, expect, test } from "vitest";
import { parseWithOxc } from "../../../src/cli/lint/oxc-tree.js";
import { Source } from "../../../src/syntax/source.js";

const TEXT = `import type { Row } from "./row";
const UNSET = Symbol("😀");
interface Shape<Item extends "a" | "b" = "a"> {
  item?: Item | typeof UNSET;
  pick({ item: chosen }: Shape, [first]: [1], ...rest: \`a\${Item}\`[]): import("./row").Row | null;
}
export function first<Item>(item: Item[], row: Map<Row, (item: Item) => Item>): item is Item[] {
  const found: { item: Item | undefined; row: typeof row<{ item: 1 }> } = { item: item[0], row };
  return <p>{(found as { item: Row }).item ?? first<Row>(item, row)}</p>;
}
class Holder { constructor(private item: Row | null = null) {} }
`;

function wholeSource() {
  const options = { range: true, filePath: "a.tsx" };
  const { ast, visitorKeys } = parseForESLint(TEXT, options);
  const source = new Source({ ast, visitorKeys, text: TEXT }, "a.tsx");
  for (const type of Object.keys(visitorKeys)) {
    for (const node of source.all(type)) {
      for (const child of source.childrenOf(node)) child.parent = node;
    }
  }
  return source;
}

const placesOf = (nodes) => nodes.map(({ range, parent }) => [...range, parent?.type]);

describe("oxc's tree answers as the linter's does", () => {
  const whole = wholeSource();
  const quick = () => parseWithOxc("a.tsx", TEXT);

  test("for every type of node", () => {
    const types = Object.keys(whole.code.visitorKeys).filter((it) => it !== "TemplateElement");
    const listed = (sourceOf) => types.map((type) => [type, placesOf(sourceOf().all(type))]);
    expect(listed(quick)).toEqual(listed(() => whole));
    expect(whole.all("TSUnionType")).toHaveLength(5);
  });

  test.each([Infinity, 2])("for a name in any range, up to %d times", (limit) => {
    const ranges = [...TEXT.matchAll(/item/g)].flatMap(({ index }) =>
      [1, 40, 200].map((length) => [index, index + length]),
    );
    const listed = (sourceOf) => ranges.map((it) => placesOf(sourceOf().named("item", it, limit)));
    const shared = quick();
    expect(listed(quick)).toEqual(listed(() => whole));
    expect(listed(() => shared)).toEqual(listed(() => whole));
  });

  test("for the references of a variable", () => {
    const source = quick();
    const uses = source.variable("Row", source.code.ast).references.map((it) => it.identifier);
    expect(uses.map(({ parent }) => parent?.type)).toEqual(Array(4).fill("TSTypeReference"));
  });
});
