import type { TSESTree } from "@typescript-eslint/utils";
import { getFlagAt } from "../analysis/flags/declarations.js";
import { getEvidenceAt, mayHaveDefault } from "../analysis/flags/evidence.js";
import { getReading } from "../analysis/flags/readings.js";
import {
  type Compiler,
  type CompilerFile,
  type CompilerNode,
  type CompilerSymbol,
  hasModifier,
} from "../compiler/compiler.js";
import { getDescriber, getFactsAt, OPAQUE } from "../compiler/describe.js";
import { getObjectTypes } from "../compiler/objects.js";
import {
  findDeclarations,
  findProperties,
  getDeclarations,
  getReferents,
  type Referents,
} from "../compiler/symbols.js";
import { getTextIndex } from "../compiler/text-index.js";
import { climbWrappers } from "../compiler/trees.js";
import { findAssertedIndex } from "../compiler/uses.js";
import type { Storage, TypeFacts, Types } from "../model/facts.js";
import { hasLeakedNull, returnsLeakedNull } from "../provenance/leaks.js";
import { getProvenance, UNPROVED } from "../provenance/origins.js";
import { holdsPrimitive, readsHostState } from "../provenance/sources.js";

function getStorageOfSymbol(compiler: Compiler, symbol: CompilerSymbol | undefined): Storage {
  if (!symbol) return "index";
  const { SymbolFlags, SyntaxKind } = compiler.enums;
  const declarations = compiler.declarationsOf(symbol);
  const isComputed = (declaration: CompilerNode): boolean =>
    declaration.kind === SyntaxKind.GetAccessor || hasModifier(declaration, SyntaxKind.Decorator);
  if (symbol.flags & SymbolFlags.Accessor || declarations.some(isComputed)) return "accessor";
  const fields: number[] = [SyntaxKind.PropertyDeclaration, SyntaxKind.Parameter];
  const [first] = declarations;
  const isField =
    first && fields.includes(first.kind) && !hasModifier(first, SyntaxKind.AbstractKeyword);
  return isField === true ? "field" : "declared";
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
    prefetch,
    typeOf,
    declaredTypeOf(node) {
      const [symbol, other] = at(node, (located) => getReferents(compiler, located)) ?? [];
      return symbol && !other ? describer.factsOf(checker.getTypeOfSymbol(symbol)) : typeOf(node);
    },
    expectedTypeOf(node) {
      const type = at(node, (located) => checker.getContextualType(located));
      return type && describer.factsOf(type);
    },
    isInferredPlace(value) {
      const property = at(value, (it) => climbWrappers(it, enums).parent);
      const object = property?.parent?.properties && checker.getContextualType(property.parent);
      const symbols = object ? findProperties(compiler, object, property.name?.text ?? "") : [];
      return getDeclarations(compiler, symbols).some((it) => it === property);
    },
    resultOf(fn) {
      const signature = at(fn, (located) => checker.getSignatureFromDeclaration(located));
      const returned = signature && checker.getReturnTypeOfSignature(signature);
      const isAsync = "async" in fn && fn.async;
      return describer.factsOf(returned && isAsync ? checker.getAwaitedType(returned) : returned);
    },
    originOf: (node) =>
      at(node, (located) => getProvenance(compiler).originOf(located)) ?? UNPROVED,
    hasLeakedNull: (node) => at(node, (it) => hasLeakedNull(compiler, it)) ?? false,
    returnsLeakedNull: (node) => at(node, (it) => returnsLeakedNull(compiler, it)) ?? false,
    holdsPrimitive: (node) => at(node, (it) => holdsPrimitive(compiler, it)) ?? false,
    readsHostState: (node) => at(node, (it) => readsHostState(compiler, it)) ?? false,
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
    flagAt: (read) => at(read, (it) => getFlagAt(compiler, it)),
    readingAt: (read) => at(read, (it) => getReading(compiler, it)),
    mayHaveTag: (name) => getTextIndex(compiler).tagged.has(name),
    mayHaveDefault: (name) => mayHaveDefault(compiler, name),
    evidenceAt: (read) => at(read, (it) => getEvidenceAt(compiler, it)),
    assertedIndex: (call) => at(call, (it) => findAssertedIndex(compiler, it)),
    globalType(name) {
      const symbol = compiler.globalValue(name);
      return symbol && describer.factsOf(checker.getTypeOfSymbol(symbol));
    },
  };
}
