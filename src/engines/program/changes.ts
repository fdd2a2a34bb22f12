import fs from "node:fs";
import type ts from "typescript";
import { getStats } from "../../projects/disk.js";
import { isLibFile, withoutBom } from "../../projects/source-files.js";
import { memoize } from "../../util/memo.js";

// typescript-eslint reads a file again only when that file is linted.

function getStamp({ fileName }: ts.SourceFile): string {
  const { mtimeMs, ctimeMs, size } = getStats(fileName) ?? {};
  return [mtimeMs, ctimeMs, size].join();
}

/** The program keeps a file's object for as long as it keeps that text. */
const getFirstStamp = memoize(getStamp);

function isAsOnDisk({ fileName, text }: ts.SourceFile): boolean {
  return (
    getStats(fileName) !== undefined &&
    withoutBom(fs.readFileSync(fileName, "utf8")) === withoutBom(text)
  );
}

/** Gives a way to list the files that are older than the disk. An unsaved edit is newer, and is not listed. */
export function watchForChanges(program: ts.Program): () => string[] {
  const files = program.getSourceFiles().filter((it) => !isLibFile(it.fileName));
  for (const file of files) getFirstStamp(file);
  return () =>
    files
      .filter((it) => getStamp(it) !== getFirstStamp(it) && !isAsOnDisk(it))
      .map((it) => it.fileName);
}
