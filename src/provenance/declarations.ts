import { isDeclarationFile, isLibFile } from "../projects/source-files.js";
import { type Compiler, type CompilerNode, type Enums, hasModifier } from "../compiler/compiler.js";
import { factsAt } from "../compiler/describe.js";
import {
  containerOf,
  fileOf,
  isFunction,
  keyOf,
  keysOfLastSwitches,
  mentionsIn,
  resultsOf,
  wrapped,
  writeTo,
} from "../compiler/trees.js";
import { fedByCallee, fedByName, handedTo, listsNothing, mergedOver, takerOf } from "./calls.js";
import { calledFunction, parameterAt, referentsOf } from "../compiler/symbols.js";
import {
  ABSENT,
  absentAt,
  BREACH,
  CAST,
  CONTENTS,
  counting,
  lead,
  oncePresent,
  OPEN,
  type Path,
  pathsBelow,
  pathThrough,
  RESULT,
  SOME_KEY,
  type Step,
  UNKNOWN,
  valueOf,
} from "./work-items.js";
import { ofStaleNarrowing } from "./stale-narrowing.js";
import { fedThrough, storedThrough } from "./stores.js";
import { ofPredicate, parametersHandedAny } from "./unchecked.js";

function usesOf(declaration: CompilerNode, enums: Enums): readonly CompilerNode[] {
  const { SyntaxKind } = enums;
  const name = declaration.name?.text ?? "";
  const variables: number[] = [
    SyntaxKind.VariableDeclaration,
    SyntaxKind.BindingElement,
    SyntaxKind.Parameter,
  ];
  return variables.includes(declaration.kind)
    ? mentionsIn(containerOf(declaration, enums), name, enums)
    : usesOfProperty(declaration, name, enums);
}

function usesOfProperty(near: CompilerNode, name: string, enums: Enums): readonly CompilerNode[] {
  const file = fileOf(near);
  return isDeclarationFile(file.fileName) ? [] : mentionsIn(file, `.${name}`, enums);
}

/** What the file around a node writes under a property's name, to any object that could be this one. */
export function storesUnder(
  compiler: Compiler,
  near: CompilerNode,
  name: string,
  path: Path,
): Step[] {
  const kindsAt = (node: CompilerNode): string[] =>
    factsAt(compiler, node)
      .members.map(({ kind }) => (kind === "false" ? "true" : kind))
      .filter((kind) => kind !== "null" && kind !== "undefined");
  const mayBeSame = (use: CompilerNode): boolean => {
    const [own, other] = [kindsAt(near), kindsAt(use)];
    const isOpen = (kinds: string[]): boolean =>
      kinds.length === 0 || kinds.includes("opaque") || kinds.includes("generic");
    return isOpen(own) || isOpen(other) || own.some((kind) => other.includes(kind));
  };
  const showsUndefined = (node: CompilerNode): boolean =>
    factsAt(compiler, node).members.some(({ kind }) => kind === "undefined");
  return usesOfProperty(near, name, compiler.enums).flatMap((use) => {
    // Seen as a type in which the property is optional, the same object takes `undefined`.
    const written = writeTo(use, compiler.enums)?.value;
    const isWider = written !== undefined && showsUndefined(written) && !showsUndefined(near);
    const steps = [...(isWider ? absentAt(path) : []), ...storedThrough(compiler, use, path)];
    return steps.length > 0 && mayBeSame(use) ? steps : [];
  });
}

/** What is put into a variable or property after its declaration. */
export function storesInto(compiler: Compiler, declaration: CompilerNode, path: Path): Step[] {
  return usesOf(declaration, compiler.enums).flatMap((use) => storedThrough(compiler, use, path));
}

/** What a setter or a `resolve` is called with. */
export function feedsOf(compiler: Compiler, declaration: CompilerNode): Step[] {
  return usesOf(declaration, compiler.enums).flatMap((use) => fedThrough(compiler, use));
}

export function resultsAt(compiler: Compiler, fn: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  return pathsBelow(path, RESULT).flatMap((rest) => [
    // As `filter` gives what its callback says that the elements are.
    ...(rest[0] === CONTENTS ? ofPredicate(compiler, fn) : []),
    ...resultsOf(fn, enums).flatMap((it) =>
      fn.asteriskToken ? valueOf(it, [], [CONTENTS]) : valueOf(it, rest),
    ),
    // A key that is missing or cast can match no case, and then the function returns nothing.
    ...(rest.length === 0 ? keysOfLastSwitches(fn, enums) : []).flatMap((key) =>
      counting(ABSENT, valueOf(key, [])),
    ),
  ]);
}

/** What gives a function its name for outside code: itself, or what holds it. */
function namerOf(fn: CompilerNode, enums: Enums): CompilerNode | undefined {
  const isDeclared = fn.name && fn.kind !== enums.SyntaxKind.FunctionExpression;
  return isDeclared === true ? fn : wrapped(fn, enums).parent;
}

