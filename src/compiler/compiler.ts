import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import type { BuildOptions, NullChecks } from "../model/facts.js";

/** The fields that TypeScript 5, 6 and 7 give their syntax nodes alike. */
export interface CompilerNode {
  readonly kind: number;
  readonly flags: number;
  readonly pos: number;
  readonly end: number;
  readonly parent?: CompilerNode;
  readonly text?: string;
  readonly name?: CompilerNode;
  readonly propertyName?: CompilerNode;
  readonly type?: CompilerNode;
  readonly typeName?: CompilerNode;
  readonly initializer?: CompilerNode;
  readonly expression?: CompilerNode;
  readonly argumentExpression?: CompilerNode;
  readonly left?: CompilerNode;
  readonly right?: CompilerNode;
  readonly operatorToken?: CompilerNode;
  readonly whenTrue?: CompilerNode;
  readonly whenFalse?: CompilerNode;
  readonly body?: CompilerNode;
  readonly importClause?: CompilerNode;
  readonly operand?: CompilerNode;
  readonly operator?: unknown;
  readonly condition?: CompilerNode;
  readonly thenStatement?: CompilerNode;
  readonly elseStatement?: CompilerNode;
  readonly asteriskToken?: CompilerNode;
  readonly attributes?: CompilerNode;
  readonly tagName?: CompilerNode;
  readonly openingElement?: CompilerNode;
  readonly catchClause?: CompilerNode;
  readonly children?: readonly CompilerNode[];
  readonly statements?: readonly CompilerNode[];
  readonly properties?: readonly CompilerNode[];
  readonly parameters?: readonly CompilerNode[];
  readonly typeParameters?: readonly CompilerNode[];
  /** A type parameter's default, under the names that TypeScript 6 and 7 give it. */
  readonly default?: CompilerNode;
  readonly defaultType?: CompilerNode;
  readonly dotDotDotToken?: CompilerNode;
  readonly exclamationToken?: CompilerNode;
  /** TypeScript 7's name for the `?` or `!` after a field. */
  readonly postfixToken?: CompilerNode;
  readonly modifiers?: readonly CompilerNode[];
  readonly heritageClauses?: readonly CompilerNode[];
  readonly types?: readonly CompilerNode[];
  readonly declarationList?: CompilerNode;
  readonly declarations?: readonly CompilerNode[];
  readonly head?: CompilerNode;
  readonly literal?: CompilerNode;
  readonly templateSpans?: readonly CompilerNode[];
  readonly members?: readonly CompilerNode[];
  readonly elements?: readonly CompilerNode[];
  readonly arguments?: readonly CompilerNode[];
  readonly typeArguments?: readonly CompilerNode[];
  forEachChild(visit: (child: CompilerNode) => void): unknown;
}

/** A piece of a component that its generated code has word for word. */
interface Segment {
  readonly virtualStart: number;
  readonly virtualEnd: number;
  readonly originalStart: number;
  readonly originalEnd: number;
}

export interface CompilerSourceFile extends CompilerNode {
  readonly fileName: string;
  readonly text: string;
  /** For a component, `text` is generated, and this is what its author wrote. */
  readonly originalText?: string;
  readonly spanMap?: { readonly segments: readonly Segment[] } | undefined;
  /** The specifiers of its imports. */
  readonly imports?: readonly CompilerNode[];
}

export interface CompilerType {
  readonly flags: number;
  readonly value?: unknown;
  getSymbol(): CompilerSymbol | undefined;
}

export interface CompilerSymbol {
  readonly name: string;
  readonly escapedName: unknown;
  readonly flags: number;
}

interface CompilerSignature {
  readonly parameters: readonly unknown[];
}

/** The methods that both checkers have under one name. */
export interface Checker {
  getAliasedSymbol(symbol: CompilerSymbol): CompilerSymbol;
  getApparentType(type: CompilerType): CompilerType;
  getAwaitedType(type: CompilerType): CompilerType | undefined;
  getBaseConstraintOfType(type: CompilerType): CompilerType | undefined;
  getContextualType(node: CompilerNode): CompilerType | undefined;
  getIndexTypeOfType(type: CompilerType, kind: number): CompilerType | undefined;
  getNonNullableType(type: CompilerType): CompilerType;
  getPropertiesOfType(type: CompilerType): readonly CompilerSymbol[];
  getPropertyOfType(type: CompilerType, name: string): CompilerSymbol | undefined;
  getResolvedSignature(call: CompilerNode): CompilerSignature | undefined;
  getReturnTypeOfSignature(signature: CompilerSignature): CompilerType;
  getShorthandAssignmentValueSymbol(node: CompilerNode): CompilerSymbol | undefined;
  getSignatureFromDeclaration(node: CompilerNode): CompilerSignature | undefined;
  getSignaturesOfType(type: CompilerType, kind: number): readonly CompilerSignature[];
  getSymbolAtLocation(node: CompilerNode): CompilerSymbol | undefined;
  getTypeAtLocation(node: CompilerNode): CompilerType;
  getTypeOfSymbol(symbol: CompilerSymbol): CompilerType;
  getTypePredicateOfSignature(
    signature: CompilerSignature,
  ): { kind: number; parameterIndex?: number; type?: CompilerType } | undefined;
  getTypeArguments(type: CompilerType): readonly CompilerType[];
  isArrayType(type: CompilerType): boolean;
  isTupleType(type: CompilerType): boolean;
  isTypeAssignableTo(source: CompilerType, target: CompilerType): boolean;
}

