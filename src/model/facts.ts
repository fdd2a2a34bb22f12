import type { TSESTree } from "@typescript-eslint/utils";

/** An object type. `Types` answers further questions about it. */
export interface ObjectMember {
  readonly kind: "object";
  readonly id: number;
}

/** A `unique symbol`, under the name that it was declared with. */
interface SentinelMember {
  readonly kind: "sentinel";
  readonly id: number;
  readonly name: string;
}

/** One member of a union, after aliases, constraints and brands are seen through. */
export type Member =
  | { readonly kind: "true" | "false" | "null" | "undefined" | "symbol" }
  | { readonly kind: "string" | "number"; readonly value?: string }
  /** A type parameter with no constraint: its caller may choose any type. */
  | { readonly kind: "generic" }
  /** `any`, `unknown` or a type that did not resolve. */
  | { readonly kind: "opaque" }
  | SentinelMember
  | ObjectMember;

/** Equal types share one object, so facts can be compared and memoised by identity. */
export interface TypeFacts {
  readonly members: readonly Member[];
  /** A brand or type parameter stands behind a member, so a plain `true` may not be assignable to it. */
  readonly refined: boolean;
}

/** What the declarations behind a value show that its type does not. */
export interface Origin {
  /** It can visibly be `undefined`, although its type may not say so. */
  readonly hiddenUndefined: boolean;
  /** It can be `null`, although its type may not say so. */
  readonly hiddenNull: boolean;
  /** The same, where the code shows it. */
  readonly showsNull: boolean;
  /** It visibly comes from `any` or a cast, so it can be anything. */
  readonly unchecked: boolean;
  /** It was followed all the way, and is absent or a value of its type. */
  readonly isInType: boolean;
  /** It was followed all the way, and is a value of its type or a hidden `null`. */
  readonly isProved: boolean;
  /** The place that keeps it from being proved. */
  readonly doubt?: Position | undefined;
}

/** How a property is held: `declared` is a type's word for it, which a getter could implement. */
export type Storage = "field" | "declared" | "accessor" | "index";

export interface TypeName {
  readonly name: string;
  readonly files: readonly string[];
}

export interface Property {
  readonly name: string;
  readonly isPublic: boolean;
  readonly isMethod: boolean;
  readonly isOptional: boolean;
  readonly isSymbolKeyed: boolean;
  readonly file: string | undefined;
}

interface Signature {
  readonly parameterCount: number;
  readonly returns: TypeFacts;
}

/** Questions about object types. They hold for a whole project. */
export interface ObjectTypes {
  /** Its alias, its own name and the names of all that it extends. */
  namesOf(object: ObjectMember): readonly TypeName[];
  /** The text of a `@tristate` tag on it or on a type that it extends. */
  tagOf(object: ObjectMember): string | undefined;
  propertiesOf(object: ObjectMember): readonly Property[];
  /** Says which properties are wanted next, so that they are fetched together. */
  expectProperties(object: ObjectMember, names: readonly string[]): void;
  propertyType(object: ObjectMember, name: string): TypeFacts | undefined;
  signatureOf(object: ObjectMember): Signature | undefined;
  /** The elements of an array or tuple; nothing for any other type. */
  elementType(object: ObjectMember): TypeFacts | undefined;
  /** The values of its index signature. */
  indexedType(object: ObjectMember): TypeFacts | undefined;
  typeArgumentsOf(object: ObjectMember): readonly TypeFacts[];
  /** The bound of a generic function's first type parameter. */
  constraintOf(callable: ObjectMember): TypeFacts | undefined;
  hasPrivateConstructor(object: ObjectMember): boolean;
}

/** Lines and columns count from 1. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** A change to the text of some file. */
export interface FileEdit {
  readonly file: string;
  readonly range: Range;
  readonly text: string;
}

/** The tag in a comment, with the word after it. In backticks, it is only spoken of. */
export const NULL_AS_TAG = /(?:^|[\s*/])@nullAs\b[ \t]*([^\s*]*)/;

