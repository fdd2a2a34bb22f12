import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { foldersUpFrom, isInPackage, pathKey } from "./paths.js";

export interface Installed {
  readonly folder: string;
  readonly version: string;
  readonly major: number;
  /** Loads a module from within the package. */
  readonly require: NodeJS.Require;
}

/** A package.json as it is now; empty where it is missing or damaged. */
export function readManifest(folder: string): Readonly<Record<string, unknown>> {
  try {
    const text = fs.readFileSync(path.join(folder, "package.json"), "utf8");
    return { ...(JSON.parse(text.replace(/^\uFEFF/, "")) as object) };
  } catch {
    return {};
  }
}

/** A package as Node finds it from a folder, by default from this plugin. */
export function findPackage(name: string, from?: string): Installed | undefined {
  const resolver = createRequire(from === undefined ? import.meta.url : path.join(from, "_"));
  let manifest: string;
  try {
    manifest = resolver.resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
  const folder = path.dirname(manifest);
  const version = String(readManifest(folder).version);
  return { folder, version, major: Number.parseInt(version), require: createRequire(manifest) };
}

/** Yarn's Plug'n'Play keeps packages in archives, which only its own runtime can see into. */
export function usesPlugAndPlay(folder: string): boolean {
  return foldersUpFrom(folder).some((it) => fs.existsSync(path.join(it, ".pnp.cjs")));
}

function readInstalledVersion(folder: string): unknown {
  if (process.versions.pnp !== undefined) return findPackage("typescript", folder)?.version;
  // Node's own search remembers its answers, and under pnpm it finds this plugin's copy.
  return foldersUpFrom(folder)
    .map((it) => readManifest(path.join(it, "node_modules/typescript")).version)
    .find((version) => version !== undefined);
}

function readCataloguedRange(folder: string): string | undefined {
  const catalogue = foldersUpFrom(folder)
    .map((it) => path.join(it, "pnpm-workspace.yaml"))
    .find(fs.existsSync);
  const text = catalogue === undefined ? "" : fs.readFileSync(catalogue, "utf8");
  return /^\s+["']?typescript["']?:[ \t]*(\S+)/m.exec(text)?.[1];
}

function readDeclaredRange(folder: string): unknown {
  const range = foldersUpFrom(folder)
    .map(readManifest)
    .flatMap((it) => [it.devDependencies, it.dependencies, it.peerDependencies])
    .map((list) => (list as Partial<Record<string, unknown>> | null | undefined)?.typescript)
    .find((it) => it !== undefined);
  return typeof range === "string" && range.startsWith("catalog:")
    ? readCataloguedRange(folder)
    : range;
}

/** The major version of the TypeScript that a project builds with; `Infinity` for the newest. */
export function getTypeScriptMajor(folder: string): number {
  const version = readInstalledVersion(folder) ?? readDeclaredRange(folder);
  const lowest = /\d+/.exec(typeof version === "string" ? version.replace(/^.*@/, "") : "");
  return lowest ? Number(lowest[0]) : Infinity;
}

/** Whether a file belongs to a package: an installed one, its types, or one of a workspace. */
export function isFromPackage(file: string, name: string): boolean {
  if (!isInPackage(file)) return findPackageName(file) === name;
  return [name, `@types/${name.replace(/^@(.*?)\//, "$1__")}`].some((it) =>
    isInstalledFrom(file, it),
  );
}

export function isInstalledFrom(file: string, name: string): boolean {
  return pathKey(file).includes(`${pathKey(`/node_modules/${name}`)}/`);
}

/** The version of the package that a file belongs to. */
export function readVersionAround(file: string): string | undefined {
  return foldersUpFrom(path.dirname(file))
    .map((it) => readManifest(it).version)
    .find((it) => typeof it === "string");
}

export function findPackageName(file: string): string | undefined {
  return foldersUpFrom(path.dirname(file))
    .map((it) => readManifest(it).name)
    .find((it) => typeof it === "string");
}
