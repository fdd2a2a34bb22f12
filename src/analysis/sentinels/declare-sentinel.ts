import type { TSESTree } from "@typescript-eslint/utils";
import fs from "node:fs";
import path from "node:path";
import { quote } from "../../fixes/style.js";
import {
  addAtTop,
  type Binding,
  importName,
  isPreamble,
  isUsable,
} from "../../fixes/top-of-file.js";
import { isSamePath } from "../../projects/paths.js";
import { SOURCE_EXTENSION } from "../../projects/source-files.js";
import { closest, getFinalName, isSymbolCall, type Node } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import type { LintedFile } from "../core/file.js";

export interface Sentinel extends Binding {
  /** It has its value wherever the code that uses it can run, even in an import cycle. */
  readonly isReady: boolean;
}

const DEFAULT_NAME = "UNSET";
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
    return { ...importName(source, setting, places), isReady: isLeaf && !mayLackIt };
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