export function parseTagValue(word: string): boolean | undefined {
  const [, value] = /^(true|false)[.,;:]?$/.exec(word) ?? [];
  return value === undefined ? undefined : value === "true";
}

/** The declaration that a read belongs to. */
export interface Flag {
  readonly name: string;
  readonly position: Position;
  /** As declared, and as a mapped type has changed it. */
  readonly type: TypeFacts;
  /** The value of its `@nullAs` tag. */
  readonly tag: boolean | undefined;
  /** Its comment speaks of `null`, and so gives it a meaning. */
  readonly explainsNull?: boolean;
}

/** A property, as its class or interface declares it. */
export interface Field extends Flag {
  /** With its decorators. */
  readonly text: string;
}

/** Where a library's files are: in its package, or in a copy that a generator has made. */
export interface LibraryPlace {
  readonly package: string;
  /** The other packages that declare its names. */
  readonly relatives?: readonly string[];
  readonly copies?: RegExp;
}

/** Which state a read merges an absent value with, or that it keeps it apart from both. */
export type Reading = "off" | "on" | "apart";

/** What shows that a flag is on when it is absent. */
export interface Evidence {
  readonly kind: "comment" | "declaration" | "read";
  readonly position: Position;
}

/** A key of storage, a query string or the environment. */
export interface TextKey {
  readonly name: string;
  readonly kind: string;
  /** Where it is written from a boolean, or written as or compared with a boolean's word. */
  readonly proof?: Position;
  /** It is written as "true" or "false", and as no other word. */
  readonly hasTwoWords?: boolean;
}

type Range = readonly [start: number, end: number];

/** What holds while an answer is out: a test of the value itself, or a flag beside it in an object or a pattern. */
export type Wait =
  | { readonly kind: "value"; readonly range: Range }
  | {
      readonly kind: "property" | "entry";
      readonly range: Range;
      readonly name: string;
      readonly isCell: boolean;
    };

export interface EarlyClaim {
  readonly expression: string;
  /** The value that it has until the answer comes, and where that starts. */
  readonly first: string;
  readonly start: Position;
  /** Something tells "not known yet" from every answer. */
  readonly canWait: boolean;
  readonly wait: Wait | undefined;
  /** The effect that it is in, and what that lists to run again. */
  readonly effect: { readonly list: Range | undefined } | undefined;
}

/** A test of state that is not known yet, which leads to an action. Below a gate, it gets no claim. */
export interface EarlyDecision {
  readonly range: Range;
  readonly claim?: EarlyClaim;
}

/** What one call of a helper gives. */
export interface Returned {
  /** `undefined` or `{}`, for want of something that the call passes. */
  readonly canBeNothing: boolean;
  /** The properties of the one object that it gives otherwise, where all are in sight. */
  readonly entries:
    readonly { readonly name: string; readonly canBeMissing: boolean }[] | undefined;
}

/** The compiler options that decide whether a rewrite compiles. */
export interface BuildOptions {
  readonly isolatedDeclarations?: boolean | undefined;
  readonly noUncheckedIndexedAccess?: boolean | undefined;
}

/** `assumed`: the checker has them on, but the project is not written under them. */
export type NullChecks = "on" | "assumed" | "off";

