import type { Compiler, CompilerNode, CompilerSourceFile, Enums } from "../../compiler/compiler.js";
import { documentsDefault, hasSchemaDefault } from "../../compiler/default-phrases.js";
import { propertiesNamed, referentsOf } from "../../compiler/symbols.js";
import { cluesOf } from "../../compiler/text-index.js";
import { commentsOf, positionOf, textOf } from "../../compiler/text.js";
import {
  fileOf,
  isAccess,
  isFunction,
  keyOf,
  mentionOf,
  mentionsIn,
  nodesAround,
  unwrapped,
  wrapped,
  writeTo,
} from "../../compiler/trees.js";
import { readingOfUse } from "../../compiler/uses.js";
import type { Evidence } from "../../model/facts.js";
import { isDeclarationFile } from "../../projects/source-files.js";
import { cached, memoize } from "../../util/memo.js";
import { type DeclaredFlag, flagAt } from "./declarations.js";
import { readingOf } from "./readings.js";

function isTrue(node: CompilerNode | undefined, enums: Enums): boolean {
  return node !== undefined && unwrapped(node, enums).kind === enums.SyntaxKind.TrueKeyword;
}

/** What a variable or an object's property starts as is no default. */
function declaresTrue({ kind, initializer }: CompilerNode, enums: Enums): boolean {
  const { BindingElement, Parameter, PropertyDeclaration } = enums.SyntaxKind;
  const takesDefault: number[] = [BindingElement, Parameter, PropertyDeclaration];
  return takesDefault.includes(kind) && isTrue(initializer, enums);
}

function evidenceInDeclaration(declaration: CompilerNode, enums: Enums): Evidence | undefined {
  const { SyntaxKind } = enums;
  const { kind, initializer, modifiers = [] } = declaration;
  const position = positionOf(declaration.name ?? declaration);
  if (documentsDefault(commentsOf(declaration, enums), true)) {
    return { kind: "comment", position };
  }
  const isSchema =
    kind === SyntaxKind.PropertyAssignment && initializer?.kind === SyntaxKind.CallExpression;
  const hasDefault =
    declaresTrue(declaration, enums) ||
    [...(isSchema ? [initializer] : []), ...modifiers].some((it) => hasSchemaDefault(textOf(it)));
  return hasDefault ? { kind: "declaration", position } : undefined;
}

function belongsTo(compiler: Compiler, node: CompilerNode, flag: DeclaredFlag): boolean {
  return flagAt(compiler, node)?.declarations.some((it) => flag.declarations.includes(it)) ?? false;
}

/** `?? true`, `!== false` and `= true`. A `=== false` may only be picking out one state. */
function isDefaultToOn(use: CompilerNode, enums: Enums): boolean {
  const { SyntaxKind } = enums;
  const others: number[] = [
    SyntaxKind.EqualsEqualsEqualsToken,
    SyntaxKind.EqualsEqualsToken,
    SyntaxKind.BarBarToken,
    SyntaxKind.BarBarEqualsToken,
  ];
  const operator = wrapped(use, enums).parent?.operatorToken?.kind ?? 0;
  return readingOfUse(use, enums) === "on" && !others.includes(operator);
}

/** `shared ? x !== false : x === true` knows that the default depends on the place. */
function isReadBothWays(use: CompilerNode, name: string, enums: Enums): boolean {
  let whole = use;
  const isPart = ({ left, whenTrue, operand, kind }: CompilerNode): boolean =>
    (left ?? whenTrue ?? operand) !== undefined ||
    kind === enums.SyntaxKind.ParenthesizedExpression;
  while (whole.parent && isPart(whole.parent)) whole = whole.parent;
  const readings = usesIn(whole, name, enums).map((it) => readingOfUse(it, enums));
  return whole !== use && readings.includes("on") && readings.includes("off");
}

function formsOfUse(name: string): string[] {
  return [`.${name}`, name, `{${name}}`];
}

function usesIn(scope: CompilerNode, name: string, enums: Enums): CompilerNode[] {
  return formsOfUse(name)
    .flatMap((it) => mentionsIn(scope, it, enums))
    .sort((a, b) => a.pos - b.pos);
}

