import type { TSESTree } from "@typescript-eslint/utils";
import type { Edit, Rewriter } from "../fixes/rewriter.js";
import type { LibraryPlace, Types } from "../model/facts.js";
import { isInstalledFrom } from "../projects/packages.js";
import type { Node } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import type { Query, Repair } from "./queries.js";
import type { Body, Effect, Flow, Nesting, Relay, Request, TextStore } from "./rows.js";

/** A file whose types are at hand. */
export interface TypedFile {
  readonly source: Source;
  readonly types: Types;
  readonly rewriter: Rewriter;
}

/** A call, with what the compiler resolved it to. */
interface ResolvedCall {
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
  /** Matches the name of a table in a query or a type. */
  readonly mention?: RegExp;
  /** The properties of each schema that hold its tables, where one type has them all. */
  readonly tablesAt?: readonly string[];
  /** The property that holds the columns, in a table that is a type. */
  readonly columnsAt?: string;
  /** The same, for the properties that lead to other tables. */
  readonly relationsAt?: string;
  /** Matches the declaration of a column that the driver gives as a boolean. */
  readonly provedColumn?: RegExp;
}

export interface TextCoercion {
  readonly node: Node;
  /** A form that reads "false" as `false`, where the input is surely text. */
  readonly repair?: Repair | undefined;
}

/** A prop that is `false` where it is absent. */
export interface CastProp {
  readonly name: string;
  readonly addDefault: (code: string) => Edit[] | undefined;
}

/** What one library means. The rules know libraries only through this. */
export interface Library extends LibraryPlace {
  /** The versions whose behaviour is known, where that matters. With any other, it is passed over. */
  readonly versions?: RegExp;
  /** An export that has a type only once the client has been generated. */
  readonly generatedExport?: string;
  /** A word in a field's declaration, by which its type is only asserted. */
  readonly assertsField?: RegExp;
  /** The methods of a schema that check nothing. */
  readonly uncheckedSchemas?: readonly string[];
  /** Text in the decorator of a field that can be NULL. */
  readonly nullableField?: RegExp;
  /** Its JSX can print a `false` child as text. */
  readonly printsFalse?: true;
  readonly tables?: TableShape;
  /** Text in a call by which nothing checks the type of its rows. */
  readonly rawQuery?: RegExp;
  /** The end of a call that fails on a missing value, and so is a check of it. */
  readonly needsValues?: RegExp;
  readonly flows?: readonly Flow[];
  /** Text in the call that makes a store, by which it keeps its state from one visit to the next. */
  readonly persists?: RegExp;
  readonly relays?: readonly Relay[];
  /** A method of a store that copies its argument over the state. */
  readonly patches?: string;
  /** The exports of a page's file whose result has its props, at a key. */
  readonly pageProps?: { readonly names: readonly string[]; readonly at: string };
  readonly effects?: readonly Effect[];
  readonly request?: Request;
  readonly nesting?: Nesting;
  readonly textStores?: readonly TextStore[];
  /** The functions, components and types of functions that leave the page. */
  readonly navigates?: readonly string[];
  /** The functions whose result nothing holds to its type. */
  readonly unchecked?: readonly string[];
  /** The same holds for all its functions. */
  readonly uncheckedResults?: true;
  /** The values by which it spells a `null` that is stored. */
  readonly nulls?: readonly string[];
  readonly bodies?: readonly Body[];
  /** Options that are on when they are `undefined`. */
  readonly onByDefault?: readonly string[];
  readonly castProps?: {
    /** A quick look, which spares most files the search. */
    readonly mayDeclare: (source: Source) => boolean;
    readonly find: (file: TypedFile, read: Node) => CastProp | undefined;
  };
  /** The places that turn any text but `""` into `true`. */
  findCoercions?(file: TypedFile): TextCoercion[];
  findQueries?(file: TypedFile): Query[];
  /** Whether a call writes the object at these keys of an argument over stored rows. */
  isUpdate?(
    file: TypedFile,
    call: TSESTree.CallExpression,
    keys: readonly string[],
    argument: Node,
  ): boolean;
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
  return declared?.files.some((it) => isLibraryFile(it, { package: packageName })) === true
    ? declared.name
    : undefined;
}

/** The one test of whether a library declares something. */
export function isLibraryFile(file: string, library: LibraryPlace): boolean {
  return (
    [library.package, ...(library.relatives ?? [])].some((it) => isInstalledFrom(file, it)) ||
    library.copies?.test(file) === true
  );
}
