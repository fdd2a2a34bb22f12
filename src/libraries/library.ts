import type { TSESTree } from "@typescript-eslint/utils";
import type { Edit, Rewriter } from "../fixes/rewriter.js";
import type { LibraryPlace, Types } from "../model/facts.js";
import { getObjects } from "../model/states.js";
import { isInstalledFrom } from "../projects/packages.js";
import type { Node } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import type { Query, Repair } from "./queries.js";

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
  /** The property that holds the columns, in a table that is a type. */
  readonly columnsAt?: string;
  /** The same, for the properties that lead to other tables. */
  readonly relationsAt?: string;
}

interface Effect {
  readonly name: string;
  readonly repeats: boolean;
  /** Text that the call must have for it to run on mount. */
  readonly needs?: RegExp;
}

interface Request {
  /** What the other properties of the result are before the first answer. */
  readonly atFirst: Readonly<Record<string, boolean | undefined>>;
  /** The flags that say to wait, best first, given the text of the call. */
  readonly getWaitFlags: (call: string) => readonly string[];
  /** Options with which it has data from the start. */
  readonly givesData: RegExp;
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
  /** The other packages that declare its names. */
  readonly relatives?: readonly string[];
  /** The versions whose behaviour is known, where that matters. With any other, it is passed over. */
  readonly versions?: RegExp;
  /** An export that has a type only once the client has been generated. */
  readonly generatedExport?: string;
  /** Text in the project that sets it to throw on an `undefined` condition. */
  readonly strictSign?: RegExp;
  readonly tables?: TableShape;
  /** Calls that make state: as `[value, setValue]`, or as a cell with a `value`. */
  readonly state?: { readonly names: readonly string[]; readonly form: "pair" | "cell" };
  /** Calls whose callback runs on mount. Those that `repeat` run it again when what it reads has changed. */
  readonly effects?: readonly Effect[];
  /** A result whose `data` is `undefined` at first. */
  readonly request?: Request;
  /** The functions, components and types of functions that leave the page. */
  readonly navigates?: readonly string[];
  /** The functions whose result nothing holds to its type. */
  readonly unchecked?: readonly string[];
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

/** The names under which a library declares what a node refers to, or the type of that. */
export function listNamesIn({ types }: TypedFile, node: Node, library: Library): string[] {
  const isOwn = (file: string): boolean => isLibraryFile(file, library);
  const own = types.declarationAt(node);
  const declared =
    own?.files.some(isOwn) === true
      ? [own]
      : getObjects(types.typeOf(node)).flatMap((it) => types.namesOf(it));
  return declared.flatMap(({ name, files }) => (files.some(isOwn) ? [name] : []));
}

export function isLibraryFile(file: string, library: Library): boolean {
  return (
    [library.package, ...(library.relatives ?? [])].some((it) => isInstalledFrom(file, it)) ||
    library.copies?.test(file) === true
  );
}
