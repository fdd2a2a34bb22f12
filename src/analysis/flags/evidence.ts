import type { Compiler, CompilerNode, CompilerSourceFile, Enums } from "../../compiler/compiler.js";
import { documentsDefault, hasSchemaDefault } from "../../compiler/default-phrases.js";
import { getKindsAt } from "../../compiler/describe.js";
import { buildWordPattern, findFilesWith, MOST_FILES } from "../../compiler/mentions.js";
import { findProperties, getDeclarations } from "../../compiler/symbols.js";
import { getTextIndex } from "../../compiler/text-index.js";
import { getComments, getPosition, getText } from "../../compiler/text.js";
import {
  climbWrappers,
  findMentionsIn,
  findWriteTo,
  getFile,
  getKey,
  isAccess,
  isFunction,
  skipWrappers,
} from "../../compiler/trees.js";
import { getReadingOfUse } from "../../compiler/uses.js";
import type { Evidence, Flag } from "../../model/facts.js";
import { isDeclarationFile } from "../../projects/source-files.js";
import { isSpread } from "../../provenance/flow.js";
import { isOpenParameter, type Place, sourcesOf } from "../../provenance/search.js";
import { cached, memoize } from "../../util/memo.js";
import { type DeclaredFlag, describeField, getFlagAt } from "./declarations.js";
import { getReading } from "./readings.js";
import { isColumn } from "./tables.js";

function isTrue(node: CompilerNode | undefined, enums: Enums): boolean {
  return node !== undefined && skipWrappers(node, enums).kind === enums.SyntaxKind.TrueKeyword;
}

function getEvidenceInDeclaration(
  compiler: Compiler,
  declaration: CompilerNode,
  value: boolean,
): Evidence | undefined {
  const { enums } = compiler;
  const { BindingElement, CallExpression, Parameter, PropertyAssignment, PropertyDeclaration } =
    enums.SyntaxKind;
  const { kind, initializer, modifiers = [], name = declaration } = declaration;
  const position = getPosition(name);
  if (documentsDefault(getComments(declaration, enums), value))
    return { kind: "comment", position };
  // What a variable or an object's property starts as is no default.
  const takesDefault: number[] = [BindingElement, Parameter, PropertyDeclaration];
  const isSchema = kind === PropertyAssignment && initializer?.kind === CallExpression;
  const isDecorated = [...modifiers].some((it) => hasSchemaDefault(getText(it), value));
  const hasDefault =
    (initializer &&
      takesDefault.includes(kind) &&
      getText(skipWrappers(initializer, enums)) === String(value)) ||
    (isSchema && hasSchemaDefault(getText(initializer), value)) ||
    // A column that is never absent is so only in a part of its row, which has not been stored yet.
    (isDecorated && getKindsAt(compiler, name).some((it) => it === "null" || it === "undefined"));
  return hasDefault ? { kind: "declaration", position } : undefined;
}

function findDeclaredEvidence(
  compiler: Compiler,
  { declarations }: DeclaredFlag,
  value: boolean,
): Evidence | undefined {
  return declarations
    .map((it) => getEvidenceInDeclaration(compiler, it, value))
    .find((it) => it !== undefined);
}

function belongsTo(compiler: Compiler, node: CompilerNode, flag: DeclaredFlag): boolean {
  return (
    getFlagAt(compiler, node)?.declarations.some((it) => flag.declarations.includes(it)) ?? false
  );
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
  const operator = climbWrappers(use, enums).parent?.operatorToken?.kind ?? 0;
  return getReadingOfUse(use, enums) === "on" && !others.includes(operator);
}

/** `shared ? x !== false : x === true` knows that the default depends on the place. */
function isReadBothWays(use: CompilerNode, name: string, enums: Enums): boolean {
  let whole = use;
  const isPart = ({ left, whenTrue, operand, kind }: CompilerNode): boolean =>
    (left ?? whenTrue ?? operand) !== undefined ||
    kind === enums.SyntaxKind.ParenthesizedExpression;
  while (whole.parent && isPart(whole.parent)) whole = whole.parent;
  const readings = findUsesIn(whole, name, enums).map((it) => getReadingOfUse(it, enums));
  return whole !== use && readings.includes("on") && readings.includes("off");
}

function findUsesIn(scope: CompilerNode, name: string, enums: Enums): CompilerNode[] {
  return [`.${name}`, name, `{${name}}`]
    .flatMap((it) => findMentionsIn(scope, it, enums))
    .sort((a, b) => a.pos - b.pos);
}

/** What can follow a name that is read, and not only declared or handed on. */
const IS_DECIDED_ON = String.raw`\s*(?:[)&|!=;,}"]|\?[^:.]|$)`;

