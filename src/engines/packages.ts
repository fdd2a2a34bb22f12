import { createRequire } from "node:module";
import path from "node:path";
import { SetupError } from "../errors.js";

export interface Installed {
  readonly major: number;
  readonly minor: number;
  /** Loads a module from within the package, so that its own name resolves to it. */
  readonly require: NodeJS.Require;
}

const requireHere = createRequire(import.meta.url);

/** A package as seen from a file or folder, by default from this plugin. */
export function findPackage(name: string, from?: string): Installed | undefined {
  const resolver = from === undefined ? requireHere : createRequire(path.join(from, "_"));
  let manifest: string;
  try {
    manifest = resolver.resolve(`${name}/package.json`);
  } catch {
    return undefined;
  }
  const { version } = resolver(manifest) as { version: string };
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return { major, minor, require: createRequire(manifest) };
}

/** The `typescript` that typescript-eslint loads, which must have the JavaScript API. */
export function parserCompiler(): Installed {
  const parserFolder = path.dirname(requireHere.resolve("@typescript-eslint/parser"));
  const installed = findPackage("typescript", parserFolder);
  if (installed && installed.major < 7) return installed;
  const found = installed ? `only TypeScript ${installed.major}` : "no TypeScript";
  throw new SetupError(
    `the parser needs TypeScript 5 or 6, and this project has ${found}. Install 6 beside 7:\n\n` +
      "  npm install --save-dev typescript@npm:@typescript/typescript6@^6 @typescript/native@npm:typescript@^7\n",
  );
}
