import fs from "node:fs";
import path from "node:path";
import { isInPackage, isSamePath, pathKey } from "../projects/paths.js";
import type { Compiler } from "./compiler.js";
import { declaresGlobals } from "./globals.js";
import { buildWordPattern } from "./mentions.js";

/** Whether a file, as it is on disk now, names another or one of its exports. It may then fill its values. */
function mayUse(user: string, file: string, text: string): boolean {
  const exported = text.matchAll(
    /^export (?:\w+ )*?(?:class|const|function|interface|let|type) (\w+)/gm,
  );
  const own = !isInPackage(user) && fs.existsSync(user) ? fs.readFileSync(user, "utf8") : "";
  return (
    /^import\b/m.test(own) &&
    [
      buildWordPattern(path.parse(file).name, "/"),
      ...Array.from(exported, ([, name = ""]) => buildWordPattern(name)),
    ].some((it) => own.search(it) >= 0)
  );
}

export function listImportedFiles(compiler: Compiler, file: string): string[] {
  return (compiler.sourceFile(file)?.imports ?? []).flatMap((specifier) => {
    const module = specifier.pos >= 0 ? compiler.checker.getSymbolAtLocation(specifier) : undefined;
    return module ? compiler.filesOf(module) : [];
  });
}

/** Whether a file's types can come from one that does not parse, or that has changed since it was read. */
export function restsOnDoubtfulFile(compiler: Compiler, start: string): boolean {
  // The linter holds the file's own text, and has parsed it.
  const doubtful = [...compiler.findBrokenFiles(), ...(compiler.findStaleFiles?.() ?? [])].filter(
    (it) => !isSamePath(it, start),
  );
  if (doubtful.length === 0) return false;
  if (doubtful.some((it) => declaresGlobals(compiler.sourceFile(it)?.text ?? "", it) === "yes"))
    return true;
  if (doubtful.some((it) => mayUse(it, start, compiler.indexFile(start).text))) return true;
  const keys = new Set(doubtful.map(pathKey));
  const entersPackages = doubtful.some(isInPackage);
  const reached = new Set([start]);
  for (const file of reached) {
    if (keys.has(pathKey(file))) return true;
    if (entersPackages || !isInPackage(file))
      for (const it of listImportedFiles(compiler, file)) reached.add(it);
  }
  return false;
}
