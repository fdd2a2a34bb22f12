import { type Compiler, type CompilerNode, type Enums, hasModifier } from "../compiler/compiler.js";
import { getFactsAt, getKindsAt } from "../compiler/describe.js";
import { getUnwrappedName, isCustomElement, isWrittenAfter } from "../compiler/generated-code.js";
import { getCalledFunction, getReferents } from "../compiler/symbols.js";
import {
  findLastSwitchKeys,
  findMentionsIn,
  findWriteTo,
  getContainer,
  getFile,
  getKey,
  isFunction,
} from "../compiler/trees.js";
import { isDeclarationFile, isOwnCode } from "../projects/source-files.js";
import { believe, traceTaker } from "./callers.js";
import { traceMergedOver } from "./calls.js";
import { traceFills } from "./fills.js";
import { isNullableField, readsAssertedField } from "./library-doubts.js";
import { FLOW } from "./search.js";
import { traceStaleNarrowing } from "./stale-narrowing.js";
import { traceFedThrough, traceStoredThrough } from "./stores.js";
import { tracePredicate } from "./unchecked.js";
import { findUses, isMember } from "./uses.js";
import {
  ABSENT,
  assumePresent,
  CAST,
  CONTENTS,
  CUT,
  extendPath,
  follow,
  followValue,
  getPathsBelow,
  keepTaints,
  NULL,
  OPEN,
  type Path,
  RESULT,
  SOME_KEY,
  type Step,
  taintIfWhole,
  UNKNOWN,
} from "./work-items.js";

function getUses(declaration: CompilerNode, enums: Enums): readonly CompilerNode[] {
  const { SyntaxKind } = enums;
  const name = declaration.name?.text ?? "";
  const variables: number[] = [
    SyntaxKind.VariableDeclaration,
    SyntaxKind.BindingElement,
    SyntaxKind.Parameter,
  ];
  return variables.includes(declaration.kind)
    ? findMentionsIn(getContainer(declaration, enums), name, enums)
    : getUsesOfProperty(declaration, name, enums);
}

function getUsesOfProperty(
  near: CompilerNode,
  name: string,
  enums: Enums,
): readonly CompilerNode[] {
  const file = getFile(near);
  return isDeclarationFile(file.fileName) ? [] : findMentionsIn(file, `.${name}`, enums);
}

/** What the file around a node writes under a property's name, to any object that could be this one. */
export function traceStoresUnder(
  compiler: Compiler,
  near: CompilerNode,
  name: string,
  path: Path,
): Step[] {
  const kindsAt = (node: CompilerNode): string[] =>
    getFactsAt(compiler, node)
      .members.map(({ kind }) => (kind === "false" ? "true" : kind))
      .filter((kind) => kind !== "null" && kind !== "undefined");
  const mayBeSame = (use: CompilerNode): boolean => {
    // In a template, every name has a `.value`.
    const unwrapped = getUnwrappedName(use, compiler.enums);
    if (unwrapped) return unwrapped.text === near.expression?.text;
    const [own, other] = [kindsAt(near), kindsAt(use)];
    const isOpen = (kinds: string[]): boolean =>
      kinds.length === 0 || kinds.includes("opaque") || kinds.includes("generic");
    return isOpen(own) || isOpen(other) || own.some((kind) => other.includes(kind));
  };
  const showsUndefined = (node: CompilerNode): boolean =>
    getKindsAt(compiler, node).includes("undefined");
  return getUsesOfProperty(near, name, compiler.enums).flatMap((use) => {
    // Seen as a type in which the property is optional, the same object takes `undefined`.
    const written = findWriteTo(use, compiler.enums)?.value;
    const isWider = written !== undefined && showsUndefined(written) && !showsUndefined(near);
    const steps = [
      ...(isWider ? taintIfWhole(path) : []),
      ...traceStoredThrough(compiler, use, path),
    ];
    return steps.length > 0 && mayBeSame(use) ? steps : [];
  });
}

/** What is put into a variable or property after its declaration. */
export function traceStores(compiler: Compiler, declaration: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const own = getUses(declaration, enums).flatMap((use) => traceStoredThrough(compiler, use, path));
  if (isMember(declaration, enums)) return [...own, ...traceFills(compiler, declaration, path)];
  const { fileName } = getFile(declaration);
  const isShared =
    !getContainer(declaration, enums).parent &&
    isOwnCode(fileName) &&
    path.length > 0 &&
    path[0] !== RESULT;
  if (!isShared) return own;
  const { nodes, isComplete } = findUses(compiler, declaration);
  const elsewhere = nodes.filter((it) => getFile(it).fileName !== fileName);
  return [
    ...own,
    ...(isComplete ? [] : [CUT]),
    ...believe(elsewhere.flatMap((use) => traceStoredThrough(compiler, use, path))),
  ];
}