/** The places in its own file that name a function, and the function itself where nothing holds it. */
function mentionsOfFunction(fn: CompilerNode, enums: Enums): readonly CompilerNode[] {
  const name = namerOf(fn, enums)?.name?.text;
  const named = [...new Set([name, fn.name?.text])]
    .flatMap((it) => (it === undefined ? [] : [it, `.${it}`]))
    .flatMap((it) => mentionsIn(fileOf(fn), it, enums));
  return name === undefined ? [wrapped(fn, enums), ...named] : named;
}

function sourcesOfParameter(compiler: Compiler, parameter: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const fn = parameter.parent ?? parameter;
  const mentions = mentionsOfFunction(fn, enums);
  const calls = mentions.flatMap((it) =>
    it.parent?.expression === it && it.parent.arguments ? [it.parent] : [],
  );
  // A tag calls its component with its attributes.
  const tags = mentions.flatMap(({ parent }) => (parent?.attributes ? [[parent.attributes]] : []));
  const passed = [...calls.map((call) => [...(call.arguments ?? [])]), ...tags].flatMap((given) =>
    given
      .filter((_, index) => parameterAt(fn, index) === parameter)
      .flatMap((it) =>
        parameter.dotDotDotToken ? valueOf(it, [], [CONTENTS]) : valueOf(it, path),
      ),
  );
  const taker = takerOf(fn, enums);
  // An accumulator gets the callback's own results.
  const isFedBack = /^reduce/.test(taker?.call.expression?.name?.text ?? "");
  const skipped = taker?.argument === fn && !isFedBack ? fn : undefined;
  const handed = taker ? handedTo(compiler, taker.call, skipped) : [];
  // What a list's method hands to its callback is known in full.
  const callee = taker?.argument === fn ? calledFunction(compiler, taker.call) : undefined;
  const inline: number[] = [enums.SyntaxKind.ArrowFunction, enums.SyntaxKind.FunctionExpression];
  const isHandedAny =
    inline.includes(fn.kind) && parametersHandedAny(compiler, fn).includes(parameter);
  const mapsHoles = [fn, ...mentions].some((it) => {
    const call = takerOf(it, enums)?.call;
    return call !== undefined && listsNothing(compiler, call);
  });
  // A member can be called with no mention of its name, as by `table[key]()`.
  const named = namerOf(fn, enums);
  const isMember = (named?.parent?.properties ?? named?.parent?.members) !== undefined;
  const isClosed =
    (mentions.length === 0 && !isMember) ||
    (callee !== undefined && isLibFile(fileOf(callee).fileName));
  return [
    ...(isHandedAny ? [CAST] : []),
    ...(mapsHoles && parameterAt(fn, 0) === parameter ? absentAt(path) : []),
    ...(taker ? fedByCallee(compiler, taker.call, taker.argument) : []),
    ...mentions.filter((it) => it !== wrapped(fn, enums)).flatMap((it) => fedByName(compiler, it)),
    ...(isClosed ? [] : [OPEN]),
    // An annotation is believed, unless a caller visibly breaks its word.
    ...counting(BREACH, passed),
    ...(compiler.isAnnotated(parameter) ? counting(BREACH | OPEN, handed) : handed),
  ];
}

function sourcesOfElement(compiler: Compiler, element: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const pattern = element.parent ?? element;
  const siblings = [...(pattern.elements ?? [])];
  const isList = pattern.kind === enums.SyntaxKind.ArrayBindingPattern;
  // In `const [on, setOn] = useState()`, what the setter gets comes out of the other.
  const isSetter = ({ propertyName, name }: CompilerNode): boolean =>
    isList || /^(?:set|resolve$)/.test((propertyName ?? name)?.text ?? "");
  const fed = siblings
    .filter((it) => it !== element && isSetter(it))
    .flatMap((it) => lead("feeds", it, []));
  if (element.dotDotDotToken) {
    return [...fed, ...lead("declaration", pattern.parent, isList ? [CONTENTS] : path)];
  }
  const key = isList ? String(siblings.indexOf(element)) : keyOf(element, enums);
  const whole = lead("declaration", pattern.parent, pathThrough(key ?? SOME_KEY, path));
  const steps = [
    ...whole,
    ...ofStaleNarrowing(compiler, element, path),
    ...referentsOf(compiler, element).flatMap((symbol) =>
      symbol
        ? compiler.declarationsOf(symbol).flatMap((it) => lead("declaration", it, path))
        : absentAt(path),
    ),
    ...(isList || key === undefined ? [] : storesUnder(compiler, element, key, path)),
    ...fed,
  ];
  return element.initializer ? oncePresent(path, steps) : steps;
}

function isAmbient(node: CompilerNode | undefined, enums: Enums): boolean {
  if (!node) return false;
  return hasModifier(node, enums.SyntaxKind.DeclareKeyword) || isAmbient(node.parent, enums);
}

function sourcesOfVariable({ enums }: Compiler, variable: CompilerNode, path: Path): Step[] {
  const { SyntaxKind, NodeFlags } = enums;
  const loop = variable.parent?.parent;
  if (loop?.kind === SyntaxKind.ForOfStatement) return valueOf(loop.expression, [CONTENTS]);
  const flags = variable.parent?.flags ?? 0;
  const startsFilled = flags & NodeFlags.Const || (flags & NodeFlags.Let && variable.initializer);
  return startsFilled || isAmbient(variable, enums) ? [] : absentAt(path);
}