// Against this many in one file, it is the read as on that is the odd one.
const SETTLED_HABIT = 4;

function isOutvoted(compiler: Compiler, read: CompilerNode, flag: DeclaredFlag): boolean {
  const asOff = usesIn(fileOf(read), flag.name, compiler.enums).filter(
    (it) => readingOfUse(it, compiler.enums) === "off",
  );
  return (
    asOff.length >= SETTLED_HABIT &&
    asOff.filter((it) => belongsTo(compiler, it, flag)).length >= SETTLED_HABIT
  );
}

function readersOf(compiler: Compiler, name: string): CompilerSourceFile[] {
  return (cluesOf(compiler).readers.get(name) ?? []).flatMap((it) => compiler.sourceFile(it) ?? []);
}

/** The places in the project that give a default of `true` to anything of one name. */
interface Defaults {
  readonly reads: readonly CompilerNode[];
  readonly isDeclared: boolean;
}

const defaultsByName = memoize<Compiler, [], Map<string, Defaults>>(() => new Map());

function defaultsNamed(compiler: Compiler, name: string): Defaults {
  const { enums } = compiler;
  return cached(defaultsByName(compiler), name, () => {
    const nodes = readersOf(compiler, name).flatMap((file) => nodesAround(file, name));
    const forms: (string | undefined)[] = formsOfUse(name);
    return {
      reads: nodes.filter((it) => forms.includes(mentionOf(it, enums)) && isDefaultToOn(it, enums)),
      isDeclared: nodes.some((it) => it.name?.text === name && declaresTrue(it, enums)),
    };
  });
}

/** Asks no types. The text alone cannot tell a default from an assignment such as `done = true`. */
export function mayHaveDefault(compiler: Compiler, name: string): boolean {
  if (cluesOf(compiler).declared.has(name)) return true;
  const { reads, isDeclared } = defaultsNamed(compiler, name);
  return isDeclared || reads.length > 0;
}

function evidenceInReads(compiler: Compiler, flag: DeclaredFlag): Evidence | undefined {
  const { enums } = compiler;
  const isEvidence = (use: CompilerNode): boolean => {
    if (!belongsTo(compiler, use, flag)) return false;
    const kinds = flagAt(compiler, use)?.type.members.map(({ kind }) => kind) ?? [];
    // In `row?.enabled ?? true`, the default may be for a missing row.
    const isAboutFlag =
      kinds.includes("undefined") ||
      (kinds.includes("null") && !(use.flags & enums.NodeFlags.OptionalChain));
    return (
      isAboutFlag && readingOf(compiler, use) === "on" && !isReadBothWays(use, flag.name, enums)
    );
  };
  const use = defaultsNamed(compiler, flag.name).reads.find(isEvidence);
  return use && { kind: "read", position: positionOf(use) };
}

/** Whether a value that is stored has had its default filled in. */
function carriesDefault(compiler: Compiler, stored: CompilerNode, name: string): boolean {
  const { enums } = compiler;
  const value = unwrapped(stored, enums);
  if (value.left) return isDefaultToOn(value.left, enums);
  if (isTrue(value, enums)) {
    let guard = value.parent;
    while (guard && !guard.thenStatement && !isFunction(guard, enums)) guard = guard.parent;
    const question = guard?.thenStatement && guard.expression ? textOf(guard.expression) : "";
    const isFill =
      value.parent?.operatorToken?.kind === enums.SyntaxKind.QuestionQuestionEqualsToken;
    return isFill || (question.includes(name) && /\b(?:undefined|null)\b/.test(question));
  }
  return (
    value.kind === enums.SyntaxKind.Identifier &&
    referentsOf(compiler, value)
      .flatMap((symbol) => (symbol ? compiler.declarationsOf(symbol) : []))
      .some(
        ({ initializer }) =>
          initializer &&
          (isTrue(initializer, enums) ||
            (initializer.left && isDefaultToOn(initializer.left, enums))),
      )
  );
}

