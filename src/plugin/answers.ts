import type { TSESTree } from "@typescript-eslint/utils";
import { flagAt } from "../analysis/flags/declarations.js";
import { evidenceAt, mayHaveDefault } from "../analysis/flags/evidence.js";
import { readingOf } from "../analysis/flags/readings.js";
import {
  type Compiler,
  type CompilerFile,
  type CompilerNode,
  type CompilerSymbol,
  hasModifier,
} from "../compiler/compiler.js";
import { describerOf, factsAt, OPAQUE } from "../compiler/describe.js";
import { objectTypesOf } from "../compiler/objects.js";
import { propertiesNamed, type Referents, referentsOf } from "../compiler/symbols.js";
import { cluesOf } from "../compiler/text-index.js";
import { wrapped } from "../compiler/trees.js";
import { findAssertedIndex } from "../compiler/uses.js";
import type { Storage, TypeFacts, Types } from "../model/facts.js";
import { hasLeakedNull, returnsLeakedNull } from "../provenance/leaks.js";
import { tracerOf, UNTRACED } from "../provenance/origins.js";
import { holdsPrimitive, readsHostState } from "../provenance/sources.js";

function storageOfSymbol(compiler: Compiler, symbol: CompilerSymbol | undefined): Storage {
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
export function answersFor(file: CompilerFile): Types {
  const { compiler } = file;
  const { checker, enums } = compiler;
  const describer = describerOf(compiler);
  const known = new Map<TSESTree.Node, TypeFacts>();

  function prefetch(nodes: readonly TSESTree.Node[]): void {
    const missing = [...new Set(nodes)].filter((node) => !known.has(node));
    const located = missing.map((node) => file.locate(node));
    compiler.askAhead(located.filter((node) => node !== undefined))();
    missing.forEach((node, index) =>
      known.set(node, located[index] ? factsAt(compiler, located[index]) : OPAQUE),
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
        ? propertiesNamed(compiler, owner, key.value)
        : [],
    );
  }

  return {
    ...objectTypesOf(compiler),
    nullChecks: compiler.nullChecks,
    options: compiler.options,
    prefetch,
    typeOf,
    declaredTypeOf(node) {
      const [symbol, other] = at(node, (located) => referentsOf(compiler, located)) ?? [];
      return symbol && !other ? describer.factsOf(checker.getTypeOfSymbol(symbol)) : typeOf(node);
    },
    expectedTypeOf(node) {
      const type = at(node, (located) => checker.getContextualType(located));
      return type && describer.factsOf(type);
    },
    isInferredPlace(value) {
      const property = at(value, (it) => wrapped(it, enums).parent);
      const object = property?.parent?.properties && checker.getContextualType(property.parent);
      const symbols = object ? propertiesNamed(compiler, object, property.name?.text ?? "") : [];
      return symbols.some(
        (it) => it && compiler.declarationsOf(it).some((own) => own === property),
      );
    },
    resultOf(fn) {
      const signature = at(fn, (located) => checker.getSignatureFromDeclaration(located));
      const returned = signature && checker.getReturnTypeOfSignature(signature);
      const isAsync = "async" in fn && fn.async;
      return describer.factsOf(returned && isAsync ? checker.getAwaitedType(returned) : returned);
    },
    originOf: (node) => at(node, (located) => tracerOf(compiler).originOf(located)) ?? UNTRACED,
    hasLeakedNull: (node) => at(node, (it) => hasLeakedNull(compiler, it)) ?? false,
    returnsLeakedNull: (node) => at(node, (it) => returnsLeakedNull(compiler, it)) ?? false,
    holdsPrimitive: (node) => at(node, (it) => holdsPrimitive(compiler, it)) ?? false,
    readsHostState: (node) => at(node, (it) => readsHostState(compiler, it)) ?? false,
    isAnnotated(node) {
      const referents = at(node, (located) => referentsOf(compiler, located)) ?? [];
      const declarations = referents.flatMap((it) => (it ? compiler.declarationsOf(it) : []));
      const hasType = (it: CompilerNode): boolean =>
        it.kind === enums.SyntaxKind.BindingElement
          ? referentsOf(compiler, it).every(
              (key) => key && compiler.declarationsOf(key).every(hasType),
            )
          : compiler.isAnnotated(it);
      return declarations.length > 0 && declarations.every(hasType);
    },
    storageOf(node) {
      const referents = at(node, (located) => referentsOf(compiler, located)) ?? [undefined];
      const kinds = [...referents, ...propertiesByKey(node)].map((symbol) =>
        storageOfSymbol(compiler, symbol),
      );
      return LEAST_KNOWN_FIRST.find((kind) => kinds.includes(kind)) ?? "field";
    },
    flagAt: (read) => at(read, (it) => flagAt(compiler, it)),
    readingAt: (read) => at(read, (it) => readingOf(compiler, it)),
    mayHaveTag: (name) => cluesOf(compiler).tagged.has(name),
    mayHaveDefault: (name) => mayHaveDefault(compiler, name),
    evidenceAt: (read) => at(read, (it) => evidenceAt(compiler, it)),
    assertedIndex: (call) => at(call, (it) => findAssertedIndex(compiler, it)),
    globalType(name) {
      const symbol = compiler.globalValue(name);
      return symbol && describer.factsOf(checker.getTypeOfSymbol(symbol));
    },
  };
}
