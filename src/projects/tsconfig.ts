import fs from "node:fs";
import path from "node:path";
import { SetupError } from "../util/errors.js";
import { getTypeScriptMajor } from "./packages.js";
import { showPath, withSlashes } from "./paths.js";

/** The options that decide types, as every compiler parses them. */
export interface ParsedOptions {
  readonly strict?: boolean | undefined;
  readonly strictNullChecks?: boolean | undefined;
  readonly strictPropertyInitialization?: boolean | undefined;
  readonly allowJs?: boolean | undefined;
  readonly checkJs?: boolean | undefined;
  readonly target?: number | undefined;
  readonly module?: number | undefined;
  readonly moduleResolution?: number | undefined;
  readonly lib?: readonly string[] | undefined;
  readonly types?: readonly string[] | undefined;
  readonly baseUrl?: string | undefined;
  readonly paths?: Readonly<Record<string, readonly string[]>> | undefined;
  readonly pathsBasePath?: unknown;
}

export interface ParsedConfig {
  readonly fileNames: readonly string[];
  readonly options: ParsedOptions;
  readonly projectReferences?: readonly { readonly path: string }[] | undefined;
}

export class UnreadableConfig extends SetupError {
  constructor(
    readonly config: string,
    readonly fault: string,
  ) {
    super(`cannot read ${showPath(config)}: ${fault}`);
  }
}

export interface ConfigDiagnostic {
  readonly code: number;
  readonly text: string;
  readonly fileName?: string | undefined;
  readonly pos: number;
  readonly end: number;
}

// An empty project is no fault: a solution file has only references.
const EMPTY_PROJECT = [18002, 18003];
const RETIRED =
  /^["']?(?:charset|es3|importsNotUsedAsValues|keyofStringsOnly|noImplicitUseStrict|none|noStrictGenericChecks|out|preserveValueImports|suppressExcessPropertyErrors|suppressImplicitAnyIndexErrors)["']?$/i;

function isRetired({ fileName, pos, end }: ConfigDiagnostic): boolean {
  if (fileName === undefined || !fs.existsSync(fileName)) return false;
  const text = fs.readFileSync(fileName, "utf8").replace(/^\uFEFF/, "");
  return RETIRED.test(text.slice(pos, end).trim());
}

/** Nor is an option that an older TypeScript knew, or one for a content mapper, which is never run. */
export function assertReadable(config: string, diagnostics: readonly ConfigDiagnostic[]): void {
  const fault = diagnostics.find(
    (it) => !EMPTY_PROJECT.includes(it.code) && !isRetired(it) && !/content ?mapper/i.test(it.text),
  );
  if (fault) throw new UnreadableConfig(config, fault.text);
}

/** The tsconfigs that one refers to, present or not. */
export function listReferences({ projectReferences = [] }: ParsedConfig): string[] {
  return projectReferences.map((it) =>
    path.resolve(it.path, it.path.endsWith(".json") ? "" : "tsconfig.json"),
  );
}

export function getReferences(parsed: ParsedConfig): string[] {
  return listReferences(parsed).filter(fs.existsSync);
}

/** TypeScript 6 changed what a tsconfig means by saying nothing. */
function hasOldDefaults(config: string): boolean {
  return getTypeScriptMajor(path.dirname(config)) < 6;
}

export function hasStrictFlag(
  config: string,
  options: ParsedOptions,
  flag: "strictNullChecks" | "strictPropertyInitialization",
): boolean {
  return options[flag] ?? options.strict ?? !hasOldDefaults(config);
}

/** `paths` with absolute targets, and with `baseUrl` as their last resort. */
export function getAbsolutePaths(config: string, options: ParsedOptions): Record<string, string[]> {
  const { baseUrl, paths, pathsBasePath } = options;
  const base =
    baseUrl ?? (typeof pathsBasePath === "string" ? pathsBasePath : path.dirname(config));
  return Object.fromEntries(
    Object.entries({ ...(baseUrl !== undefined && { "*": ["*"] }), ...paths }).map(
      ([pattern, targets]) => [pattern, targets.map((it) => withSlashes(path.resolve(base, it)))],
    ),
  );
}

// The compilers' enums, whose numbers every version shares.
const ES5 = 1;
const NODE10 = 2;
const NODE16 = 100;
const PRESERVE = 200;

/**
 * The options, as JSON, under which TypeScript 6 and 7 read a project as its own compiler does.
 * Null checks are the exception: they are always turned on, or no type would have a `null`.
 */
export function translateOptions(config: string, options: ParsedOptions): Record<string, unknown> {
  const { strict, types, target, lib, module, moduleResolution, baseUrl } = options;
  const isOld = hasOldDefaults(config);
  const isModernModule = (module ?? 0) >= NODE16;
  const isNodeModule = isModernModule && module !== PRESERVE;
  const isEs5 = target === undefined ? isOld && !isNodeModule : target <= ES5;
  const ignoresExports =
    moduleResolution === undefined ? isOld && !isModernModule : moduleResolution <= NODE10;
  return {
    ...(isOld && { strict: strict ?? false, types: types ?? ["*"] }),
    ...(!hasStrictFlag(config, options, "strictNullChecks") && { strictNullChecks: true }),
    ...(baseUrl !== undefined && { baseUrl: null, paths: getAbsolutePaths(config, options) }),
    ...(isEs5 && { target: "es2015", ...(!lib && { lib: ["es5", "dom", "scripthost"] }) }),
    ...(ignoresExports && {
      module: "preserve",
      moduleResolution: "bundler",
      resolvePackageJsonExports: false,
      resolvePackageJsonImports: false,
    }),
  };
}
