import type { Compiler, CompilerNode, CompilerType } from "../compiler/compiler.js";
import { getMembers } from "../compiler/describe.js";
import { findFlows } from "../compiler/libraries.js";
import { findProperties, getDeclarations } from "../compiler/symbols.js";
import {
  climbWrappers,
  findWriteTo,
  getKey,
  getReceiver,
  isFunction,
  skipWrappers,
} from "../compiler/trees.js";
import type { Flow } from "../libraries/rows.js";
import { findEnds, findEndsOfPart, getCallAt } from "./onward.js";
import { findMemberUses, type Found, found, joinFound } from "./uses.js";
import {
  CUT,
  extendPath,
  follow,
  followValue,
  type Path,
  RESULT,
  SOME_KEY,
  SOURCE,
  type Step,
} from "./work-items.js";

// Turns the rows of `src/libraries/` into steps.

const ASKED_KEY = "$";

/** A row, for one question about one call. */
export interface Match {
  readonly row: Flow;
  readonly call: CompilerNode;
  /** What the row's `$` stands for, and what is asked beyond the row's own keys. */
  readonly key: string | undefined;
  readonly rest: Path;
}

function getTypeUnder(
  compiler: Compiler,
  type: CompilerType,
  key: string,
): CompilerType | undefined {
  const { checker, enums } = compiler;
  const present = checker.getNonNullableType(type);
  if (key === SOME_KEY) return checker.getIndexTypeOfType(present, enums.IndexKind.Number);
  if (key !== RESULT) return compiler.propertyType(present, key);
  const [signature] = checker.getSignaturesOfType(present, enums.SignatureKind.Call);
  return signature && checker.getReturnTypeOfSignature(signature);
}

function locate(
  compiler: Compiler,
  { call, key }: Match,
  place: string,
): [CompilerNode | undefined, Path] {
  const [start = "", ...keys] = place.split(".");
  const named = {
    result: call,
    callee: call.expression,
    receiver: getReceiver(call, compiler.enums),
  };
  const node = /^\d/.test(start)
    ? call.arguments?.[Number(start)]
    : named[start as keyof typeof named];
  return [node, keys.map((it) => (it === ASKED_KEY ? (key ?? SOME_KEY) : it))];
}

function exists(compiler: Compiler, match: Match): boolean {
  const [place] = match.row.from;
  if (place === undefined) return true;
  const [node, keys] = locate(compiler, match, place);
  if (!node || keys.length === 0) return node !== undefined;
  const reach = (type: CompilerType | undefined, key: string): CompilerType | undefined =>
    type && getTypeUnder(compiler, type, key);
  return keys.reduce(reach, compiler.checker.getTypeAtLocation(node)) !== undefined;
}

/** The row that says what is at a path from `start`: a call's result, or a parameter of its callback. */
export function findMatch(
  compiler: Compiler,
  call: CompilerNode,
  path: Path,
  start = "result",
): Match | undefined {
  return findFlows(compiler, call)
    .flatMap((row): Match[] => {
      const own = row.gives.slice(start.length).split(".").slice(1);
      const fits = (it: string, index: number): boolean => {
        const asked = path[index] ?? RESULT;
        const isAny = it === ASKED_KEY || (it === SOME_KEY && /^\d/.test(asked));
        return index < path.length && (it === asked || (isAny && asked !== RESULT));
      };
      return `${row.gives}.`.startsWith(`${start}.`) && own.every(fits)
        ? [{ row, call, key: path[own.indexOf(ASKED_KEY)], rest: path.slice(own.length) }]
        : [];
    })
    .find((it) => exists(compiler, it));
}

/** The row for what a library calls a function with, where it is passed as, or in, this argument. */
export function findCallbackMatch(
  compiler: Compiler,
  end: CompilerNode,
  index: number,
  path: Path,
): Match | undefined {
  const { enums } = compiler;
  const keys: string[] = [];
  let argument = end;
  for (
    let entry = isFunction(end, enums) && end.parent?.properties ? end : end.parent;
    entry?.parent?.properties;
    entry = argument.parent
  ) {
    keys.unshift(getKey(entry, enums) ?? "");
    argument = climbWrappers(entry.parent, enums);
  }
  const call = argument.parent;
  const position = [...(call?.arguments ?? [])].indexOf(argument);
  const start = `${[position, ...keys.slice(0, -1)].join(".")}(${index})`;
  return call && position >= 0 ? findMatch(compiler, call, path, start) : undefined;
}

/** What a row's places hold. For state, that is its first value. */
export function followFrom(compiler: Compiler, match: Match): Step[] {
  return match.row.from.flatMap((place) => {
    const [node, keys] = locate(compiler, match, place);
    return node
      ? followValue(
          node,
          keys.reduceRight((rest, key) => extendPath(key, rest), match.rest),
        )
      : [];
  });
}