/** Two or more reads as off, which are also the most, make the read as on the odd one. */
function isOutvoted(compiler: Compiler, flag: DeclaredFlag): boolean {
  const { enums } = compiler;
  const files = findFilesWith(compiler, buildWordPattern(flag.name, "", IS_DECIDED_ON));
  if (files.length > MOST_FILES) return true;
  const readings = files
    .flatMap((it) => compiler.sourceFile(it) ?? [])
    .flatMap((it) => findUsesIn(it, flag.name, enums))
    .filter((it) => getReadingOfUse(it, enums) !== undefined && belongsTo(compiler, it, flag))
    .map((it) => getReading(compiler, it));
  const count = (reading: string): number => readings.filter((it) => it === reading).length;
  return count("off") >= 2 && count("off") > count("on");
}

function getReaders(compiler: Compiler, name: string): CompilerSourceFile[] {
  return (getTextIndex(compiler).readers.get(name) ?? []).flatMap(
    (it) => compiler.sourceFile(it) ?? [],
  );
}

/** False where no text in the project could give a default to a flag of this name. */
export function mayHaveDefault(compiler: Compiler, name: string): boolean {
  return getTextIndex(compiler).hinted.has(name);
}

function getEvidenceInReads(compiler: Compiler, flag: DeclaredFlag): Evidence | undefined {
  const { enums } = compiler;
  const isEvidence = (use: CompilerNode): boolean => {
    if (!belongsTo(compiler, use, flag)) return false;
    const kinds = getFlagAt(compiler, use)?.type.members.map(({ kind }) => kind) ?? [];
    const canBeAbsent = kinds.includes("undefined") || kinds.includes("null");
    return (
      canBeAbsent && getReading(compiler, use) === "on" && !isReadBothWays(use, flag.name, enums)
    );
  };
  const use = getReaders(compiler, flag.name)
    .flatMap((file) => findUsesIn(file, flag.name, enums))
    .find((it) => isDefaultToOn(it, enums) && isEvidence(it));
  return use && !isOutvoted(compiler, flag)
    ? { kind: "read", position: getPosition(use) }
    : undefined;
}

/** Whether a value that is stored has had its default filled in. */
function carriesDefault(compiler: Compiler, stored: CompilerNode, name: string): boolean {
  const { enums } = compiler;
  const value = skipWrappers(stored, enums);
  if (value.left) return isDefaultToOn(value.left, enums);
  if (isTrue(value, enums)) {
    let guard = value.parent;
    while (guard && !guard.thenStatement && !isFunction(guard, enums)) guard = guard.parent;
    const question = guard?.thenStatement && guard.expression ? getText(guard.expression) : "";
    const isFill =
      value.parent?.operatorToken?.kind === enums.SyntaxKind.QuestionQuestionEqualsToken;
    return isFill || (question.includes(name) && /\b(?:undefined|null)\b/.test(question));
  }
  const isFilled = ({ node, role, from }: Place): boolean =>
    role === "value" &&
    (node.left
      ? isDefaultToOn(node.left, enums)
      : from?.role === "declaration" && isTrue(node, enums));
  return (
    value.kind === enums.SyntaxKind.Identifier &&
    sourcesOf(
      compiler,
      { node: value },
      (it) => it.path.length > 0 || it.node.left !== undefined || isOpenParameter(compiler, it),
    ).sources.some(isFilled)
  );
}

function appliesDefault(compiler: Compiler, file: CompilerNode, flag: DeclaredFlag): boolean {
  const { checker, enums } = compiler;
  const { name, declarations } = flag;
  const isAssigned = findMentionsIn(file, `.${name}`, enums).some((use) => {
    const write = findWriteTo(use, enums);
    return write && carriesDefault(compiler, write.value, name) && belongsTo(compiler, use, flag);
  });
  return (
    isAssigned ||
    findMentionsIn(file, `${name}:`, enums).some(({ initializer, name: key, parent }) => {
      const isBraced = initializer?.kind === enums.SyntaxKind.JsxExpression;
      const value = isBraced ? initializer.expression : (initializer ?? key);
      const type =
        value &&
        parent &&
        carriesDefault(compiler, value, name) &&
        checker.getContextualType(parent);
      const properties = type ? findProperties(compiler, type, name) : [];
      return getDeclarations(compiler, properties).some((it) => declarations.includes(it));
    })
  );
}

function findEvidenceForOn(compiler: Compiler, flag: DeclaredFlag): Evidence | undefined {
  if (findDeclaredEvidence(compiler, flag, false)) return undefined;
  return findDeclaredEvidence(compiler, flag, true) ?? getEvidenceInReads(compiler, flag);
}