/** Their numbers differ between versions, so they come from the compiler that is loaded. */
export type Enums = Pick<
  typeof ts,
  | "IndexKind"
  | "NodeFlags"
  | "SignatureKind"
  | "SymbolFlags"
  | "SyntaxKind"
  | "TypeFlags"
  | "TypePredicateKind"
>;

export const BOX_TAG = "tristate";

/** What the text of one file suggests. It may name too much, and never too little. */
export interface FileIndex {
  /** Empty for a package's file. */
  readonly text: string;
  readonly hasBoxTag: boolean;
  /** The signs of the libraries that it has. */
  readonly signs: readonly RegExp[];
  /** It may give types or values to files that do not import it. */
  readonly declaresGlobals: boolean;
  /** All that looks like the specifier of an import. */
  readonly specifiers: readonly string[];
  readonly hasNullAsTag: boolean;
  /** The names whose comment or schema may say what their absence means. */
  readonly declared: ReadonlySet<string>;
  /** The names that it may read as on by default. */
  readonly read: ReadonlySet<string>;
  /** The same, without those that are only assigned, as in `this.done = true`. */
  readonly defaulted: ReadonlySet<string>;
}

/** One state of one project. An engine supplies this, and the rest of this folder is shared. */
export interface Compiler {
  readonly enums: Enums;
  readonly checker: Checker;
  readonly nullChecks: NullChecks;
  readonly strictPropertyInitialization: boolean;
  readonly options: BuildOptions;
  /** All but the compiler's own `lib` files. */
  fileNames(): readonly string[];
  /** Sets the checker to work on many nodes, for `getTypeAtLocation`. What it returns waits for that. */
  askAhead(nodes: readonly CompilerNode[]): () => void;
  /** Says whose trees are wanted next, so that a checker elsewhere can get them ready meanwhile. */
  expectTrees(files: readonly string[]): void;
  /** The module specifiers, out of these, that lead to no types. */
  unresolved(specifiers: readonly CompilerNode[]): readonly CompilerNode[];
  /** The members of a union or intersection. */
  partsOf(type: CompilerType): readonly CompilerType[];
  isTrue(booleanLiteral: CompilerType): boolean;
  aliasOf(type: CompilerType): CompilerSymbol | undefined;
  isGenericInstance(type: CompilerType): boolean;
  basesOf(type: CompilerType): readonly CompilerType[];
  declarationsOf(symbol: CompilerSymbol): readonly CompilerNode[];
  declarationOfSignature(signature: CompilerSignature): CompilerNode | undefined;
  /** The same file, with no need for its tree. */
  fileOfSignature(signature: CompilerSignature): string | undefined;
  typeParametersOf(signature: CompilerSignature): readonly CompilerType[];
  filesOf(symbol: CompilerSymbol): readonly string[];
  /** Says which properties are wanted next, so that a checker elsewhere is asked only once. */
  expectProperties?(type: CompilerType, names: readonly string[]): void;
  propertyType(type: CompilerType, name: string): CompilerType | undefined;
  sourceFile(file: string): CompilerSourceFile | undefined;
  /** The project's own files that have a syntax error. */
  findBrokenFiles(): readonly string[];
  /** Why a component cannot be checked, if it cannot. */
  findFaultOf?(component: string): string | undefined;
  /** The files that have changed on disk since the compiler read them, where it does not notice that itself. */
  findStaleFiles?(): readonly string[];
  indexFile(file: string): FileIndex;
  tagOf(symbol: CompilerSymbol, tag: string): string | undefined;
  /** Whether a type is written for it, in TypeScript or in JSDoc. */
  isAnnotated(declaration: CompilerNode): boolean;
  globalValue(name: string): CompilerSymbol | undefined;
}

/** The file being linted, as a compiler sees it. */
export interface CompilerFile {
  readonly compiler: Compiler;
  readonly fileName: string;
  locate(node: TSESTree.Node): CompilerNode | undefined;
}

export function hasModifier(node: CompilerNode, kind: number): boolean {
  return node.modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

/** In JavaScript, parentheses can be a JSDoc cast, and the value has the outermost type. */
export function withCasts(node: CompilerNode, { NodeFlags, SyntaxKind }: Enums): CompilerNode {
  if (!(node.flags & NodeFlags.JavaScriptFile)) return node;
  const wrappers: number[] = [SyntaxKind.ParenthesizedExpression, SyntaxKind.AsExpression];
  let outer = node;
  while (outer.parent && wrappers.includes(outer.parent.kind)) outer = outer.parent;
  return outer;
}
