import fs from "node:fs";
import path from "node:path";
import { cached } from "../util/memo.js";
import { getEntries } from "./disk.js";
import { findPackageName, readManifest } from "./packages.js";
import { foldersUpFrom } from "./paths.js";

// Packages lie at most this deep, as in `packages/plugins/maps`.
const DEEPEST_PACKAGE = 4;

export function listDependencies(folder: string): string[] {
  const { dependencies, devDependencies, peerDependencies } = readManifest(folder);
  return [dependencies, devDependencies, peerDependencies].flatMap((it) => Object.keys(it ?? {}));
}

export function listFolders(folder: string, depth: number): string[] {
  const below = (depth > 0 ? getEntries(folder) : []).filter(
    (it) => it.isDirectory() && it.name !== "node_modules" && !it.name.startsWith("."),
  );
  return [folder, ...below.flatMap(({ name }) => listFolders(path.join(folder, name), depth - 1))];
}

function isWorkspaceRoot(folder: string): boolean {
  return (
    readManifest(folder).workspaces !== undefined ||
    fs.existsSync(path.join(folder, "pnpm-workspace.yaml"))
  );
}

const byRoot = new Map<string, Set<string>>();
const byFolder = new Map<string, boolean>();

/** Whether another package of its workspace depends on the package that a file is in. */
export function isUsedInWorkspace(file: string): boolean {
  return cached(byFolder, path.dirname(file), () => {
    const root = foldersUpFrom(path.dirname(file)).find(isWorkspaceRoot);
    if (root === undefined) return false;
    const used = cached(
      byRoot,
      root,
      () => new Set(listFolders(root, DEEPEST_PACKAGE).flatMap(listDependencies)),
    );
    return used.has(findPackageName(file) ?? "");
  });
}
