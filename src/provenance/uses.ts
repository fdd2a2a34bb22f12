import path from "node:path";
import { type Compiler, type CompilerNode, type Enums, hasModifier } from "../compiler/compiler.js";
import {
  buildWordPattern,
  findFilesWith,
  findMatches,
  findMatchesIn,
  MOST_FILES,
} from "../compiler/mentions.js";
import {
  findDeclarations,
  findDeclaredPlaces,
  findProperties,
  getDeclarations,
} from "../compiler/symbols.js";
import {
  findAncestor,
  findMentionsIn,
  getContainer,
  getFile,
  getKey,
  skipWrappers,
} from "../compiler/trees.js";
import { isSamePath } from "../projects/paths.js";
import { memoizeBy } from "../util/memo.js";

// The places in any file that refer to a declaration. Text finds them, and the checker confirms each.

export interface Found {
  readonly nodes: readonly CompilerNode[];
  /** False where there were too many files to look through. */
  readonly isComplete: boolean;
}

export function joinFound(parts: readonly Found[]): Found {
  return {
    nodes: [...new Set(parts.flatMap(({ nodes }) => nodes))],
    isComplete: parts.every(({ isComplete }) => isComplete),
  };
}

export function found(nodes: readonly CompilerNode[]): Found {
  return { nodes, isComplete: true };
}

/** Past the limit, only the file of `home` is looked through. */
function findWords(
  compiler: Compiler,
  home: CompilerNode,
  pattern: RegExp,
  files = findFilesWith(compiler, pattern),
): Found {
  const isComplete = files.length <= MOST_FILES;
  const own = getFile(home).fileName;
  const chosen = new Set([own, ...(isComplete ? files : [])]);
  return { nodes: findMatches(compiler, pattern, [...chosen]), isComplete };
}

/** The read that a name stands in: itself, `owner.name` or the `name` of a pattern. Nothing where it declares. */
function getRead(word: CompilerNode, { SyntaxKind }: Enums): CompilerNode | undefined {
  const { parent } = word;
  switch (parent?.kind) {
    case SyntaxKind.BindingElement:
      return parent.initializer === word
        ? word
        : (parent.propertyName ?? parent.name) === word
          ? parent
          : undefined;
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.ElementAccessExpression:
      if (parent.parent?.kind === SyntaxKind.JsxClosingElement) return undefined;
      return parent.name === word || word.kind === SyntaxKind.StringLiteral ? parent : word;
    case SyntaxKind.ShorthandPropertyAssignment:
      return word;
    case SyntaxKind.ExportSpecifier:
    case SyntaxKind.ImportSpecifier:
    case SyntaxKind.JsxClosingElement:
    case SyntaxKind.QualifiedName:
    case SyntaxKind.TypeQuery:
    case SyntaxKind.TypeReference:
      return undefined;
    default:
      return word.kind === SyntaxKind.Identifier && parent?.name !== word ? word : undefined;
  }
}

function keepReadsOf(
  compiler: Compiler,
  words: readonly CompilerNode[],
  targets: readonly CompilerNode[],
): CompilerNode[] {
  const { checker, enums } = compiler;
  const reads = words.flatMap((it) => getRead(it, enums) ?? []);
  compiler.askAhead(reads.flatMap((it) => (it.name ? (it.expression ?? it.parent ?? []) : [])))();
  return reads.filter((read) => {
    const { expression: owner } = read;
    const uncast = owner && skipWrappers(owner, enums);
    // `(lamp as any).lit` is the lamp's all the same.
    const declarations =
      uncast && uncast !== owner
        ? getDeclarations(
            compiler,
            findProperties(compiler, checker.getTypeAtLocation(uncast), getKey(read, enums) ?? ""),
          )
        : [];
    return [...declarations, ...findDeclarations(compiler, read)].some((it) =>
      targets.includes(it),
    );
  });
}

/** The uses of a name in the file that imports it. */
function findImportedUses(compiler: Compiler, name: CompilerNode, trail: Set<CompilerNode>): Found {
  const words = findMatchesIn(getFile(name), buildWordPattern(name.text ?? ""));
  const reads = words.flatMap((it) => (getRead(it, compiler.enums) === it ? [it] : []));
  const renamed = words.flatMap((it) => (it === name ? [] : followRename(compiler, it, trail)));
  return joinFound([found(reads), ...renamed]);
}

/** Where `import { a as b }`, `export { a as b }` and `export default a` lead from the `a`. */
function followRename(compiler: Compiler, word: CompilerNode, trail: Set<CompilerNode>): Found[] {
  const { SyntaxKind } = compiler.enums;
  const { parent } = word;
  const { name, propertyName = name } = parent ?? {};
  if (!name || propertyName !== word || trail.has(word)) return [];
  trail.add(word);
  if (parent?.kind === SyntaxKind.ImportSpecifier)
    return name === word ? [] : [findImportedUses(compiler, name, trail)];
  if (parent?.kind !== SyntaxKind.ExportSpecifier) return [];
  return name.text === "default"
    ? [findDefaultUses(compiler, word, trail)]
    : [findExportedUses(compiler, name, findDeclarations(compiler, name), trail)];
}

