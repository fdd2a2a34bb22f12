import type { TSESTree } from "@typescript-eslint/utils";
import fs from "node:fs";
import path from "node:path";
import { type Edit, insertAt } from "../../fixes/rewriter.js";
import { getStyle, quote } from "../../fixes/style.js";
import type { SentinelSetting } from "../../model/settings.js";
import { isSamePath } from "../../projects/paths.js";
import { SOURCE_EXTENSION } from "../../projects/source-files.js";
import { closest, getFinalName, isNamed, isSymbolCall, type Node } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import type { LintedFile } from "../core/file.js";

/** A sentinel's name, and the edits that bring it into the file if it is not there yet. */
export interface Sentinel {
  readonly name: string;
  readonly edits: readonly Edit[];
  /** It has its value wherever the code that uses it can run, even in an import cycle. */
  readonly isReady: boolean;
}

const DEFAULT_NAME = "UNSET";
const LICENCE =
  /^!|^[\s*]*(?:copyright\b|©|\(c\)|licensed\b|MIT licen|SPDX-)|@(?:copyright|license)\b/im;
const PRAGMA =
  /^\/\s*<|@(?:file|flow|jsx|module|packageDocumentation|ts-(?:no)?check|\w+-environment)|^\s*eslint(?:-disable)?\s/;

// It applies to the next line of code, past any blank lines.
const SUPPRESSION = /@ts-(?:expect-error|ignore)/;

function isPreamble(statement: Node): boolean {
  return (
    statement.type === "ImportDeclaration" ||
    statement.type === "TSImportEqualsDeclaration" ||
    (statement.type === "ExpressionStatement" && typeof statement.directive === "string")
  );
}

/** Where a statement begins, counting the comments that belong to it and not to the file. */
function findStartWithComments(source: Source, statement: Node): number {
  const { text } = source.code;
  // The decorators of an exported class stand outside its statement.
  const { declaration } = statement as { declaration?: { decorators?: Node[] } | null };
  const [decorator] = declaration?.decorators ?? [];
  const first = decorator && decorator.range[0] < statement.range[0] ? decorator : statement;
  let start = first.range[0];
  const comments = source.code.getCommentsBefore(first);
  for (const { range, value } of comments.toReversed()) {
    const isApart = /\n\s*\n/.test(text.slice(range[1], start));
    const isDocumentation = start === first.range[0] && /^\*[^]*@type\b/.test(value);
    const isHeader = text.startsWith("#!", range[0]) || LICENCE.test(value) || PRAGMA.test(value);
    if (!isDocumentation && (isApart || isHeader)) break;
    start = range[0];
  }
  return Math.min(start, comments.find(({ value }) => SUPPRESSION.test(value))?.range[0] ?? start);
}