function followProviders(compiler: Compiler, match: Match): Step[] {
  const [, key = ""] = match.row.gives.split(".");
  const ends = joinFound([
    findEnds(compiler, match.call),
    findEndsOfPart(compiler, match.call, key),
  ]);
  const tags = ends.nodes.flatMap((it) => getCallAt(it)?.attributes ?? []);
  return [
    ...(ends.isComplete ? [] : [CUT]),
    ...(tags.length === 0 ? followFrom(compiler, match) : []),
    ...tags.flatMap((it) => followValue(it, extendPath("value", match.rest))),
  ];
}

export function followMatch(compiler: Compiler, match: Match, path: Path): Step[] {
  const { row, call } = match;
  if (row.kind === "context") return followProviders(compiler, match);
  return [
    ...followFrom(compiler, match),
    ...(row.from.length === 0 ? [SOURCE] : []),
    ...(row.kind === "state" ? follow("writes", call, path) : []),
  ];
}

/** A place that sets state, and the steps to what it sets there. */
export interface StateWrite {
  readonly site: CompilerNode;
  readonly steps: readonly Step[];
}

function findSetters(compiler: Compiler, call: CompilerNode, place: string): Found {
  const { enums } = compiler;
  const [, argument, index] = /^(\d)\((\d)\)$/.exec(place) ?? [];
  if (argument === undefined) return findEndsOfPart(compiler, call, place.split(".")[1] ?? "");
  let callback = call.arguments?.[Number(argument)];
  // Through the library's own wrappers.
  while (callback?.arguments) callback = callback.arguments[0];
  const parameter = callback && skipWrappers(callback, enums).parameters?.[Number(index)];
  return parameter ? findEnds(compiler, parameter) : found([]);
}

function readSetterUse(compiler: Compiler, { row, rest }: Match, site: CompilerNode): StateWrite[] {
  const { checker, enums } = compiler;
  const call = getCallAt(site);
  if (row.setterTakes === "message") return [{ site, steps: [SOURCE] }];
  if (!call) {
    const fed = findCallbackMatch(compiler, site, 0, rest);
    // A list of dependencies only names it.
    return site.parent?.elements
      ? []
      : [{ site, steps: fed ? followFrom(compiler, fed) : [SOURCE] }];
  }
  const [given] = call.arguments ?? [];
  if (!given) return [{ site, steps: [SOURCE] }];
  const type = checker.getTypeAtLocation(given);
  const made = getTypeUnder(compiler, type, RESULT);
  const [key = ""] = rest;
  const isDraft = made !== undefined && (made.flags & enums.TypeFlags.Void) !== 0;
  const isSet =
    row.setterTakes !== "part" ||
    getMembers(compiler, made ?? type).some(
      (it) => it.flags & enums.TypeFlags.Any || compiler.propertyType(it, key),
    );
  if (isDraft) return [];
  return isSet ? [{ site, steps: followValue(given, made ? extendPath(RESULT, rest) : rest) }] : [];
}

function findAssignments(compiler: Compiler, { row, call, key, rest }: Match): Found {
  const { checker } = compiler;
  const [, own = ""] = row.gives.split(".");
  const name = key ?? (row.setterTakes === "part" ? rest[0] : undefined);
  if (name === undefined)
    return row.setters
      ? found([])
      : joinFound([findEndsOfPart(compiler, call, own), findEnds(compiler, call)]);
  const owner = row.gives
    .split(".")
    .slice(1)
    .filter((it) => it !== ASKED_KEY)
    .reduce<CompilerType | undefined>(
      (type, it) => type && getTypeUnder(compiler, type, it),
      checker.getTypeAtLocation(call),
    );
  const members = owner ? getDeclarations(compiler, findProperties(compiler, owner, name)) : [];
  return joinFound(members.map((it) => findMemberUses(compiler, it, IS_ASSIGNED)));
}

export const IS_ASSIGNED = String.raw`\s*(?:\?\?|\|\||&&)?=(?![=>])`;

/** The places, in any file, that set the state which a match asks about. */
export function findStateWrites(
  compiler: Compiler,
  match: Match,
): { writes: StateWrite[]; isComplete: boolean } {
  const { row, call, rest } = match;
  const setters = joinFound((row.setters ?? []).map((it) => findSetters(compiler, call, it)));
  const targets = findAssignments(compiler, match);
  const below = row.setterTakes === "part" ? rest.slice(1) : rest;
  const assigned = targets.nodes.flatMap((site) => {
    const write = findWriteTo(site, compiler.enums);
    return write
      ? [{ site, steps: write.isPart ? [SOURCE] : followValue(write.value, below) }]
      : [];
  });
  return {
    writes: [...setters.nodes.flatMap((it) => readSetterUse(compiler, match, it)), ...assigned],
    isComplete: setters.isComplete && targets.isComplete,
  };
}
