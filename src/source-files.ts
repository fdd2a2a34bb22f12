import path from "node:path";

/** The extension of a TypeScript or JavaScript file. */
export const SOURCE_EXTENSION = /\.[cm]?[jt]sx?$/;

/** `recommended` applies to every file, and the config that names it is in no tsconfig. */
export function isLinterConfig(file: string): boolean {
  return /^(?:eslint|oxlint)\.config\.[cm]?[jt]s$/.test(path.basename(file));
}
