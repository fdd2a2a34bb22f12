import type { TSESTree } from "@typescript-eslint/utils";
import { findUncheckedBody } from "../analysis/database/bodies.js";
import { describeReturned } from "../analysis/database/helpers.js";
import { isProvedColumn } from "../analysis/flags/column-proof.js";
import {
  describeField,
  findField,
  getFlagAt,
  isGivenUndefined,
} from "../analysis/flags/declarations.js";
import {
  describePlace,
  getEvidenceAt,
  getOffEvidenceAt,
  mayHaveDefault,
} from "../analysis/flags/evidence.js";
import { getReading } from "../analysis/flags/readings.js";
import { findColumnOfTable } from "../analysis/flags/tables.js";
import { buildTagEdits } from "../analysis/flags/tags.js";
import { findEarlyDecision } from "../analysis/loading/decisions.js";
import { findTextKey, spellsBoolean } from "../analysis/text/keys.js";
import {
  type Compiler,
  type CompilerFile,
  type CompilerNode,
  type CompilerSymbol,
  hasModifier,
} from "../compiler/compiler.js";
import { getDescriber, getFactsAt, OPAQUE } from "../compiler/describe.js";
import { restsOnDoubtfulFile } from "../compiler/doubtful-files.js";
import { getExpectedType, isInferredPlace } from "../compiler/expected-types.js";
import { findDeclaredName, findRows, findVersions } from "../compiler/libraries.js";
import { findFilesWith } from "../compiler/mentions.js";
import { getObjectTypes } from "../compiler/objects.js";
import {
  findDeclarations,
  findProperties,
  getReferents,
  type Referents,
} from "../compiler/symbols.js";
import { getTextIndex } from "../compiler/text-index.js";
import { findAssertedIndex } from "../compiler/uses.js";
import type { Storage, TypeFacts, Types } from "../model/facts.js";
import { hasLeakedNull, returnsLeakedNull } from "../provenance/leaks.js";
import { originOf, UNPROVED } from "../provenance/origins.js";
import { sourcesOf } from "../provenance/search.js";
import { holdsPrimitive, isModuleLiteral, readsHostState } from "../provenance/traits.js";
import { once } from "../util/memo.js";

function getStorageOfSymbol(compiler: Compiler, symbol: CompilerSymbol | undefined): Storage {
  if (!symbol) return "index";
  const { SymbolFlags, SyntaxKind } = compiler.enums;
  const declarations = compiler.declarationsOf(symbol);
  const isComputed = (declaration: CompilerNode): boolean =>
    declaration.kind === SyntaxKind.GetAccessor ||
    [SyntaxKind.Decorator, SyntaxKind.AbstractKeyword].some((it) => hasModifier(declaration, it));
  if (symbol.flags & SymbolFlags.Accessor || declarations.some(isComputed)) return "accessor";
  const fields: number[] = [SyntaxKind.PropertyDeclaration, SyntaxKind.Parameter];
  const [first] = declarations;
  return first && fields.includes(first.kind) ? "field" : "declared";
}

const LEAST_KNOWN_FIRST: readonly Storage[] = ["accessor", "index", "declared"];

