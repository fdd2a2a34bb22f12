import type { TSESTree } from "@typescript-eslint/utils";
import { getComparedStates } from "../src/analysis/core/assignability.js";
import { getStatesAt, type LintedFile } from "../src/analysis/core/file.js";
import { findReadsInReach } from "../src/analysis/core/narrowing.js";
import { findSentinelName } from "../src/analysis/core/spell-out.js";
import { findExportedFunctions, findPrivateSentinels } from "../src/analysis/sentinels/exports.js";
import { findCarriedSentinel, getLeaves } from "../src/analysis/sentinels/serialized.js";
import { atom, call } from "../src/fixes/code.js";
import { brief, type Finding, type Rewrite, rewrite } from "../src/fixes/findings.js";
import { insertAt } from "../src/fixes/rewriter.js";
import { getStates, isSentinel, without } from "../src/model/states.js";
import { createRule } from "../src/plugin/create-rule.js";
import { findCallsTo } from "../src/syntax/calls.js";
import {
  getFinalName,
  isEquality,
  isNullishLiteral,
  isSymbolCall,
  type Node,
  unwrap,
} from "../src/syntax/nodes.js";
import { getReferenceKey, getRoot } from "../src/syntax/references.js";
import type { Source } from "../src/syntax/source.js";
import { memoizeInPass } from "../src/util/memo.js";

const messages = {
  emptyObject:
    "`typeof {{name}}` is `{}`, which swallows this union and never narrows. Write `const {{name}} = Symbol()`.",
  wideSymbol:
    "`typeof {{name}}` is just `symbol`, which never narrows. Declare it as a `const` or `static readonly` with no annotation.",
  freshSymbol:
    "`{{expression}}` makes a new symbol, which equals no other. Compare with the sentinel's constant.",
  serialized:
    "`{{expression}}` can hold the sentinel `{{name}}`, which `{{callee}}` {{outcome}}. Replace it first.",
  unreachable:
    "This function can return `{{name}}`, which its callers cannot import. Export it, or return another value.",
};

type Found = Finding<keyof typeof messages>;

function findTypeQueries(source: Source): TSESTree.TSTypeQuery[] {
  return source.all("TSTypeQuery").filter(({ parent }) => parent.type === "TSUnionType");
}

interface Serialization {
  readonly node: TSESTree.CallExpression;
  readonly value: Node;
  readonly callee: string;
  readonly outcome: string;
}

const findSerializations = memoizeInPass((source: Source) =>
  findCallsTo(source, "stringify", "structuredClone").flatMap((node): Serialization[] => {
    const [value, replacer] = node.arguments;
    if (!value) return [];
    const callee = getReferenceKey(node.callee)?.replace(/^(?:globalThis|self|window)\./, "");
    if (callee === "structuredClone") return [{ node, value, callee, outcome: "throws on" }];
    // A replacer may deal with it.
    const isPlain = callee === "JSON.stringify" && (!replacer || isNullishLiteral(replacer));
    return isPlain ? [{ node, value, callee, outcome: "drops or turns into `null`" }] : [];
  }),
);

/** Whether a symbol would do here as well as an object. */
function isUsedAsToken(source: Source, use: Node): boolean {
  const { parent } = use;
  if (parent?.type === "CallExpression") return parent.callee.type === "Identifier";
  if (parent?.type === "VariableDeclarator" || parent?.type === "PropertyDefinition") {
    return source.within("TSTypeQuery", parent.range).length > 0;
  }
  return parent?.type !== "MemberExpression" && parent?.type !== "SpreadElement";
}

function redeclare({ source, rewriter }: LintedFile, name: Node): Rewrite | undefined {
  const variable = name.type === "Identifier" ? source.variable(name.name, name) : undefined;
  const declarator = variable?.defs[0]?.node;
  if (!variable || declarator?.type !== "VariableDeclarator" || !declarator.init) return undefined;
  const { id, init, parent } = declarator;
  const isOnlyCompared = variable.references.every(
    (it) => it.init === true || (!it.isWrite() && isUsedAsToken(source, it.identifier)),
  );
  const isSole = id.type === "Identifier" && parent.declarations.length === 1;
  const isMadeHere = isSymbolCall(init) || unwrap(init).type === "ObjectExpression";
  if (!isOnlyCompared || !isSole || !isMadeHere || !source.isGlobal("Symbol", id)) return undefined;
  const value = isSymbolCall(init)
    ? rewriter.copy(init)
    : call(atom("Symbol"), rewriter.string(variable.name.toLowerCase()));
  const code = { ...value, text: `${variable.name} = ${value.text}` };
  const keyword = {
    range: [parent.range[0], parent.range[0] + parent.kind.length],
    text: "const",
  } as const;
  const effect = "a `unique symbol` has a type of its own, and narrows";
  return rewrite(`const ${code.text}`, effect, keyword, rewriter.overwrite(declarator, code));
}

