import type { Project } from "../../compiler/engine.js";
import { isInPackage, pathKey } from "../../projects/paths.js";
import { isLintable } from "../../projects/source-files.js";
import { addTo, memoize } from "../../util/memo.js";

export function listOwnFiles({ compiler }: Project): string[] {
  return compiler.fileNames().filter((it) => isLintable(it) && !isInPackage(it));
}

/** For each file's key, the files that import it. */
const indexImporters = memoize((project: Project): Map<string, string[]> => {
  const importers = new Map<string, string[]>();
  for (const [file, imported] of project.listImports(listOwnFiles(project)))
    addTo(importers, pathKey(imported), file);
  return importers;
});

/** Some files, and all that import them, directly or not. */
export function findImporters(project: Project, changed: readonly string[]): string[] {
  if (changed.length === 0) return [];
  const reached = new Map(changed.map((it) => [pathKey(it), it]));
  for (const key of reached.keys()) {
    for (const importer of indexImporters(project).get(key) ?? [])
      reached.set(pathKey(importer), importer);
  }
  return [...reached.values()];
}

/** Every file that some changed ones can break. One of them may hand a changed type to all, as a global. */
export function findDependents(project: Project, changed: readonly string[]): string[] {
  const files = findImporters(project, changed);
  return files.some((it) => project.compiler.indexFile(it).declaresGlobals)
    ? listOwnFiles(project)
    : files;
}
