import { cached } from "../util/memo.js";
import { createGlobMatcher } from "./ignores.js";
import { isFromPackage } from "./packages.js";
import { isInPackage } from "./paths.js";

const verdicts = new Map<string, boolean>();

/** Whether a setting's `from`, which is a package or a glob from the working folder, takes in a file. */
export function isDeclaredIn(file: string, from: string, cwd: string): boolean {
  // The package `client` is not every folder of that name in other packages.
  const mayBeGlob = !isInPackage(file) || /[*/]/.test(from);
  return cached(
    verdicts,
    [file, from, cwd].join("\0"),
    () => isFromPackage(file, from) || (mayBeGlob && createGlobMatcher([from], cwd)(file)),
  );
}