function judgeTypeQuery(file: LintedFile, node: TSESTree.TSTypeQuery): Found | undefined {
  const { source, types } = file;
  const [member, other] = types.typeOf(node).members;
  if (!member || other || (member.kind !== "symbol" && member.kind !== "object")) return undefined;
  const { exprName } = node;
  if (member.kind === "object") {
    const hasShape =
      types.signatureOf(member) ?? types.indexedType(member) ?? types.propertiesOf(member)[0];
    const isLiteral = types.namesOf(member).some(({ name }) => name.startsWith("__"));
    if (hasShape || !isLiteral) return undefined;
  }
  const definition =
    exprName.type === "Identifier" ? source.variable(exprName.name, node)?.defs[0] : undefined;
  if (definition?.type === "Parameter") return undefined;
  return {
    node,
    messageId: member.kind === "symbol" ? "wideSymbol" : "emptyObject",
    data: { name: source.textOf(exprName) },
    suggestions: [redeclare(file, exprName)],
  };
}

function judgeFreshSymbol(file: LintedFile, node: TSESTree.CallExpression): Found | undefined {
  const { source, rewriter } = file;
  const { parent } = node;
  let other: Node | undefined;
  if (isEquality(parent)) other = parent.left === node ? parent.right : parent.left;
  else if (parent.type === "SwitchCase") other = parent.parent.discriminant;
  if (!other || getStatesAt(file, other).has("opaque") || !source.isGlobal("Symbol", node))
    return undefined;
  const letters = (text: string): string => text.replace(/[^a-z\d]/gi, "").toLowerCase();
  const described = letters(node.arguments.map((it) => source.textOf(it)).join(""));
  // Once this test works, a later one for the same sentinel can be a compile error.
  const retested = findReadsInReach(file, parent, other).flatMap((it) => [
    ...getComparedStates(file, it),
  ]);
  const suggestions = [...without(getStatesAt(file, other), retested)]
    .flatMap((state) => (isSentinel(state) ? (findSentinelName(file, state, node) ?? []) : []))
    .sort((a, b) => Number(letters(b) === described) - Number(letters(a) === described))
    .map((name) =>
      rewrite(name, "compares with the sentinel itself", rewriter.replace(node, atom(name))),
    );
  return {
    node,
    messageId: "freshSymbol",
    data: { expression: brief(source.textOf(node)) },
    suggestions,
  };
}

function* judgeExports(file: LintedFile): Iterable<Found> {
  const { source, types } = file;
  const hidden = findPrivateSentinels(source);
  if (hidden.length === 0) return;
  for (const { fn, name: node } of findExportedFunctions(source)) {
    const returned = getStates(types.resultOf(fn));
    const leaked = hidden.find(({ id }) => returned.has(`@${getFinalName(id) ?? ""}`));
    if (!leaked) continue;
    const name = getFinalName(leaked.id) ?? "";
    const edit = insertAt(leaked.parent.range[0], "export ");
    yield {
      node,
      messageId: "unreachable",
      data: { name },
      suggestions: [rewrite(`export const ${name}`, "callers can then test for it", edit)],
    };
  }
}

export default createRule({
  name: "valid-sentinel",
  meta: {
    type: "problem",
    recommended: "warn",
    description: "Disallow a sentinel that cannot do its job",
    messages,
  },
  asks: (source) => [
    ...findTypeQueries(source),
    ...findSerializations(source).flatMap(({ value }) => getLeaves(value)),
  ],
  *findings(file) {
    const { source } = file;
    yield* findTypeQueries(source).flatMap((node) => judgeTypeQuery(file, node) ?? []);
    yield* findCallsTo(source, "Symbol")
      .filter(isSymbolCall)
      .flatMap((node) => judgeFreshSymbol(file, node) ?? []);
    for (const { node, value, callee, outcome } of findSerializations(source)) {
      const carried = findCarriedSentinel(file, value);
      if (!carried || !source.isGlobal(source.textOf(getRoot(node.callee)), node)) continue;
      const expression = brief(source.textOf(carried.node));
      yield {
        node: carried.node,
        messageId: "serialized",
        data: { expression, name: carried.name, callee, outcome },
      };
    }
    yield* judgeExports(file);
  },
});
