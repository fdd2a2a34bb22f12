import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { getPosition } from "../compiler/text.js";
import { getFile } from "../compiler/trees.js";
import type { Origin } from "../model/facts.js";
import { isDeclarationFile } from "../projects/source-files.js";
import { memoizeBy } from "../util/memo.js";
import { traceCallers, traceWrites } from "./callers.js";
import { traceDeclaration, traceFeeds, traceStores } from "./declarations.js";
import { traceValue } from "./expressions.js";
import { getSteps, type Place, search, type Traces } from "./search.js";
import {
  findCastStray,
  findSpreadOwners,
  findStrayLookups,
  findStrayTaints,
  letsSpreadStray,
} from "./strays.js";
import {
  ABSENT,
  CAST,
  CONTENTS,
  CUT,
  EVERY_TAINT,
  MISTYPED,
  NULL,
  OPEN,
  type Path,
  STALE,
  UNKNOWN,
} from "./work-items.js";

// Proof: the search with every precaution, and the taints that it gathers.

const PROOF: Traces = {
  value: traceValue,
  declaration: traceDeclaration,
  callers: traceCallers,
  writes: traceWrites,
  stores: traceStores,
  feeds: traceFeeds,
};

const OUT_OF_TYPE = MISTYPED | STALE | UNKNOWN;

function describeOrigin(taints: number, mayMiss: boolean, doubt?: CompilerNode): Origin {
  return {
    hiddenUndefined: (taints & ABSENT) !== 0,
    hiddenNull: (taints & NULL) !== 0 || mayMiss,
    showsNull: (taints & NULL) !== 0,
    unchecked: (taints & MISTYPED) !== 0,
    isInType: (taints & OUT_OF_TYPE) === 0,
    isProved: (taints & ~(OPEN | NULL)) === 0 && !mayMiss,
    doubt: doubt && getPosition(doubt),
  };
}

export const UNPROVED = describeOrigin(EVERY_TAINT, false);

interface Gathered {
  readonly taints: number;
  readonly places: readonly Place[];
  /** The places that code nearby can fill by ways that the search does not follow. */
  readonly open: readonly Place[];
  readonly doubt: CompilerNode | undefined;
}

function gatherTaints(compiler: Compiler, node: CompilerNode): Gathered {
  const [places, open]: [Place[], Place[]] = [[], []];
  let taints = 0;
  let doubt: CompilerNode | undefined;
  const add = (taint: number, place: Place | undefined): void => {
    const isWorse =
      taints & OUT_OF_TYPE ? false : taint & OUT_OF_TYPE || (!doubt && taint & ABSENT);
    if (isWorse) doubt = place?.node;
    taints |= taint;
  };
  const isComplete = search(compiler, { node }, (place) => {
    if ((taints & CAST) === CAST || (place.counts & ~(taints & ~OPEN)) === 0) return [];
    places.push(place);
    const steps = getSteps(compiler, place, PROOF);
    for (const step of steps.filter((it) => typeof it === "number")) {
      // What a caller takes from somewhere unknown is believed, as far as its file allows.
      const taint = (step | (step & UNKNOWN ? OPEN : 0)) & place.counts;
      add(step & CUT ? UNKNOWN : taint, place);
      if (taint & OPEN) open.push(place);
    }
    // Beyond a caller, one precaution about all that a value holds does not lead on to the next.
    const isFar = !(place.counts & UNKNOWN) && place.path.includes(CONTENTS);
    return isFar ? steps.filter((it) => typeof it === "number" || it.isExact) : steps;
  });
  if (!isComplete) add(UNKNOWN, places.at(-1));
  return { taints, places, open, doubt };
}

export const originOf = memoizeBy((compiler: Compiler, node: CompilerNode): Origin => {
  const { taints, places, open, doubt } = gatherTaints(compiler, node);
  if (open.length === 0 || taints & OUT_OF_TYPE) return describeOrigin(taints, false, doubt);
  const near = [...places.filter(({ counts }) => counts & UNKNOWN), ...open];
  const files = [...new Set(near.map((it) => getFile(it.node)))].filter(
    (it) => !isDeclarationFile(it.fileName),
  );
  const names = [...new Set(places.flatMap(({ path }) => path.slice(-1)))];
  const lookups = files.flatMap((it) => findStrayLookups(compiler, it, node));
  const strayed = files.flatMap((it) => findStrayTaints(compiler, it, node, names));
  const spread = files.flatMap((it) => findSpreadOwners(compiler, it, names));
  const cast =
    strayed.find(({ taint }) => taint === CAST)?.node ??
    files.reduce<CompilerNode | undefined>(
      (found, it) => found ?? findCastStray(compiler, it, node, names),
      undefined,
    ) ??
    lookups.find((it) => gatherTaints(compiler, it).taints & OUT_OF_TYPE);
  const mayMiss =
    lookups.length + strayed.length > 0 ||
    spread.some((it) => gatherTaints(compiler, it).taints & ABSENT) ||
    files.some((it) => letsSpreadStray(compiler, it, names));
  return describeOrigin(
    taints | (cast ? UNKNOWN : 0),
    mayMiss,
    cast ?? doubt ?? lookups[0] ?? strayed[0]?.node,
  );
});

/** Visits the declarations and values that may be behind a value, as far as `enter` says. False if it gave up. */
export function explore(
  compiler: Compiler,
  node: CompilerNode,
  path: Path,
  enter: (place: Place) => boolean,
): boolean {
  return search(compiler, { node, path }, (place) =>
    // The other steps lead to callers, which say nothing of what a declaration means.
    enter(place)
      ? getSteps(compiler, place, PROOF).filter(
          (it) => typeof it !== "number" && it.counts & UNKNOWN,
        )
      : [],
  );
}
