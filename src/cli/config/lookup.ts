import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { getStats } from "../../projects/disk.js";
import { readManifest } from "../../projects/packages.js";
import { foldersUpFrom, isInPackage } from "../../projects/paths.js";
import { SOURCE_EXTENSION } from "../../projects/source-files.js";
import { listDependencies } from "../../projects/workspaces.js";
import { cached } from "../../util/memo.js";
import { packageName } from "../../util/package.js";

// To load a config takes seconds, so its text is asked first.

/** In the order that ESLint prefers them. */
const EXTENSIONS = [".js", ".mjs", ".cjs", ".ts", ".mts", ".cts"];
const COMMENT = /(?<=^|\s)(?:\/\/.*|\/\*[^]*?\*\/)/g;
const SPECIFIER = /\b(?:from|import|require)\s*\(?\s*["'`]([^"'`\n]+)/g;

const isFile = (file: string): boolean => getStats(file)?.isFile() ?? false;

/** Node's `require` finds neither TypeScript nor an export that is only for `import`. */
function listModulesAt(target: string): string[] {
  const { main, exports } = readManifest(target);
  const entries = [...JSON.stringify([main, exports]).matchAll(/"([^"]+)"/g)];
  const stems = [target.replace(SOURCE_EXTENSION, ""), path.join(target, "index")];
  return [
    ...entries.map(([, it = ""]) => path.join(target, it)),
    ...stems.flatMap((stem) => EXTENSIONS.map((it) => stem + it)),
  ].filter((it) => SOURCE_EXTENSION.test(it) && isFile(it));
}

/** The files behind an import, if they are the project's own or their package takes in this one. */
function findImported(specifier: string, importer: string): string[] {
  const from = path.dirname(importer);
  if (/^[./]/.test(specifier)) return listModulesAt(path.resolve(from, specifier));
  const name = /^(?:@[^/]+\/)?[^/]*/.exec(specifier)?.[0] ?? "";
  const folder = foldersUpFrom(from)
    .map((it) => path.join(it, "node_modules", name))
    .find(fs.existsSync);
  const isForeign = (it: string): boolean =>
    isInPackage(fs.realpathSync(it)) && !listDependencies(it).includes(packageName);
  if (folder !== undefined && isForeign(folder)) return [];
  try {
    return [createRequire(importer).resolve(specifier)].filter(isFile);
  } catch {
    return folder === undefined ? [] : listModulesAt(folder);
  }
}

/** Whether a config names this plugin, itself or in a shared config that it imports. */
export function namesPlugin(config: string): boolean {
  const reached = new Set([fs.realpathSync(config)]);
  for (const file of reached) {
    const code = fs.readFileSync(file, "utf8").replace(COMMENT, "");
    if (code.includes(packageName) || /["']tristate\/[\w-]+["']\s*:/.test(code)) return true;
    for (const [, specifier = ""] of code.matchAll(SPECIFIER))
      for (const it of findImported(specifier, file)) reached.add(fs.realpathSync(it));
  }
  return false;
}

/** Finds the config that ESLint would use for a file, where that names this plugin. */
export function createConfigFinder(): (file: string) => string | undefined {
  const known = new Map<string, string | undefined>();
  const findAbove = (child: string): string | undefined => {
    const folder = path.dirname(child);
    if (folder === child) return undefined;
    return cached(known, folder, () => {
      const own = EXTENSIONS.map((it) => path.join(folder, `eslint.config${it}`)).find(isFile);
      if (own === undefined) return findAbove(folder);
      return namesPlugin(own) ? own : undefined;
    });
  };
  return findAbove;
}
