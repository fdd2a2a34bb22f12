import type { ParserServices } from "@typescript-eslint/utils";
import type { ParsedConfig } from "../projects/tsconfig.js";
import type { Compiler, CompilerFile } from "./compiler.js";

export interface CompileError {
  readonly file: string;
  readonly code: number;
  readonly text: string;
}

/** One state of one project, which the command line holds for as long as it works on it. */
export interface Project {
  readonly compiler: Compiler;
  /** What the parser needs so that `open` can match its nodes with the compiler's. */
  readonly parserOptions: object;
  open(file: string, services: ParserServices | undefined): CompilerFile | undefined;
  /** The same project, with some files' texts replaced in memory. */
  withTexts(texts: ReadonlyMap<string, string>): Project;
  /** Each of these files, with each file that it imports. */
  listImports(files: readonly string[]): [importer: string, imported: string][];
  errorsIn(files: readonly string[]): CompileError[];
  dispose(): void;
}

/** A compiler for a whole run over files that do not change meanwhile. */
export interface Engine {
  readonly name: "native" | "program";
  /** Whether its projects match nodes by position, and so need no services from the parser. */
  readonly opensAnyTree: boolean;
  readonly parse: (config: string) => ParsedConfig;
  /** `upcoming` are the tsconfigs that will be asked for next, in that order. */
  load(config: string, upcoming: readonly string[]): Project;
  /** The error to show for one that came from the compiler. */
  explain(error: unknown): unknown;
}
