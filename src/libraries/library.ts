import type { TSESTree } from "@typescript-eslint/utils";
import type { Rewriter } from "../fixes/rewriter.js";
import type { LibraryPlace, Types } from "../model/facts.js";
import { isInstalledFrom } from "../projects/packages.js";
import type { Node } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import type { Query } from "./queries.js";

/** A file whose types are at hand. */
export interface TypedFile {
  readonly source: Source;
  readonly types: Types;
  readonly rewriter: Rewriter;
}

/** A call, with what the compiler resolved it to. */
export interface ResolvedCall {
  readonly name: string;
  /** The file that declares what is called. */
  readonly file: string;
  /** The name of the type that it gives. */
  readonly result: string;
  /** All of it, from the start of its chain. */
  readonly text: string;
}

/** How a library's tables are declared. Rows often lose the way back to them. */
export interface TableShape {
  /** Text that every file with a table has. */
  readonly sign: RegExp;
  /** Matches the start of a table's declaration, and captures its name. */
  readonly head: RegExp;
  /** The property that holds the columns, in a table that is a type. */
  readonly columnsAt?: string;
  /** The same, for the properties that lead to other tables. */
  readonly relationsAt?: string;
}

/** What one library means. The rules know libraries only through this. */
export interface Library extends LibraryPlace {
  /** The versions whose behaviour is known. With any other, it is passed over. */
  readonly versions: RegExp;
  /** An export that has a type only once the client has been generated. */
  readonly generatedExport?: string;
  /** Text in the project that sets it to throw on an `undefined` condition. */
  readonly strictSign?: RegExp;
  readonly tables?: TableShape;
  findQueries?(file: TypedFile): Query[];
  /** Whether a call writes the object at these keys of an argument over stored rows. */
  isUpdate?(file: TypedFile, call: TSESTree.CallExpression, keys: readonly string[]): boolean;
  /** Whether the values in a call's result really have their types. */
  provesResult?(call: ResolvedCall): boolean;
}

/** The name under which a package declares what a node refers to, if it does. */
export function getNameIn(
  { types }: TypedFile,
  node: Node,
  packageName: string,
): string | undefined {
  const declared = types.declarationAt(node);
  return declared?.files.some((it) => isInstalledFrom(it, packageName)) === true
    ? declared.name
    : undefined;
}
