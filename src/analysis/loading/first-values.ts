import { listGuards } from "../../compiler/branches.js";
import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { getDescriber } from "../../compiler/describe.js";
import { getText } from "../../compiler/text.js";
import {
  encloses,
  findAncestor,
  getContainer,
  getLastName,
  skipWrappers,
} from "../../compiler/trees.js";
import { LIBRARIES } from "../../libraries/index.js";
import type { Request } from "../../libraries/rows.js";
import { getStates } from "../../model/states.js";
import { unwrapPromise } from "../../provenance/any.js";
import {
  findMatch,
  findStateWrites,
  followFrom,
  type Match,
  type StateWrite,
} from "../../provenance/library-flow.js";
import type { Place, Question } from "../../provenance/search.js";
import type { Path, WorkItem } from "../../provenance/work-items.js";
import { findDeclarations } from "../../compiler/symbols.js";
import { findHookShape } from "./hooks.js";
import { findQueryKey, findRequest, isPrefetched, listWaits, startsEmpty } from "./requests.js";
import { type Asker, findStarts } from "./starts.js";

// What state, a request or a package's hook gives on the first render.

/** State that is "not known yet": an answer for it is on its way. */
export interface Pending {
  /** The call that makes it. */
  readonly place: Place;
  /** How many keys were asked for beyond the state itself. */
  readonly depth: number;
  readonly first: unknown;
  readonly request?: Request;
  /** No later value can equal the first, so a test for it is a wait. */
  readonly isDistinct: () => boolean;
  /** The properties of the call's result that hold until the answer has come. */
  readonly waits: () => readonly string[];
}

export interface FirstValue {
  readonly value: unknown;
  /** What it shares its answer with: a provider, a store, a query's key or a hook's name. */
  readonly homes: readonly unknown[];
  readonly pending?: Pending | undefined;
}

/** Stands for the home of state that only an event sets. */
export const IDLE = Symbol("idle");

export function findStateAt(compiler: Compiler, { role, node, path }: Place): Match | undefined {
  const match = role === "value" && node.arguments ? findMatch(compiler, node, path) : undefined;
  return match?.row.kind === "state" ? match : undefined;
}

function listStored({ steps }: StateWrite): WorkItem[] {
  return steps.filter((it) => typeof it !== "number");
}

/** Whether some outcome leaves the first value in place, which is then the answer "no". */
function mayStayUnset(
  compiler: Compiler,
  sites: readonly CompilerNode[],
  home: CompilerNode,
): boolean {
  const { enums } = compiler;
  // A `let` that cancels a request is no answer.
  const isCancelFlag = (test: CompilerNode): boolean =>
    findDeclarations(compiler, test.operand ?? test).some(
      ({ initializer: it }) => it && /^(?:true|false)$/.test(getText(it)),
    );
  const listConditions = (node: CompilerNode): ReturnType<typeof listGuards> => {
    const fn = getContainer(node, enums);
    return fn === home || !fn.parent
      ? []
      : [...listGuards(node, enums).filter(([it]) => !isCancelFlag(it)), ...listConditions(fn)];
  };
  const conditions = sites.map(listConditions);
  const isCaughtInVain = (site: CompilerNode): boolean => {
    const isCaught = (it: CompilerNode): boolean =>
      it.catchClause !== undefined ||
      (getLastName(it.expression, enums) === "catch" && it.arguments !== undefined);
    const catcher = findAncestor(site, isCaught);
    const handler = catcher?.catchClause ?? catcher?.arguments?.[0];
    return handler !== undefined && !sites.some((it) => encloses(handler, it));
  };
  return sites.every(
    (site, index) =>
      isCaughtInVain(site) ||
      conditions[index]?.some(
        ([test, outcome]) => !conditions.flat().some((it) => it[0] === test && it[1] !== outcome),
      ) === true,
  );
}

type Evaluate = (question: Question) => { readonly value: unknown } | undefined;