/** All that a rule may ask about the types in one file. */
export interface Types extends ObjectTypes {
  readonly nullChecks: NullChecks;
  readonly options: BuildOptions;
  /** Whether a safe fix can rest on them: null checks are on, and all that they come from parses and is current. */
  areSound(): boolean;
  /** Fetches the types of many nodes at once, ahead of `typeOf`. */
  prefetch(nodes: readonly TSESTree.Node[]): void;
  /** The type at this use, after narrowing. */
  typeOf(node: TSESTree.Node): TypeFacts;
  /** The type of a variable or property before narrowing. */
  declaredTypeOf(node: TSESTree.Node): TypeFacts;
  /** The type that the place where an expression stands asks for. */
  expectedTypeOf(node: TSESTree.Node): TypeFacts | undefined;
  /** Whether a property's value stands where a generic call takes its type from that very value. */
  isInferredPlace(value: TSESTree.Node): boolean;
  /** What a function returns, or resolves to. */
  resultOf(fn: TSESTree.Node): TypeFacts;
  originOf(node: TSESTree.Node): Origin;
  /** Whether it is a database's boolean column, with no cast, `any` or raw query on the way. */
  isProvedColumn(node: TSESTree.Node): boolean;
  /** Whether `null` is in its type only because a non-boolean guard stands left of `&&`. */
  hasLeakedNull(node: TSESTree.Node): boolean;
  /** The same, for the result of a function that is passed by name. */
  returnsLeakedNull(callable: TSESTree.Node): boolean;
  /** Whether a value of the type `Boolean` is visibly given primitives, and never an object. */
  holdsPrimitive(node: TSESTree.Node): boolean;
  /** Whether it reads the DOM or a storage, which can change from one look to the next. */
  readsHostState(node: TSESTree.Node): boolean;
  /** Whether the variable or property has a written type. An inferred `true` widens where it is copied. */
  isAnnotated(node: TSESTree.Node): boolean;
  /** Whether a name is a top-level `const` that is written out as a literal. */
  isModuleLiteral(name: TSESTree.Node): boolean;
  storageOf(node: TSESTree.MemberExpression): Storage;
  /** What an imported, destructured or accessed name refers to. */
  declarationAt(node: TSESTree.Node): TypeName | undefined;
  fieldOf(object: ObjectMember, name: string): Field | undefined;
  findColumn(table: string, name: string): Flag | undefined;
  /** The versions of a library that the project takes in. */
  versionsOf(library: LibraryPlace): readonly string[];
  /** Whether any source file of the project has this text. */
  hasText(pattern: RegExp): boolean;
  flagAt(read: TSESTree.Node): Flag | undefined;
  /** What puts `@nullAs false` on the flag behind a read. */
  tagEditsAt(read: TSESTree.Node): readonly FileEdit[];
  /** Nothing for a read that only hands the value on. */
  readingAt(read: TSESTree.Node): Reading | undefined;
  /** False where no text in the project could be a `@nullAs` for a flag of this name, or of any. */
  mayHaveTag(name?: string): boolean;
  /** The same, for evidence that it is on by default. */
  mayHaveDefault(name: string): boolean;
  evidenceAt(read: TSESTree.Node): Evidence | undefined;
  /** What declares a flag to be off, where this read gives it a default of on. */
  offEvidenceAt(read: TSESTree.Node): Evidence | undefined;
  /** Whether some code gives the flag behind a read a value that can be `undefined`. */
  isGivenUndefined(read: TSESTree.Node): boolean;
  /** The flag that a property or an attribute gives this value to, and what shows that it is on by default. */
  placeOf(
    value: TSESTree.Node,
  ): { readonly flag: Flag; readonly evidence: Evidence | undefined } | undefined;
  textKeyAt(read: TSESTree.Node): TextKey | undefined;
  /** `choice` is the test that picks where an action goes. */
  decisionAt(action: TSESTree.Node, choice: TSESTree.Node | undefined): EarlyDecision | undefined;
  /** The types of the expressions that a value comes from. */
  sourceTypesOf(value: TSESTree.Node): readonly TypeFacts[];
  /** Whether some text is made from a boolean, or can be "false". */
  spellsBoolean(text: TSESTree.Node): boolean;
  /** The request's body that a value comes from, with nothing on the way that tests or parses it. */
  bodyAt(value: TSESTree.Node): Position | undefined;
  returnedBy(call: TSESTree.Node): Returned | undefined;
  /** Whether a library declares what a node refers to, or its type, as a way to leave the page. */
  navigates(node: TSESTree.Node): boolean;
  /** The index of the argument that an `asserts x` function tests. */
  assertedIndex(call: TSESTree.CallExpression): number | undefined;
  /** The type of a global value, if the project's `lib` has it. */
  globalType(name: string): TypeFacts | undefined;
}