/** Answers the rules' questions about one file, in the same way for either engine. */
export function createTypes(file: CompilerFile): Types {
  const { compiler } = file;
  const { checker, enums } = compiler;
  const describer = getDescriber(compiler);
  const known = new Map<TSESTree.Node, TypeFacts>();

  function prefetch(nodes: readonly TSESTree.Node[]): void {
    const missing = [...new Set(nodes)].filter((node) => !known.has(node));
    const located = missing.map((node) => file.locate(node));
    compiler.askAhead(located.filter((node) => node !== undefined))();
    missing.forEach((node, index) =>
      known.set(node, located[index] ? getFactsAt(compiler, located[index]) : OPAQUE),
    );
  }

  function typeOf(node: TSESTree.Node): TypeFacts {
    if (!known.has(node)) prefetch([node]);
    return known.get(node) ?? OPAQUE;
  }

  function at<Answer>(
    node: TSESTree.Node,
    ask: (located: CompilerNode) => Answer,
  ): Answer | undefined {
    const located = file.locate(node);
    return located && ask(located);
  }

  /** The properties that `row[key]` can read, where the key is one of several names. */
  function propertiesByKey({ computed, object, property }: TSESTree.MemberExpression): Referents {
    const keys = computed ? typeOf(property).members : [];
    const owner = keys.length > 1 ? at(object, (it) => checker.getTypeAtLocation(it)) : undefined;
    return keys.flatMap((key) =>
      owner && "value" in key && key.value !== undefined
        ? findProperties(compiler, owner, key.value)
        : [],
    );
  }

  return {
    ...getObjectTypes(compiler),
    nullChecks: compiler.nullChecks,
    options: compiler.options,
    // Code that was written without null checks holds nulls that its types do not show.
    areSound: once(
      () => compiler.nullChecks === "on" && !restsOnDoubtfulFile(compiler, file.fileName),
    ),
    prefetch,
    typeOf,
    declaredTypeOf(node) {
      const [symbol, other] = at(node, (located) => getReferents(compiler, located)) ?? [];
      return symbol && !other ? describer.factsOf(checker.getTypeOfSymbol(symbol)) : typeOf(node);
    },
    expectedTypeOf: (node) => at(node, (it) => getExpectedType(compiler, it)),
    isInferredPlace: (value) => at(value, (it) => isInferredPlace(compiler, it)) ?? false,
    resultOf(fn) {
      const signature = at(fn, (located) => checker.getSignatureFromDeclaration(located));
      const returned = signature && checker.getReturnTypeOfSignature(signature);
      const isAsync = "async" in fn && fn.async;
      return describer.factsOf(returned && isAsync ? checker.getAwaitedType(returned) : returned);
    },
    originOf: (node) => at(node, (located) => originOf(compiler, located)) ?? UNPROVED,
    isProvedColumn: (node) => at(node, (it) => isProvedColumn(compiler, it)) ?? false,
    hasLeakedNull: (node) => at(node, (it) => hasLeakedNull(compiler, it)) ?? false,
    returnsLeakedNull: (node) => at(node, (it) => returnsLeakedNull(compiler, it)) ?? false,
    holdsPrimitive: (node) => at(node, (it) => holdsPrimitive(compiler, it)) ?? false,
    readsHostState: (node) => at(node, (it) => readsHostState(compiler, it)) ?? false,
    isModuleLiteral: (name) => at(name, (it) => isModuleLiteral(compiler, it)) ?? false,
    isAnnotated(node) {
      const declarations = at(node, (located) => findDeclarations(compiler, located)) ?? [];
      const hasType = (it: CompilerNode): boolean =>
        it.kind === enums.SyntaxKind.BindingElement
          ? getReferents(compiler, it).every(
              (key) => key && compiler.declarationsOf(key).every(hasType),
            )
          : compiler.isAnnotated(it);
      return declarations.length > 0 && declarations.every(hasType);
    },
    storageOf(node) {
      const referents = at(node, (located) => getReferents(compiler, located)) ?? [undefined];
      const kinds = [...referents, ...propertiesByKey(node)].map((symbol) =>
        getStorageOfSymbol(compiler, symbol),
      );
      return LEAST_KNOWN_FIRST.find((kind) => kinds.includes(kind)) ?? "field";
    },
    declarationAt: (node) => at(node, (it) => findDeclaredName(compiler, it)),
    fieldOf: (object, name) => findField(compiler, describer.typeBehind(object), name),
    findColumn(table, name) {
      const column = findColumnOfTable(compiler, table, name);
      return column && describeField(compiler, column);
    },
    versionsOf: (library) => findVersions(compiler, library),
    hasText: (pattern) => findFilesWith(compiler, pattern).length > 0,
    flagAt: (read) => at(read, (it) => getFlagAt(compiler, it)),
    tagEditsAt: (read) =>
      buildTagEdits(at(read, (it) => getFlagAt(compiler, it))?.declarations ?? [], false, enums),
    readingAt: (read) => at(read, (it) => getReading(compiler, it)),
    mayHaveTag(name) {
      const { tagged } = getTextIndex(compiler);
      return name === undefined ? tagged.size > 0 : tagged.has(name);
    },
    mayHaveDefault: (name) => mayHaveDefault(compiler, name),
    evidenceAt: (read) => at(read, (it) => getEvidenceAt(compiler, it)),
    offEvidenceAt: (read) => at(read, (it) => getOffEvidenceAt(compiler, it)),
    isGivenUndefined: (read) => at(read, (it) => isGivenUndefined(compiler, it)) ?? false,
    placeOf: (value) => at(value, (it) => describePlace(compiler, it)),
    textKeyAt: (read) => at(read, (it) => findTextKey(compiler, it)),
    decisionAt: (action, choice) =>
      at(action, (it) => findEarlyDecision(compiler, it, choice && file.locate(choice))),
    sourceTypesOf: (value) =>
      (at(value, (node) => sourcesOf(compiler, { node }).sources) ?? []).flatMap((it) =>
        it.role === "value" && it.path.length === 0 ? getFactsAt(compiler, it.node) : [],
      ),
    spellsBoolean: (text) => at(text, (node) => spellsBoolean(compiler, { node })) ?? false,
    bodyAt: (value) => at(value, (it) => findUncheckedBody(compiler, it)),
    returnedBy: (call) => at(call, (it) => describeReturned(compiler, it)),
    navigates: (node) =>
      findRows(compiler, file.locate(node), ({ navigates: names }) => names && [{ names }]).length >
      0,
    assertedIndex: (call) => at(call, (it) => findAssertedIndex(compiler, it)),
    globalType(name) {
      const symbol = compiler.globalValue(name);
      return symbol && describer.factsOf(checker.getTypeOfSymbol(symbol));
    },
  };
}
