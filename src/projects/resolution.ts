import fs from "node:fs";
import path from "node:path";
import { getEntries } from "./disk.js";
import { readManifest } from "./packages.js";
import { foldersUpFrom, isInPackage, isWithin } from "./paths.js";
import { getAbsolutePaths, type ParsedOptions } from "./tsconfig.js";

/** The places, besides a project's own files, whose change can make an import mean something else. */
export interface ResolutionInputs {
  readonly folders: ReadonlySet<string>;
  readonly files: ReadonlySet<string>;
}

// What npm, pnpm and Yarn rewrite on an install, whichever package it touches.
const INSTALL_RECORDS = [
  ".package-lock.json",
  ".modules.yaml",
  ".yarn-state.yml",
  ".yarn-integrity",
];

function findStringsIn(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value !== null
    ? Object.values(value).flatMap(findStringsIn)
    : [];
}

/** The folders, present or not, in which a target such as `dist/*.js` can come to be. */
function getFoldersOfTarget(target: string): string[] {
  const [fixed = "", rest] = target.split("*");
  if (rest === undefined) return [path.dirname(target), path.resolve(target)];
  const folder = path.dirname(`${fixed}_`);
  const inner = getEntries(folder).filter((it) => it.isDirectory() && !it.name.startsWith("."));
  return [path.resolve(folder), ...inner.map(({ name }) => path.join(folder, name))];
}

/** The packages of a workspace, which are linked in and built in place. */
function findLinkedPackages(folder: string): string[] {
  return getEntries(folder)
    .filter((it) => it.isSymbolicLink() && fs.existsSync(path.join(folder, it.name)))
    .map(({ name }) => fs.realpathSync.native(path.join(folder, name)))
    .filter((target) => !isInPackage(target));
}

export function findResolutionInputs(
  config: string,
  options: ParsedOptions,
  ownFiles: readonly string[],
): ResolutionInputs {
  const home = path.dirname(config);
  const above = new Set([home, ...ownFiles.map((it) => path.dirname(it))]);
  const folders = new Set(above);
  const files = new Set<string>();
  const targets = Object.values(getAbsolutePaths(config, options)).flat();
  for (const folder of new Set([...above].flatMap(foldersUpFrom))) {
    const isAbove = isWithin(folder, home);
    // Above the project, names come and go that have nothing to do with it.
    if (!isAbove) folders.add(folder);
    const manifest = path.join(folder, "package.json");
    if (!isAbove && !fs.existsSync(manifest)) continue;
    files.add(manifest);
    const modules = path.join(folder, "node_modules");
    for (const name of INSTALL_RECORDS) files.add(path.join(modules, name));
    const scopes = getEntries(modules).filter(({ name }) => name.startsWith("@"));
    for (const holder of [modules, ...scopes.map(({ name }) => path.join(modules, name))]) {
      folders.add(holder);
      for (const sibling of findLinkedPackages(holder)) {
        const { types, typings, main, exports } = readManifest(sibling);
        files.add(path.join(sibling, "package.json"));
        folders.add(sibling);
        targets.push(
          ...findStringsIn([types, typings, main, exports]).map((it) => path.join(sibling, it)),
        );
      }
    }
  }
  for (const folder of [...new Set(targets)].flatMap(getFoldersOfTarget)) folders.add(folder);
  return { folders, files };
}
