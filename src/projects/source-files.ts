import path from "node:path";
import { isComponent } from "./frameworks.js";
import { isInPackage, withSlashes } from "./paths.js";

/** The extension of a TypeScript or JavaScript file. */
export const SOURCE_EXTENSION = /\.[cm]?[jt]sx?$/;

export const TYPESCRIPT_EXTENSION = /\.[cm]?tsx?$/;

/** A script or a component. */
export function isLintable(file: string): boolean {
  return SOURCE_EXTENSION.test(file) || isComponent(file);
}

export function isDeclarationFile(file: string): boolean {
  return /\.d\.[cm]?ts$/.test(file);
}

/** A file of the project whose functions have bodies. */
export function isOwnCode(file: string): boolean {
  return !isInPackage(file) && !isDeclarationFile(file);
}

/** One of the compiler's own declaration files. */
export function isLibFile(file: string): boolean {
  return /\/lib\/lib\.[\w.]*d\.ts$/.test(withSlashes(file));
}

/** `recommended` applies to every file, and the config that names it is in no tsconfig. */
export function isLinterConfig(file: string): boolean {
  return /^(?:eslint|oxlint)\.config\.[cm]?[jt]s$/.test(path.basename(file));
}

export function isTestFile(file: string): boolean {
  return /\.[\w-]*(?:test|spec)\.\w+$|(?:^|\/)(?:__tests__|e2e)\//.test(withSlashes(file));
}

/** Linters and compilers count positions from after a byte-order mark. */
export function withoutBom(text: string): string {
  return text.replace(/^\uFEFF/, "");
}