function findEvidence(compiler: Compiler, flag: DeclaredFlag): Evidence | undefined {
  const { declarations } = flag;
  const evidence = findEvidenceForOn(compiler, flag);
  const writers = new Set([
    ...declarations.map(getFile).filter(({ fileName }) => !isDeclarationFile(fileName)),
    ...(evidence ? getReaders(compiler, flag.name) : []),
  ]);
  return evidence && ![...writers].some((file) => appliesDefault(compiler, file, flag))
    ? evidence
    : undefined;
}

/** `const options = { grid: true, ...given }`: the owner of this read was built over the defaults. */
function isBuiltOverDefaults(compiler: Compiler, read: CompilerNode, name: string): boolean {
  const { enums } = compiler;
  if (!findMentionsIn(getFile(read), `${name}:`, enums).some((it) => isTrue(it.initializer, enums)))
    return false;
  const isMerged = ({ node, path }: Place): boolean =>
    path.length === 0 &&
    (node.arguments
      ? /assign|defaults|merge/i.test(getText(node.expression ?? node))
      : [...(node.properties ?? [])].some((it) => isSpread(it, enums)));
  const access = skipWrappers(read, enums);
  const owner = (isAccess(access, enums) ? access.expression : undefined) ?? access;
  // A field is set in one method and read in another.
  const stored = isAccess(owner, enums)
    ? findMentionsIn(getFile(read), `.${getKey(owner, enums) ?? ""}`, enums).flatMap(
        (it) => findWriteTo(it, enums)?.value ?? [],
      )
    : [];
  const isWhole = (place: Place): boolean =>
    isMerged({ ...place, path: place.path.slice(owner === access ? 1 : 0) });
  return [owner, ...stored].some((node) =>
    sourcesOf(
      compiler,
      { node },
      (it) => isWhole(it) || isOpenParameter(compiler, it),
    ).sources.some(isWhole),
  );
}

const getVerdictCache = memoize<Compiler, [], Map<CompilerNode | undefined, Evidence | undefined>>(
  () => new Map(),
);

/** What shows that the flag behind a read is on when it is absent. */
export function getEvidenceAt(compiler: Compiler, read: CompilerNode): Evidence | undefined {
  const flag = getFlagAt(compiler, read);
  // In `owner?.flag`, only the owner may be absent.
  if (!flag) return undefined;
  if (!flag.type.members.some(({ kind }) => kind === "null" || kind === "undefined"))
    return undefined;
  // The `undefined` of a NOT NULL column stands for a missing row.
  const isNullable = flag.type.members.some(({ kind }) => kind === "null");
  if (!isNullable && flag.declarations.some((it) => isColumn(compiler, it))) return undefined;
  const evidence = cached(getVerdictCache(compiler), flag.declarations[0], () =>
    findEvidence(compiler, flag),
  );
  if (!evidence || isReadBothWays(read, flag.name, compiler.enums)) return undefined;
  return isBuiltOverDefaults(compiler, read, flag.name) ? undefined : evidence;
}

/** What declares a flag to be off, where a read says `?? true` or `!== false`. */
export function getOffEvidenceAt(compiler: Compiler, read: CompilerNode): Evidence | undefined {
  // A wrapper that sets another default has made a choice, and a column's `undefined` is a missing row.
  const isFallback = climbWrappers(read, compiler.enums).parent?.operatorToken !== undefined;
  const flag =
    isFallback && isDefaultToOn(read, compiler.enums) ? getFlagAt(compiler, read) : undefined;
  const isAbsent = flag?.type.members.some(
    ({ kind }) =>
      kind === "null" || (kind === "undefined" && !flag.declarations.some((it) => it.initializer)),
  );
  return flag && isAbsent === true && !isReadBothWays(read, flag.name, compiler.enums)
    ? findDeclaredEvidence(compiler, flag, false)
    : undefined;
}

/** The flag that a property or an attribute gives a value to. */
export function describePlace(
  compiler: Compiler,
  value: CompilerNode,
): { flag: Flag; evidence: Evidence | undefined } | undefined {
  const { checker, enums } = compiler;
  let entry = climbWrappers(value, enums).parent;
  if (entry?.kind === enums.SyntaxKind.JsxExpression) entry = entry.parent;
  const object = entry?.parent && checker.getContextualType(entry.parent);
  const symbols = object ? findProperties(compiler, object, entry?.name?.text ?? "") : [];
  const declarations = getDeclarations(compiler, symbols).filter((it) => it !== entry);
  const [first] = declarations;
  if (!first) return undefined;
  const flag = { ...describeField(compiler, first), declarations };
  return {
    flag,
    evidence: findEvidenceForOn(compiler, flag),
  };
}
