import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { getOwnFunction } from "../compiler/symbols.js";
import { cached, memoize } from "../util/memo.js";
import {
  flowFromCaller,
  flowFromCallers,
  flowFromDeclaration,
  flowFromValue,
  flowFromWrites,
} from "./flow.js";
import {
  CUT,
  EVERY_TAINT,
  type Path,
  type Role,
  SOURCE,
  type Step,
  withFields,
  type WorkItem,
} from "./work-items.js";

// The one search. It goes back from a value, and matches each return with the call that asked.

/** A value with more places behind it than this gets no claim and no proof. */
const MOST_PLACES = 1500;

/** An expression, or a part of it, as some calls lead to it. */
export interface Question {
  readonly node: CompilerNode;
  readonly path?: Path;
  /** The calls whose result is being followed, outermost first. */
  readonly calls?: readonly CompilerNode[];
}

/** A place that the search has come to. */
export interface Place extends WorkItem {
  readonly calls: readonly CompilerNode[];
  readonly from?: Place | undefined;
}

export type Trace = (compiler: Compiler, node: CompilerNode, path: Path) => Step[];
export type Traces = Readonly<Partial<Record<Role, Trace>>>;

/** Marks the steps of a function of flow.ts. */
function exactly(trace: Trace): Trace {
  return (compiler, node, path) => withFields(trace(compiler, node, path), { isExact: true });
}

export const FLOW = {
  value: exactly(flowFromValue),
  declaration: exactly(flowFromDeclaration),
  callers: exactly(flowFromCallers),
  writes: exactly(flowFromWrites),
} satisfies Traces;

const getKnownSteps = memoize<Compiler, [], Map<Traces, Map<CompilerNode, Map<string, Step[]>>>>(
  () => new Map(),
);

/** The call on the way whose function has this parameter. */
function findAskingCall(compiler: Compiler, { node, calls }: Place): CompilerNode | undefined {
  return calls.findLast((it) => getOwnFunction(compiler, it) === node.parent);
}

/** Only steps are remembered, so that an answer never depends on what was asked before. */
export function getSteps(compiler: Compiler, place: Place, traces: Traces = FLOW): readonly Step[] {
  const { role, node, path } = place;
  const call = role === "callers" ? findAskingCall(compiler, place) : undefined;
  if (call) return withFields(flowFromCaller(compiler, call, node, path), { isExact: true });
  const known = cached(
    getKnownSteps(compiler),
    traces,
    () => new Map<CompilerNode, Map<string, Step[]>>(),
  );
  const atNode = cached(known, node, () => new Map<string, Step[]>());
  return cached(
    atNode,
    `${role} ${path.join(" ")}`,
    () => traces[role]?.(compiler, node, path) ?? [],
  );
}

function getCallsAfter(
  { calls }: Place,
  { role, enters, leaves, isExact }: WorkItem,
): readonly CompilerNode[] {
  const call = enters ?? leaves;
  // What is stored may have been stored during any call.
  if (!call) return isExact === true && role !== "writes" ? calls : [];
  const index = calls.indexOf(call);
  // A call that is met again is a recursion, and starts over from there.
  return enters
    ? [...(index < 0 ? calls : calls.slice(0, index)), call]
    : calls.slice(0, Math.max(0, index));
}

/** Visits the places behind a value, and takes the steps that `expand` gives. False if it was cut short. */
export function search(
  compiler: Compiler,
  { node, path = [], calls = [] }: Question,
  expand: (place: Place) => readonly Step[],
): boolean {
  const seen = new Map<CompilerNode, Map<string, number>>();
  const isNew = (place: Place): boolean => {
    const atNode = cached(seen, place.node, () => new Map<string, number>());
    const key = [
      place.role,
      ...place.path,
      ...place.calls.map(({ pos, end }) => `${pos}-${end}`),
    ].join(" ");
    const before = atNode.get(key);
    atNode.set(key, (before ?? 0) | place.counts);
    return before === undefined || (place.counts & ~before) !== 0;
  };
  let frontier: Place[] = [{ role: "value", node, path, calls, counts: EVERY_TAINT }];
  let [count, isComplete] = [0, true];
  while (frontier.length > 0) {
    const places = frontier.filter(isNew);
    if ((count += places.length) > MOST_PLACES) return false;
    if (places.length > 2)
      compiler.askAhead(
        places.flatMap((it) =>
          it.role === "value" && !it.node.attributes && !it.node.parent?.tagName ? [it.node] : [],
        ),
      )();
    frontier = places.flatMap((from) =>
      expand(from).flatMap((step): Place[] => {
        if (typeof step !== "number")
          return [
            { ...step, counts: step.counts & from.counts, calls: getCallsAfter(from, step), from },
          ];
        isComplete &&= !(step & CUT);
        return [];
      }),
    );
  }
  return isComplete;
}

export interface Sources {
  /** Where the value may begin: a literal, an operator, a package's call or a parameter with no known caller. */
  readonly sources: readonly Place[];
  readonly isComplete: boolean;
}

/** The sources of a value, by exact steps. `isEnd` makes a place on the way one of them. */
export function sourcesOf(
  compiler: Compiler,
  question: Question,
  isEnd?: (place: Place) => boolean,
): Sources {
  const sources: Place[] = [];
  const isComplete = search(compiler, question, (place) => {
    const steps = isEnd?.(place) === true ? [SOURCE] : getSteps(compiler, place);
    if (steps.includes(SOURCE)) sources.push(place);
    return steps;
  });
  return { sources, isComplete };
}

/** The places from the value that was asked about to this one. */
export function listWay(place: Place | undefined): Place[] {
  const way: Place[] = [];
  for (let it = place; it; it = it.from) way.unshift(it);
  return way;
}

/** Stops at a parameter whose call is not on the way, and so spares the search for its callers. */
export function isOpenParameter(compiler: Compiler, place: Place): boolean {
  return place.role === "callers" && !findAskingCall(compiler, place);
}
