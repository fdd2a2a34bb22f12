import type { TSESTree } from "@typescript-eslint/utils";
import { createRule } from "../src/plugin/create-rule.js";
import { statesAt } from "../src/analysis/core/file.js";
import { brief } from "../src/fixes/findings.js";
import { NULLISH, without, wordOf } from "../src/model/states.js";
import { literalState, type Node } from "../src/syntax/nodes.js";
import type { Source } from "../src/syntax/source.js";

function spellsTristate(words: readonly (string | undefined)[]): boolean {
  const distinct = [...new Set(words.map((word) => word?.toLowerCase() ?? "?"))];
  return /^false (?:(?:nil|none|null) true|true undefined)$/.test(distinct.sort().join(" "));
}

function textOf(node: Node | undefined): string | undefined {
  const literal = node?.type === "TSLiteralType" ? node.literal : node;
  return literal?.type === "Literal" && typeof literal.value === "string"
    ? literal.value
    : undefined;
}

/** Unions that write out one of the words. The rest may come through aliases. */
function wordUnions(source: Source): TSESTree.TSUnionType[] {
  return source
    .all("TSUnionType")
    .filter(({ parent }) => parent.type !== "TSUnionType")
    .filter(({ types }) =>
      types.some((it) => /^(?:true|false|nil|none|null|undefined)$/i.test(textOf(it) ?? "")),
    );
}

/** The values of a type that is made of `true`, `false` and `null`; `?` for anything else. */
function valuesOf(type: Node): string[] {
  switch (type.type) {
    case "TSBooleanKeyword":
      return ["true", "false"];
    case "TSNullKeyword":
      return ["null"];
    case "TSLiteralType":
      return [literalState(type.literal) ?? "?"];
    case "TSNamedTupleMember":
      return valuesOf(type.elementType);
    case "TSUnionType":
      return type.types.flatMap(valuesOf);
    default:
      return ["?"];
  }
}

function pairsOf(type: Node): string[] {
  if (type.type === "TSTypeOperator" && type.typeAnnotation) return pairsOf(type.typeAnnotation);
  const [first, second, third] = type.type === "TSTupleType" ? type.elementTypes : [];
  if (!first || !second || third) return ["?"];
  return valuesOf(first).flatMap((a) => valuesOf(second).map((b) => `${a} ${b}`));
}

function isPairEncoding({ types }: TSESTree.TSUnionType): boolean {
  const pairs = [...new Set(types.flatMap(pairsOf))];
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
    reportsOnly: true,
  },
  asks: wordUnions,
  *findings(file) {
    const { source } = file;
    const data = (node: Node): { type: string } => ({ type: brief(source.textOf(node)) });
    for (const node of wordUnions(source)) {
      const words = [...without(statesAt(file, node), NULLISH)].map(wordOf);
      if (spellsTristate(words)) yield { node, messageId: "strings", data: data(node) };
    }
    for (const { id, body } of source.all("TSEnumDeclaration")) {
      const words = body.members.map(({ initializer }) => textOf(initializer));
      if (spellsTristate(words)) yield { node: id, messageId: "strings", data: data(id) };
    }
    for (const node of source.all("TSUnionType").filter(isPairEncoding)) {
      yield { node, messageId: "pair", data: data(node) };
    }
  },
});