/** Adds a statement below the shebang, the header comments, the directives and the imports. */
function addAtTop(source: Source, statement: string, isImport: boolean): Edit {
  const { lineEnd, semicolon } = getStyle(source);
  const { body } = source.code.ast;
  const index = body.findIndex((it) => !isPreamble(it));
  const [last, next = source.code.ast] = [body[index - 1], body[index]];
  const end = /^[([`+\-/<]/.test(source.textOf(next)) ? ";" : semicolon;
  if (!last)
    return insertAt(findStartWithComments(source, next), statement + end + lineEnd + lineEnd);
  // In a file without semicolons, one at the start of a line belongs to the code after it.
  const token =
    source.code.getLastToken(last, (it) => it.value !== ";" || !startsLine(source, it)) ?? last;
  const trailing = source.code
    .getCommentsAfter(token)
    .findLast(
      ({ loc, value }) => loc.start.line === token.loc.end.line && !SUPPRESSION.test(value),
    );
  const gap = isImport && last.type === "ImportDeclaration" ? lineEnd : lineEnd + lineEnd;
  const sharesLine = next.loc.start.line === token.loc.end.line;
  const ending = token.range[1] < last.range[1] ? "" : end;
  return insertAt((trailing ?? token).range[1], gap + statement + (sharesLine ? ";" : ending));
}

function startsLine({ code }: Source, token: TSESTree.Token): boolean {
  return code.getTokenBefore(token)?.loc.end.line !== token.loc.start.line;
}

/** Whether a name means the same top-level binding at all of these nodes, and is set before them. */
function isUsable(source: Source, binding: TSESTree.Identifier, places: readonly Node[]): boolean {
  return places.every(
    (place) =>
      source.variable(binding.name, place)?.defs[0]?.name === binding &&
      (binding.parent.type === "ImportSpecifier" || binding.range[0] < place.range[0]),
  );
}

function isUnique({ typeAnnotation }: TSESTree.Identifier): boolean {
  return !typeAnnotation || typeAnnotation.typeAnnotation.type === "TSTypeOperator";
}

/** A function declaration can be called before its module's first line: from above, or in a cycle. */
function isHoisted(place: Node): boolean {
  const top = closest(place, ({ parent }) =>
    /^(?:Program|Export\w+Declaration)$/.test(parent?.type ?? ""),
  );
  return top?.type === "FunctionDeclaration";
}

/** Whatever is handed a callback can hoist it, as `vi.mock` does, or run its text in a page or a worker. */
function mayRunElsewhere(place: Node): boolean {
  const isArgument = (it: Node): boolean =>
    (it.parent?.type === "CallExpression" || it.parent?.type === "NewExpression") &&
    it.parent.callee !== it;
  return closest(place, isArgument) !== undefined;
}

/** Jest lets the factory of a mock use no outer name but one that begins with `mock`. */
function isInMock(place: Node): boolean {
  const isMock = (it: Node): boolean =>
    it.type === "CallExpression" && /^(?:mock|hoisted)$/.test(getFinalName(it.callee) ?? "");
  return closest(place, isMock) !== undefined;
}

function loadsModules({ code }: Source): boolean {
  return code.ast.body.some(
    (it) =>
      it.type === "TSImportEqualsDeclaration" ||
      (it.type === "ImportDeclaration"
        ? it.importKind !== "type"
        : "source" in it && it.source !== null && it.exportKind !== "type"),
  );
}

function findDeclaredSentinels(source: Source): TSESTree.Identifier[] {
  return source.code.ast.body
    .map((it) => (it.type === "ExportNamedDeclaration" ? it.declaration : it))
    .flatMap((it) =>
      it?.type === "VariableDeclaration" && it.kind === "const" ? it.declarations : [],
    )
    .flatMap(({ id, init }) =>
      id.type === "Identifier" && isUnique(id) && isSymbolCall(init) ? [id] : [],
    );
}

/** A relative specifier is right for some folders only, and never for the module that it names. */
function getModuleAt(fileName: string, specifier: string): string | undefined {
  const stem = path.resolve(path.dirname(fileName), specifier).replace(SOURCE_EXTENSION, "");
  const found = [stem, path.join(stem, "index")]
    .flatMap((base) =>
      ["ts", "tsx", "mts", "cts", "d.ts", "js", "jsx", "mjs", "cjs"].map((it) => `${base}.${it}`),
    )
    .find(fs.existsSync);
  return found !== undefined && !isSamePath(found, fileName) ? found : undefined;
}

function importSentinel(
  source: Source,
  setting: SentinelSetting,
  places: readonly Node[],
): Omit<Sentinel, "isReady"> {
  const specifiers = source
    .all("ImportDeclaration")
    .filter((it) => it.source.value === setting.from && it.importKind !== "type")
    .flatMap((it) => it.specifiers.filter((specifier) => specifier.type === "ImportSpecifier"));
  const present = specifiers.find(
    ({ imported, local, importKind }) =>
      isNamed(imported, setting.name) && importKind !== "type" && isUsable(source, local, places),
  );
  if (present) return { name: present.local.name, edits: [] };
  const name = source.freshName(setting.name);
  const clause = name === setting.name ? name : `${setting.name} as ${name}`;
  const last = specifiers.at(-1);
  const statement = `import { ${clause} } from ${quote(source, setting.from)}`;
  return {
    name,
    edits: [last ? insertAt(last.range[1], `, ${clause}`) : addAtTop(source, statement, true)],
  };
}

/** The sentinel to use at some places: the project's, one that an earlier fix added, or a new one. */
export function getSentinelFor(
  { source, settings, types }: LintedFile,
  declaration: Node,
  uses: readonly Node[],
): Sentinel | undefined {
  const { sentinel: setting } = settings;
  const places = [declaration, ...uses];
  const mayLackIt =
    (isHoisted(declaration) && loadsModules(source)) ||
    mayRunElsewhere(declaration) ||
    uses.some(isInMock);
  const isRelative = setting?.from.startsWith(".") === true;
  const home = isRelative ? getModuleAt(source.fileName, setting.from) : undefined;
  if (setting && source.isModule && (!isRelative || home !== undefined)) {
    // Only a module that loads no other is sure to stand outside every cycle.
    const isLeaf =
      home !== undefined &&
      !/\b(?:import|from|require)\s*["'(]/.test(fs.readFileSync(home, "utf8"));
    return { ...importSentinel(source, setting, places), isReady: isLeaf && !mayLackIt };
  }
  const base = setting?.name ?? DEFAULT_NAME;
  const present = findDeclaredSentinels(source).find(
    (id) => id.name.replace(/\d+$/, "") === base && isUsable(source, id, places),
  );
  if (present) {
    const isFirst = source.code.ast.body.find((it) => !isPreamble(it)) === present.parent.parent;
    return {
      name: present.name,
      edits: [],
      isReady: !mayLackIt && (isFirst || !isHoisted(declaration)),
    };
  }
  if (!places.every((place) => source.isGlobal("Symbol", place))) return undefined;
  const name = source.freshName(base);
  const type =
    types.options.isolatedDeclarations === true && source.isTypeScript ? ": unique symbol" : "";
  const statement = `const ${name}${type} = Symbol(${quote(source, base.toLowerCase())})`;
  return { name, edits: [addAtTop(source, statement, false)], isReady: !mayLackIt };
}