function appliesDefault(compiler: Compiler, file: CompilerNode, flag: DeclaredFlag): boolean {
  const { checker, enums } = compiler;
  const { name, declarations } = flag;
  const isAssigned = mentionsIn(file, `.${name}`, enums).some((use) => {
    const write = writeTo(use, enums);
    return write && carriesDefault(compiler, write.value, name) && belongsTo(compiler, use, flag);
  });
  return (
    isAssigned ||
    mentionsIn(file, `${name}:`, enums).some(({ initializer, name: key, parent }) => {
      const isBraced = initializer?.kind === enums.SyntaxKind.JsxExpression;
      const value = isBraced ? initializer.expression : (initializer ?? key);
      const type =
        value &&
        parent &&
        carriesDefault(compiler, value, name) &&
        checker.getContextualType(parent);
      const properties = type ? propertiesNamed(compiler, type, name) : [];
      return properties.some(
        (it) => it && compiler.declarationsOf(it).some((own) => declarations.includes(own)),
      );
    })
  );
}

function evidenceOf(compiler: Compiler, flag: DeclaredFlag): Evidence | undefined {
  const { enums } = compiler;
  const { declarations } = flag;
  if (declarations.some((it) => documentsDefault(commentsOf(it, enums), false))) return undefined;
  const evidence =
    declarations.map((it) => evidenceInDeclaration(it, enums)).find((it) => it !== undefined) ??
    evidenceInReads(compiler, flag);
  const writers = new Set([
    ...declarations.map(fileOf).filter(({ fileName }) => !isDeclarationFile(fileName)),
    ...(evidence ? readersOf(compiler, flag.name) : []),
  ]);
  return evidence && ![...writers].some((file) => appliesDefault(compiler, file, flag))
    ? evidence
    : undefined;
}

/** `const options = { grid: true, ...given }`: the owner of this read was built over the defaults. */
function isBuiltOverDefaults(compiler: Compiler, read: CompilerNode, name: string): boolean {
  const { enums } = compiler;
  if (!mentionsIn(fileOf(read), `${name}:`, enums).some((it) => isTrue(it.initializer, enums)))
    return false;
  const declarationsAt = (node: CompilerNode): readonly CompilerNode[] =>
    referentsOf(compiler, node).flatMap((symbol) =>
      symbol ? compiler.declarationsOf(symbol) : [],
    );
  const isMerged = (outer: CompilerNode | undefined, depth: number): boolean => {
    const node = outer && unwrapped(outer, enums);
    if (!node || depth > 3) return false;
    if (node.properties)
      return [...node.properties].some(({ kind }) => kind === enums.SyntaxKind.SpreadAssignment);
    if (node.arguments) return /assign|defaults|merge/i.test(textOf(node.expression ?? node));
    const writes = isAccess(node, enums)
      ? mentionsIn(fileOf(read), `.${keyOf(node, enums) ?? ""}`, enums)
      : [];
    return [
      ...declarationsAt(node).map(
        (it) => (it.kind === enums.SyntaxKind.BindingElement ? it.parent?.parent : it)?.initializer,
      ),
      ...writes.map((it) => writeTo(it, enums)?.value),
    ].some((value) => isMerged(value, depth + 1));
  };
  const node = unwrapped(read, enums);
  return isMerged(isAccess(node, enums) ? node.expression : node, 0);
}

const verdictsOf = memoize<Compiler, [], Map<CompilerNode | undefined, Evidence | undefined>>(
  () => new Map(),
);

/** What shows that the flag behind a read is on when it is absent. */
export function evidenceAt(compiler: Compiler, read: CompilerNode): Evidence | undefined {
  const flag = flagAt(compiler, read);
  // In `owner?.flag`, only the owner may be absent.
  if (!flag) return undefined;
  if (!flag.type.members.some(({ kind }) => kind === "null" || kind === "undefined"))
    return undefined;
  const evidence = cached(verdictsOf(compiler), flag.declarations[0], () =>
    evidenceOf(compiler, flag),
  );
  if (!evidence || isReadBothWays(read, flag.name, compiler.enums)) return undefined;
  if (evidence.kind === "read" && isOutvoted(compiler, read, flag)) return undefined;
  return isBuiltOverDefaults(compiler, read, flag.name) ? undefined : evidence;
}
