import type { TSESTree } from "@typescript-eslint/utils";
import { getStatesAt } from "../src/analysis/core/file.js";
import { brief } from "../src/fixes/findings.js";
import { getWord, NULLISH, without } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { getLiteralState, type Node } from "../src/syntax/nodes.js";
import type { Source } from "../src/syntax/source.js";

function spellsTristate(words: readonly (string | undefined)[]): boolean {
  const distinct = [...new Set(words.map((word) => word?.toLowerCase() ?? "?"))];
  return /^false (?:(?:nil|none|null) true|true undefined)$/.test(distinct.sort().join(" "));
}

function getText(node: Node | undefined): string | undefined {
  const literal = node?.type === "TSLiteralType" ? node.literal : node;
  return literal?.type === "Literal" && typeof literal.value === "string"
    ? literal.value
    : undefined;
}

/** Unions that write out one of the words. The rest may come through aliases. */
function findWordUnions(source: Source): TSESTree.TSUnionType[] {
  return source
    .all("TSUnionType")
    .filter(({ parent }) => parent.type !== "TSUnionType")
    .filter(({ types }) =>
      types.some((it) => /^(?:true|false|nil|none|null|undefined)$/i.test(getText(it) ?? "")),
    );
}

/** The values of a type that is made of `true`, `false` and `null`; `?` for anything else. */
function getValues(type: Node): string[] {
  switch (type.type) {
    case "TSBooleanKeyword":
      return ["true", "false"];
    case "TSNullKeyword":
      return ["null"];
    case "TSLiteralType":
      return [getLiteralState(type.literal) ?? "?"];
    case "TSNamedTupleMember":
      return getValues(type.elementType);
    case "TSUnionType":
      return type.types.flatMap(getValues);
    default:
      return ["?"];
  }
}

function getPairs(type: Node): string[] {
  if (type.type === "TSTypeOperator" && type.typeAnnotation) return getPairs(type.typeAnnotation);
  const [first, second, third] = type.type === "TSTupleType" ? type.elementTypes : [];
  if (!first || !second || third) return ["?"];
  return getValues(first).flatMap((a) => getValues(second).map((b) => `${a} ${b}`));
}

function isPairEncoding({ types }: TSESTree.TSUnionType): boolean {
  const pairs = [...new Set(types.flatMap(getPairs))];
  const withFiller = pairs.filter((pair) => pair.includes("null"));
  return pairs.length === 3 && withFiller.length === 1 && !pairs.join().includes("?");
}

export default createRule({
  name: "no-encoded-tristate",
  meta: {
    type: "suggestion",
    recommended: "off",
    description: "Disallow types that spell a tri-state as strings or as a pair",
    messages: {
      strings:
        "`{{type}}` spells a tri-state as strings, and all three are truthy. Write `boolean | null`.",
      pair: "`{{type}}` spells a tri-state as a pair with a `null` filler. Write `boolean | null`.",
    },
    discipline: ["strings", "pair"],
    reportsOnly: true,
  },
  asks: findWordUnions,
  *findings(file) {
    const { source } = file;
    const data = (node: Node): { type: string } => ({ type: brief(source.textOf(node)) });
    for (const node of findWordUnions(source)) {
      const words = [...without(getStatesAt(file, node), NULLISH)].map(getWord);
      if (spellsTristate(words)) yield { node, messageId: "strings", data: data(node) };
    }
    for (const { id, body } of source.all("TSEnumDeclaration")) {
      const words = body.members.map(({ initializer }) => getText(initializer));
      if (spellsTristate(words)) yield { node: id, messageId: "strings", data: data(id) };
    }
    for (const node of source.all("TSUnionType").filter(isPairEncoding)) {
      yield { node, messageId: "pair", data: data(node) };
    }
  },
});