/** What a setter or a `resolve` is called with. */
export function traceFeeds(compiler: Compiler, declaration: CompilerNode): Step[] {
  return getUses(declaration, compiler.enums).flatMap((use) => traceFedThrough(compiler, use));
}

/** What a function can give beyond what it is seen to return. */
export function traceResults(compiler: Compiler, fn: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  return getPathsBelow(path, RESULT).flatMap((rest) => [
    // As `filter` gives what its callback says that the elements are.
    ...(rest[0] === CONTENTS ? tracePredicate(compiler, fn) : []),
    // A key that is missing or cast can match no case, and then the function returns nothing.
    ...(rest.length === 0 ? findLastSwitchKeys(fn, enums) : []).flatMap((key) =>
      keepTaints(ABSENT, followValue(key, [])),
    ),
  ]);
}

function traceElement(compiler: Compiler, element: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const pattern = element.parent ?? element;
  const siblings = [...(pattern.elements ?? [])];
  const isList = pattern.kind === enums.SyntaxKind.ArrayBindingPattern;
  // In `const [on, setOn] = useState()`, what the setter gets comes out of the other.
  const isSetter = ({ propertyName, name }: CompilerNode): boolean =>
    isList || /^(?:set(?![a-z])|resolve$)/.test((propertyName ?? name)?.text ?? "");
  const fed = siblings
    .filter((it) => it !== element && isSetter(it))
    .flatMap((it) => follow("feeds", it, []));
  if (element.dotDotDotToken) return fed;
  const key = isList ? String(siblings.indexOf(element)) : getKey(element, enums);
  const steps = [
    ...(readsAssertedField(compiler, element) ? [CAST] : []),
    ...traceStaleNarrowing(compiler, element, path),
    ...getReferents(compiler, element).flatMap((symbol) =>
      symbol
        ? compiler.declarationsOf(symbol).flatMap((it) => follow("declaration", it, path))
        : taintIfWhole(path),
    ),
    ...(isList || key === undefined ? [] : traceStoresUnder(compiler, element, key, path)),
    ...fed,
  ];
  return element.initializer ? assumePresent(path, steps) : steps;
}

function isAmbient(node: CompilerNode | undefined, enums: Enums): boolean {
  if (!node) return false;
  return hasModifier(node, enums.SyntaxKind.DeclareKeyword) || isAmbient(node.parent, enums);
}

function traceVariable({ enums }: Compiler, variable: CompilerNode, path: Path): Step[] {
  const { SyntaxKind, NodeFlags } = enums;
  const loop = variable.parent?.parent;
  if (loop?.kind === SyntaxKind.ForOfStatement) return followValue(loop.expression, [CONTENTS]);
  const flags = variable.parent?.flags ?? 0;
  const startsFilled = flags & NodeFlags.Const || (flags & NodeFlags.Let && variable.initializer);
  // In Svelte, `export let` declares a prop, whose default does not come back for a later `undefined`.
  if (isWrittenAfter(variable, /\bexport\s+let\s+$/))
    return isCustomElement(variable) ? [CAST] : taintIfWhole(path);
  return startsFilled || isAmbient(variable, enums) ? [] : taintIfWhole(path);
}

function traceField(compiler: Compiler, field: CompilerNode, path: Path): Step[] {
  const { SyntaxKind } = compiler.enums;
  const token = field.exclamationToken ?? field.postfixToken;
  const mayBeUnset =
    token?.kind === SyntaxKind.ExclamationToken ||
    hasModifier(field, SyntaxKind.StaticKeyword) ||
    hasModifier(field, SyntaxKind.DeclareKeyword) ||
    !compiler.strictPropertyInitialization;
  return [
    ...(mayBeUnset && !field.initializer ? taintIfWhole(path) : []),
    ...(path.length === 0 && isNullableField(field) ? [NULL] : []),
  ];
}