function sourcesOfField(compiler: Compiler, field: CompilerNode, path: Path): Step[] {
  const { SyntaxKind } = compiler.enums;
  const token = field.exclamationToken ?? field.postfixToken;
  const mayBeUnset =
    token?.kind === SyntaxKind.ExclamationToken ||
    hasModifier(field, SyntaxKind.StaticKeyword) ||
    hasModifier(field, SyntaxKind.DeclareKeyword) ||
    !compiler.strictPropertyInitialization;
  return mayBeUnset && !field.initializer ? absentAt(path) : [];
}

/** A class, and those of its bases whose code can be seen. */
function withBases(compiler: Compiler, owner: CompilerNode): CompilerNode[] {
  const bases = owner.heritageClauses?.length
    ? compiler.basesOf(compiler.checker.getTypeAtLocation(owner))
    : [];
  const declarations = bases
    .flatMap((it) => it.getSymbol() ?? [])
    .flatMap((it) => compiler.declarationsOf(it))
    .filter((it) => it !== owner && !isDeclarationFile(fileOf(it).fileName));
  return [owner, ...declarations.flatMap((it) => withBases(compiler, it))];
}

/** What reaches a member through `this`: by `Object.assign(this, row)`, a merging method or a base class. */
function storesThroughThis(
  compiler: Compiler,
  member: CompilerNode,
  owner: CompilerNode,
  path: Path,
): Step[] {
  const { enums } = compiler;
  const name = member.name?.text ?? SOME_KEY;
  return withBases(compiler, owner)
    .flatMap((it) => mentionsIn(it, "this", enums))
    .flatMap((self) => {
      const access = self.parent;
      if (access?.kind !== enums.SyntaxKind.PropertyAccessExpression || access.name?.text === name)
        return storedThrough(compiler, self, pathThrough(name, path));
      const call = access.parent?.expression === access ? access.parent : undefined;
      const method = call?.arguments?.length ? calledFunction(compiler, call) : undefined;
      return method ? mergedOver(method, enums) : [];
    });
}

/** Where a declared name gets its values. A declaration with no code behind it is believed. */
export function sourcesOfDeclaration(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const { SyntaxKind } = enums;
  const { initializer, parent = node, name } = node;
  const given = [
    ...(initializer ? valueOf(initializer, path) : []),
    ...(name?.text === undefined ? [] : lead("stores", node, path)),
  ];
  switch (node.kind) {
    case SyntaxKind.VariableDeclaration: {
      // An object that is made here can be filled under any name that it comes to have.
      const isMade =
        path.length > 0 && (initializer?.elements ?? initializer?.properties) !== undefined;
      return [...(isMade ? [OPEN] : []), ...given, ...sourcesOfVariable(compiler, node, path)];
    }
    case SyntaxKind.BindingElement:
      return [...given, ...sourcesOfElement(compiler, node, path)];
    case SyntaxKind.Parameter: {
      const owner =
        parent.kind === SyntaxKind.Constructor && node.modifiers ? parent.parent : undefined;
      const asField = owner
        ? [
            ...storesUnder(compiler, node, name?.text ?? "", path),
            ...storesThroughThis(compiler, node, owner, path),
          ]
        : [];
      return [...given, ...asField, ...sourcesOfParameter(compiler, node, path)];
    }
    case SyntaxKind.PropertyDeclaration:
      return [
        OPEN,
        ...given,
        ...sourcesOfField(compiler, node, path),
        ...storesThroughThis(compiler, node, parent, path),
      ];
    case SyntaxKind.PropertyAssignment:
    case SyntaxKind.PropertySignature:
      return given;
    case SyntaxKind.ShorthandPropertyAssignment:
      return [...given, ...valueOf(name, path)];
    case SyntaxKind.ExportAssignment:
      return valueOf(node.expression, path);
    case SyntaxKind.GetAccessor:
      return [OPEN, ...resultsAt(compiler, node, pathThrough(RESULT, path))];
    // In JavaScript, an assignment declares a property.
    case SyntaxKind.BinaryExpression:
      return valueOf(node.right, path);
    case SyntaxKind.PropertyAccessExpression:
      return storedThrough(compiler, node, path);
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.EnumDeclaration:
    case SyntaxKind.EnumMember:
    case SyntaxKind.InterfaceDeclaration:
    case SyntaxKind.JSDocPropertyTag:
    case SyntaxKind.MethodSignature:
    case SyntaxKind.ModuleDeclaration:
    case SyntaxKind.SourceFile:
    case SyntaxKind.TypeAliasDeclaration:
      return [];
    // A subclass may override it.
    case SyntaxKind.MethodDeclaration:
      return [OPEN, ...resultsAt(compiler, node, path)];
    default:
      return isFunction(node, enums) ? resultsAt(compiler, node, path) : [UNKNOWN];
  }
}
