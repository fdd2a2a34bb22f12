import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { getDescriber } from "../../compiler/describe.js";
import { findDeclaredName } from "../../compiler/libraries.js";
import { findMatches } from "../../compiler/mentions.js";
import { getLastName } from "../../compiler/trees.js";
import { getStates, type States } from "../../model/states.js";
import { isInPackage, withSlashes } from "../../projects/paths.js";

// A hook of a package that has no rows is known by its shape: a loading flag beside a value.

/** Each flag, with its first value. */
const FLAGS: Readonly<Record<string, boolean | string>> = {
  isLoading: true,
  isPending: true,
  loading: true,
  isLoaded: false,
  ready: false,
  status: "loading",
};
const IS_STARTED_BY_HAND = /mutat|lazy|trigger|^execute|^reset$|^submit/i;
const NAMES_AN_ANSWER = /auth|signed|logged/i;
const GIVES_FIRST_VALUE = /^(?:session|user|initial\w*|\w*(?:State|Data))$/;

function getPackageFolder(file: string | undefined): string | undefined {
  return /^.*\/node_modules\/(?:@[^/]+|[^/]+)/
    .exec(withSlashes(file ?? ""))?.[0]
    .replace(/^.*\//, "");
}

/** As in `<SessionProvider session={…}>`. */
function isGivenFirstValue(compiler: Compiler, file: string): boolean {
  return findMatches(compiler, /Provider(?=\s+\w+=)/g).some((word) => {
    const attributes = [...(word.parent?.attributes?.properties ?? [])];
    return (
      attributes.some(({ name }) => GIVES_FIRST_VALUE.test(name?.text ?? "")) &&
      getPackageFolder(findDeclaredName(compiler, word)?.files[0]) === getPackageFolder(file)
    );
  });
}

export interface HookShape {
  /** Nothing for a property whose first value is not known. */
  firstValueOf(key: string): { readonly value: unknown; readonly isAnswer: boolean } | undefined;
  /** The flags that are `true` until the answer has come. */
  readonly waits: readonly string[];
}

export function findHookShape(compiler: Compiler, call: CompilerNode): HookShape | undefined {
  const { checker, enums } = compiler;
  const name = getLastName(call.expression, enums) ?? "";
  const signature = /^use[A-Z]/.test(name) ? checker.getResolvedSignature(call) : undefined;
  const file = signature && compiler.fileOfSignature(signature);
  if (file === undefined || !isInPackage(file)) return undefined;
  const type = checker.getTypeAtLocation(call);
  const statesOf = (key: string): States =>
    getStates(getDescriber(compiler).factsOf(compiler.propertyType(type, key)));
  const flags = Object.keys(FLAGS).filter((it) => statesOf(it).has(JSON.stringify(FLAGS[it])));
  const names = [name, ...checker.getPropertiesOfType(type).map((it) => it.name)];
  if (
    flags.length === 0 ||
    names.some((it) => IS_STARTED_BY_HAND.test(it)) ||
    isGivenFirstValue(compiler, file)
  )
    return undefined;
  return {
    waits: flags.filter((it) => FLAGS[it] === true),
    firstValueOf(key) {
      if (flags.includes(key)) return { value: FLAGS[key], isAnswer: false };
      const states = statesOf(key);
      if (states.has("undefined")) return { value: undefined, isAnswer: true };
      if (states.has("null")) return { value: null, isAnswer: true };
      return states.has("false") && NAMES_AN_ANSWER.test(key) && !/ing$/.test(key)
        ? { value: false, isAnswer: true }
        : undefined;
    },
  };
}