/** `user?.role` is not known yet where `user` is not, so the state is the part of the path that starts absent. */
export function readState(
  compiler: Compiler,
  place: Place,
  match: Match,
  asker: Asker,
  evaluate: Evaluate,
): FirstValue | undefined {
  const { checker, enums } = compiler;
  const { call, row } = match;
  if (LIBRARIES.some(({ persists }) => persists?.test(getText(call)) ?? false)) return undefined;
  const firstAt = (rest: Path): ReturnType<Evaluate> => {
    const [step] = followFrom(compiler, { ...match, rest });
    return typeof step === "object"
      ? evaluate({ ...step, calls: place.calls })
      : { value: undefined };
  };
  const prefixes = [...match.rest.keys(), match.rest.length].map((it) => match.rest.slice(0, it));
  const rest = prefixes.find((it) => (firstAt(it) ?? { value: true }).value == null) ?? match.rest;
  const first = firstAt(rest);
  if (!first) return undefined;
  const home = getContainer(call, enums);
  const depth = match.rest.length - rest.length;
  const known = { value: depth > 0 ? undefined : first.value, homes: [home.parent ? home : call] };
  if ((first.value ?? false) !== false) return known;
  const { writes, isComplete } = findStateWrites(compiler, { ...match, rest });
  const isReset = (it: WorkItem): boolean =>
    it.path.length === 0 && getText(skipWrappers(it.node, enums)) === String(first.value);
  const starts = writes
    .filter((it) => listStored(it).length === 0 || !listStored(it).every(isReset))
    .map(({ site }) => ({ site, all: findStarts(compiler, site, asker) }));
  const late = starts.filter(({ all }) => all.includes("later")).map(({ site }) => site);
  if (!isComplete || starts.some(({ all }) => all.includes("before"))) return undefined;
  if (late.length === 0) return { ...known, homes: [IDLE] };
  const differs = ({ node, path }: WorkItem): boolean => {
    const type = path.reduce<ReturnType<typeof compiler.propertyType>>(
      (it, key) => it && compiler.propertyType(it, key),
      unwrapPromise(compiler, checker.getTypeAtLocation(node)),
    );
    const states = getStates(getDescriber(compiler).factsOf(type));
    return !states.has(String(first.value)) && !states.has("opaque");
  };
  const isDistinct = (): boolean =>
    row.setterTakes !== "message" &&
    writes.every((it) => listStored(it).length > 0 && listStored(it).every(differs)) &&
    !mayStayUnset(compiler, late, home);
  return { ...known, pending: { place, depth, first: first.value, isDistinct, waits: () => [] } };
}

/** A property of what a package's hook gives. */
export function readResult(compiler: Compiler, place: Place): FirstValue | undefined {
  const { node: call } = place;
  const [key = "", ...below] = place.path;
  const held = compiler.propertyType(compiler.checker.getTypeAtLocation(call), key);
  // In Vue, each property is a ref.
  const isCell =
    below[0] === "value" &&
    held !== undefined &&
    !getStates(getDescriber(compiler).factsOf(held)).has("undefined");
  const depth = below.length - Number(isCell);
  const answer = { place, depth, isDistinct: () => true };
  const request = findRequest(compiler, call);
  if (request) {
    const query = findQueryKey(compiler, place, request);
    if (!startsEmpty(compiler, place, request) || isPrefetched(compiler, query, request))
      return undefined;
    const waits = (): string[] => listWaits(compiler, place, request);
    if (key === "data")
      return {
        value: undefined,
        homes: [query],
        pending: { ...answer, first: undefined, request, waits },
      };
    return Object.hasOwn(request.atFirst, key)
      ? { value: depth > 0 ? undefined : request.atFirst[key], homes: [query] }
      : undefined;
  }
  const shape = findHookShape(compiler, call);
  const first = shape?.firstValueOf(key);
  if (!shape || !first) return undefined;
  return {
    value: below.length > 0 ? undefined : first.value,
    homes: [getLastName(call.expression, compiler.enums)],
    pending: first.isAnswer
      ? { ...answer, first: first.value, waits: () => shape.waits }
      : undefined,
  };
}
