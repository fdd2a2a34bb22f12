import type { ObjectMember, ObjectTypes, Property, TypeFacts } from "../model/facts.js";
import { memoize } from "../util/memo.js";
import {
  BOX_TAG,
  type Compiler,
  type CompilerSymbol,
  type CompilerType,
  hasModifier,
} from "./compiler.js";
import { getDescriber } from "./describe.js";
import { getTextIndex } from "./text-index.js";

/** The symbols that name a type: its alias, itself, its parts and its bases. */
function getLineage(compiler: Compiler, type: CompilerType): CompilerSymbol[] {
  const symbols = new Set<CompilerSymbol>();
  const types = new Set([type]);
  for (const current of types) {
    for (const symbol of [compiler.aliasOf(current), current.getSymbol()]) {
      if (symbol) symbols.add(symbol);
    }
    const isIntersection = current.flags & compiler.enums.TypeFlags.Intersection;
    for (const next of isIntersection ? compiler.partsOf(current) : compiler.basesOf(current)) {
      types.add(next);
    }
  }
  return [...symbols];
}

function describeProperty(compiler: Compiler, symbol: CompilerSymbol): Property {
  const { SymbolFlags, SyntaxKind } = compiler.enums;
  const symbolKey = /^__@([^@]*)/.exec(String(symbol.escapedName))?.[1];
  // The getters put off a look at the declaration, which can mean loading all of lib.dom.d.ts.
  return {
    name: symbolKey ?? symbol.name,
    isOptional: (symbol.flags & SymbolFlags.Optional) !== 0,
    isSymbolKeyed: symbolKey !== undefined,
    file: compiler.filesOf(symbol)[0],
    get isPublic() {
      const [declaration] = compiler.declarationsOf(symbol);
      return (
        declaration === undefined ||
        (declaration.name?.kind !== SyntaxKind.PrivateIdentifier &&
          !hasModifier(declaration, SyntaxKind.PrivateKeyword) &&
          !hasModifier(declaration, SyntaxKind.ProtectedKeyword))
      );
    },
    get isMethod() {
      if (symbol.flags & SymbolFlags.Method) return true;
      const [declaration] = compiler.declarationsOf(symbol);
      return (
        declaration?.kind === SyntaxKind.PropertyDeclaration &&
        declaration.initializer?.kind === SyntaxKind.ArrowFunction
      );
    },
  };
}

function getFirstBound(compiler: Compiler, callable: CompilerType): CompilerType | undefined {
  const { checker, enums } = compiler;
  const [signature] = checker.getSignaturesOfType(callable, enums.SignatureKind.Call);
  const [parameter] = signature ? compiler.typeParametersOf(signature) : [];
  return parameter && checker.getBaseConstraintOfType(parameter);
}

export const getObjectTypes = memoize((compiler: Compiler): ObjectTypes => {
  const { checker } = compiler;
  const { IndexKind, SignatureKind, SymbolFlags, SyntaxKind } = compiler.enums;
  const describer = getDescriber(compiler);
  const perType = <Answer>(
    ask: (type: CompilerType) => Answer,
  ): ((object: ObjectMember) => Answer) =>
    memoize((object: ObjectMember) => ask(describer.typeBehind(object)));
  const factsIfAny = (type: CompilerType | undefined): TypeFacts | undefined =>
    type && describer.factsOf(type);
  const lineage = perType((type) => getLineage(compiler, type));
  const isList = (type: CompilerType): boolean =>
    checker.isArrayType(type) || checker.isTupleType(type) || compiler.basesOf(type).some(isList);

  return {
    namesOf: memoize((object: ObjectMember) =>
      lineage(object).map((symbol) => ({ name: symbol.name, files: compiler.filesOf(symbol) })),
    ),
    tagOf: memoize((object: ObjectMember) => {
      const symbols = getTextIndex(compiler).hasBoxTag ? lineage(object) : [];
      return symbols.map((it) => compiler.tagOf(it, BOX_TAG)).find((text) => text !== undefined);
    }),
    propertiesOf: perType((type) =>
      checker.getPropertiesOfType(type).map((symbol) => describeProperty(compiler, symbol)),
    ),
    expectProperties: (object, names) =>
      compiler.expectProperties?.(describer.typeBehind(object), names),
    propertyType: (object, name) =>
      factsIfAny(compiler.propertyType(describer.typeBehind(object), name)),
    signatureOf: perType((type) => {
      // A type that extends two callable ones has their signature twice.
      const [signature, ...overloads] = checker
        .getSignaturesOfType(type, SignatureKind.Call)
        .slice(0, 4)
        .map((it) => ({
          parameterCount: it.parameters.length,
          returns: describer.factsOf(checker.getReturnTypeOfSignature(it)),
        }));
      const isOne = overloads.every(
        (it) => it.parameterCount === signature?.parameterCount && it.returns === signature.returns,
      );
      return isOne ? signature : undefined;
    }),
    elementType: perType((type) =>
      isList(type) ? factsIfAny(checker.getIndexTypeOfType(type, IndexKind.Number)) : undefined,
    ),
    indexedType: perType((type) =>
      factsIfAny(
        checker.getIndexTypeOfType(type, IndexKind.String) ??
          checker.getIndexTypeOfType(type, IndexKind.Number),
      ),
    ),
    typeArgumentsOf: perType((type) =>
      compiler.isGenericInstance(type)
        ? checker.getTypeArguments(type).map((it) => describer.factsOf(it))
        : [],
    ),
    constraintOf: perType((type) => factsIfAny(getFirstBound(compiler, type))),
    hasPrivateConstructor: perType((type) => {
      const symbol = type.getSymbol();
      if (!symbol || !(symbol.flags & SymbolFlags.Class)) return false;
      return compiler
        .declarationsOf(symbol)
        .flatMap((declaration) => [...(declaration.members ?? [])])
        .some(
          (member) =>
            member.kind === SyntaxKind.Constructor &&
            hasModifier(member, SyntaxKind.PrivateKeyword),
        );
    }),
  };
});