/** A class, and those of its bases whose code can be seen. */
function withBases(compiler: Compiler, owner: CompilerNode): CompilerNode[] {
  const bases = owner.heritageClauses?.length
    ? compiler.basesOf(compiler.checker.getTypeAtLocation(owner))
    : [];
  const declarations = bases
    .flatMap((it) => it.getSymbol() ?? [])
    .flatMap((it) => compiler.declarationsOf(it))
    .filter((it) => it !== owner && !isDeclarationFile(getFile(it).fileName));
  return [owner, ...declarations.flatMap((it) => withBases(compiler, it))];
}

/** What reaches a member through `this`: by `Object.assign(this, row)`, a merging method or a base class. */
function traceStoresThroughThis(
  compiler: Compiler,
  member: CompilerNode,
  owner: CompilerNode,
  path: Path,
): Step[] {
  const { enums } = compiler;
  const name = member.name?.text ?? SOME_KEY;
  return withBases(compiler, owner)
    .flatMap((it) => findMentionsIn(it, "this", enums))
    .flatMap((self) => {
      const access = self.parent;
      if (access?.kind !== enums.SyntaxKind.PropertyAccessExpression || access.name?.text === name)
        return traceStoredThrough(compiler, self, extendPath(name, path));
      const call = access.parent?.expression === access ? access.parent : undefined;
      const method = call?.arguments?.length ? getCalledFunction(compiler, call) : undefined;
      return method ? traceMergedOver(method, enums) : [];
    });
}

/** What must be feared of a declaration, beyond its exact steps. One with no code behind it is believed. */
function traceDoubts(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const { SyntaxKind } = enums;
  const { initializer, parent = node, name } = node;
  const stored = name?.text === undefined ? [] : follow("stores", node, path);
  switch (node.kind) {
    case SyntaxKind.VariableDeclaration: {
      // An object that is made here can be filled under any name that it comes to have.
      const isMade =
        path.length > 0 && (initializer?.elements ?? initializer?.properties) !== undefined;
      return [...(isMade ? [OPEN] : []), ...stored, ...traceVariable(compiler, node, path)];
    }
    case SyntaxKind.BindingElement:
      return [...stored, ...traceElement(compiler, node, path)];
    case SyntaxKind.Parameter: {
      const owner =
        parent.kind === SyntaxKind.Constructor && node.modifiers ? parent.parent : undefined;
      const asField = owner
        ? [
            ...traceStoresUnder(compiler, node, name?.text ?? "", path),
            ...traceStoresThroughThis(compiler, node, owner, path),
          ]
        : [];
      return [...stored, ...asField, ...traceTaker(compiler, node)];
    }
    case SyntaxKind.PropertyDeclaration:
      return [
        OPEN,
        ...stored,
        ...traceField(compiler, node, path),
        ...traceStoresThroughThis(compiler, node, parent, path),
      ];
    case SyntaxKind.PropertyAssignment:
    case SyntaxKind.PropertySignature:
    case SyntaxKind.ShorthandPropertyAssignment:
      return stored;
    case SyntaxKind.MethodSignature:
      return traceFills(compiler, node, path);
    case SyntaxKind.GetAccessor:
      return [
        OPEN,
        ...traceResults(compiler, node, extendPath(RESULT, path)),
        ...traceFills(compiler, node, path),
      ];
    // In JavaScript, an assignment declares a property.
    case SyntaxKind.BinaryExpression:
      return followValue(node.right, path);
    case SyntaxKind.PropertyAccessExpression:
      return traceStoredThrough(compiler, node, path);
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.EnumDeclaration:
    case SyntaxKind.EnumMember:
    case SyntaxKind.InterfaceDeclaration:
    case SyntaxKind.JSDocPropertyTag:
    case SyntaxKind.ExportAssignment:
    case SyntaxKind.ModuleDeclaration:
    case SyntaxKind.SourceFile:
    case SyntaxKind.TypeAliasDeclaration:
      return [];
    // A subclass may override it.
    case SyntaxKind.MethodDeclaration:
      return [
        OPEN,
        ...traceResults(compiler, node, path),
        ...(parent.members ? traceFills(compiler, node, path) : []),
      ];
    default:
      return isFunction(node, enums) ? traceResults(compiler, node, path) : [UNKNOWN];
  }
}

export function traceDeclaration(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const exact = FLOW.declaration(compiler, node, path).flatMap((it) =>
    typeof it !== "number" && it.role === "callers" ? believe([it]) : it,
  );
  return [...traceDoubts(compiler, node, path), ...exact];
}