function findExportedUses(
  compiler: Compiler,
  name: CompilerNode,
  targets: readonly CompilerNode[],
  trail: Set<CompilerNode>,
): Found {
  const word = name.text ?? "";
  const pattern = buildWordPattern(word);
  // Each route of a framework declares a `loader` or a `GET` of its own.
  const declares = buildWordPattern(word, String.raw`export (?:async )?(?:function|const|class) `);
  const files = findFilesWith(compiler, pattern).filter((it) => {
    const { text } = compiler.indexFile(it);
    return text.search(declares) < 0 || text.includes(`${word} as `) || text.includes(`.${word}`);
  });
  const { nodes, isComplete } = findWords(compiler, name, pattern, files);
  const isTarget = (it: CompilerNode): boolean =>
    findDeclarations(compiler, it.parent?.name ?? it).some((own) => targets.includes(own));
  const renamed = nodes.filter((it) => it.parent?.propertyName === it && isTarget(it));
  return joinFound([
    { nodes: keepReadsOf(compiler, nodes, targets), isComplete },
    ...renamed.flatMap((it) => followRename(compiler, it, trail)),
  ]);
}

/** A default export has no name, so its importers are found by the name of its file. */
function findDefaultUses(
  compiler: Compiler,
  within: CompilerNode,
  trail: Set<CompilerNode>,
): Found {
  const { checker, enums } = compiler;
  const { fileName } = getFile(within);
  const { name, dir } = path.parse(fileName);
  const isIndex = name === "index";
  const end = String.raw`(?:/index)?(?:\.\w+)?["']`;
  const own = buildWordPattern(isIndex ? path.basename(dir) : name, "/", end);
  const pattern = isIndex ? new RegExp(String.raw`${own.source}|["']\.[./]*${end}`) : own;
  const files = findFilesWith(compiler, pattern);
  const isOwn = (specifier: CompilerNode): boolean => {
    const module =
      `"${specifier.text ?? ""}"`.search(pattern) >= 0 && checker.getSymbolAtLocation(specifier);
    return module ? compiler.filesOf(module).some((it) => isSamePath(it, fileName)) : false;
  };
  if (files.length > MOST_FILES) return { nodes: [], isComplete: false };
  const specifiers = files.flatMap((it) => compiler.sourceFile(it)?.imports ?? []).filter(isOwn);
  return joinFound(
    specifiers.flatMap(({ parent: statement = within }) => {
      // `lazy(() => import("./Page"))` stands for the page.
      const loader = statement.arguments && getContainer(statement, enums).parent;
      if (loader?.arguments) return [found([loader])];
      const local = statement.importClause?.name;
      const named = findMatchesIn(getFile(statement), /\bdefault\b/g).filter(
        (it) => findAncestor(it, (above) => above === statement) !== undefined,
      );
      return [
        ...(local ? [findImportedUses(compiler, local, trail)] : []),
        ...named.flatMap((it) => followRename(compiler, it, trail)),
      ];
    }),
  );
}

/** The statement that declares a name at the top of a file or of a namespace. */
function getTopStatement(declaration: CompilerNode, enums: Enums): CompilerNode | undefined {
  if (getContainer(declaration, enums).parent) return undefined;
  const statement = declaration.parent?.statements
    ? declaration
    : findAncestor(declaration, (it) => !!it.parent?.statements);
  return statement?.parent?.kind === enums.SyntaxKind.Block ? undefined : statement;
}

export function isMember({ kind, parent, modifiers }: CompilerNode, enums: Enums): boolean {
  const isField = kind === enums.SyntaxKind.Parameter && modifiers !== undefined;
  return isField || (parent?.members ?? parent?.properties) !== undefined;
}

/** A member, and those that it fills or implements. */
function withDeclaredPlaces(compiler: Compiler, member: CompilerNode): CompilerNode[] {
  return [member, ...findDeclaredPlaces(compiler, member)];
}

/** The reads of a member, as `owner.name` or in a pattern. */
export function findMemberUses(compiler: Compiler, member: CompilerNode, after = ""): Found {
  const { SyntaxKind } = compiler.enums;
  const { name } = member;
  if (name?.text === undefined) return found([]);
  const isLocal = name.text.startsWith("#") || hasModifier(member, SyntaxKind.PrivateKeyword);
  const pattern = buildWordPattern(
    name.text,
    after === "" ? String.raw`[.{,"']\s*` : String.raw`\.`,
    after,
  );
  const { nodes, isComplete } = findWords(compiler, member, pattern, isLocal ? [] : undefined);
  return { nodes: keepReadsOf(compiler, nodes, withDeclaredPlaces(compiler, member)), isComplete };
}

/** The uses of a variable, a function, a class, a default export or a member. */
export const findUses = memoizeBy((compiler: Compiler, declaration: CompilerNode): Found => {
  const { enums } = compiler;
  const { SyntaxKind } = enums;
  const { name, kind } = declaration;
  const trail = new Set<CompilerNode>();
  if (kind !== SyntaxKind.Parameter && isMember(declaration, enums))
    return findMemberUses(compiler, declaration);
  const statement = getTopStatement(declaration, enums);
  const isDefault =
    kind === SyntaxKind.ExportAssignment || hasModifier(declaration, SyntaxKind.DefaultKeyword);
  const parts = isDefault ? [findDefaultUses(compiler, declaration, trail)] : [];
  if (name?.text === undefined) return joinFound(parts);
  const isShared =
    statement !== undefined &&
    (hasModifier(statement, SyntaxKind.ExportKeyword) ||
      compiler.indexFile(getFile(statement).fileName).declaresGlobals);
  if (isShared && !isDefault) return findExportedUses(compiler, name, [declaration], trail);
  const words = statement
    ? findMatchesIn(getFile(name), buildWordPattern(name.text))
    : findMentionsIn(getContainer(declaration, enums), name.text, enums);
  return joinFound([
    ...parts,
    found(keepReadsOf(compiler, words, [declaration])),
    ...words.flatMap((it) => followRename(compiler, it, trail)),
  ]);
});
