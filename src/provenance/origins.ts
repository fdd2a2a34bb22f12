import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { getFile } from "../compiler/trees.js";
import type { Origin } from "../model/facts.js";
import { isDeclarationFile } from "../projects/source-files.js";
import { cached, memoize } from "../util/memo.js";
import { traceDeclaration, traceFeeds, traceStores } from "./declarations.js";
import { traceValue } from "./expressions.js";
import {
  findSpreadOwners,
  findStrayLookups,
  findStrayTaints,
  letsCastStray,
  letsSpreadStray,
} from "./strays.js";
import {
  ABSENT,
  CAST,
  EVERY_TAINT,
  MISTYPED,
  NULL,
  OPEN,
  type Path,
  STALE,
  type Step,
  UNKNOWN,
  type WorkItem,
} from "./work-items.js";

// A value with more places behind it than this is not proved.
const MOST_ITEMS = 600;

const SOURCES = {
  value: traceValue,
  declaration: traceDeclaration,
  stores: traceStores,
  feeds: traceFeeds,
};

const OUT_OF_TYPE = MISTYPED | STALE | UNKNOWN;

function describeOrigin(taints: number, mayMiss = false): Origin {
  return {
    hiddenUndefined: (taints & ABSENT) !== 0,
    hiddenNull: (taints & NULL) !== 0 || mayMiss,
    unchecked: (taints & MISTYPED) !== 0,
    isInType: (taints & OUT_OF_TYPE) === 0,
    isProved: (taints & ~(OPEN | NULL)) === 0 && !mayMiss,
  };
}

export const UNPROVED = describeOrigin(EVERY_TAINT);

interface Place {
  readonly item: WorkItem;
  steps?: readonly Step[];
}

/** Follows a value back to literals, operators and believed declarations, and gathers the taints. */
class ProvenanceSearch {
  readonly #compiler: Compiler;
  readonly #places = new Map<CompilerNode, Map<string, Place>>();
  readonly #origins = new Map<CompilerNode, Origin>();

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  #placeOf(item: WorkItem): Place {
    const atNode = cached(this.#places, item.node, () => new Map<string, Place>());
    return cached(atNode, `${item.role} ${item.path.join(" ")}`, () => ({ item }));
  }

  #stepsFrom(item: WorkItem): readonly Step[] {
    return (this.#placeOf(item).steps ??= SOURCES[item.role](this.#compiler, item.node, item.path));
  }

  originOf(node: CompilerNode): Origin {
    return cached(this.#origins, node, () => {
      const { taints, items } = this.#search(node);
      const home = getFile(node);
      // The callers of a function in another file include this one.
      const isOpen =
        taints & OPEN ||
        items.some(
          (it) =>
            it.node.kind === this.#compiler.enums.SyntaxKind.Parameter && getFile(it.node) !== home,
        );
      if (!isOpen || taints & OUT_OF_TYPE) return describeOrigin(taints);
      const files = [...new Set(items.map((it) => getFile(it.node)))].filter(
        (it) => !isDeclarationFile(it.fileName),
      );
      const names = [...new Set(items.flatMap(({ path }) => path.slice(-1)))];
      const lookups = files.flatMap((it) => findStrayLookups(this.#compiler, it, node));
      const strayed = files.flatMap((it) => findStrayTaints(this.#compiler, it, node, names));
      const spread = files.flatMap((it) => findSpreadOwners(this.#compiler, it, names));
      const mayBeCast =
        strayed.includes(CAST) ||
        files.some((it) => letsCastStray(this.#compiler, it, node, names)) ||
        lookups.some((it) => this.#search(it).taints & OUT_OF_TYPE);
      const mayMiss =
        lookups.length + strayed.length > 0 ||
        spread.some((it) => this.#search(it).taints & ABSENT) ||
        files.some((it) => letsSpreadStray(this.#compiler, it, names));
      return describeOrigin(taints | (mayBeCast ? UNKNOWN : 0), mayMiss);
    });
  }

  /** Visits the places behind a value, and goes further where `enter` says so. False if it gave up. */
  explore(node: CompilerNode, path: Path, enter: (item: WorkItem) => boolean): boolean {
    const places = new Set([this.#placeOf({ role: "value", node, path, counts: EVERY_TAINT })]);
    for (const { item } of places) {
      if (places.size > MOST_ITEMS) return false;
      for (const step of enter(item) ? this.#stepsFrom(item) : []) {
        // The other items are callers, which say nothing of what a declaration means.
        if (typeof step !== "number" && step.counts & UNKNOWN) places.add(this.#placeOf(step));
      }
    }
    return true;
  }

  /** Only steps are remembered, so that an answer never depends on what was asked before. */
  #search(node: CompilerNode): { taints: number; items: WorkItem[] } {
    const queue: WorkItem[] = [{ role: "value", node, path: [], counts: EVERY_TAINT }];
    const sought = new Map<Place, number>();
    let taints = 0;
    for (const item of queue) {
      const place = this.#placeOf(item);
      const before = sought.get(place) ?? 0;
      if ((item.counts & ~(before | taints)) === 0) continue;
      if (sought.size >= MOST_ITEMS) {
        taints |= item.counts & UNKNOWN;
        continue;
      }
      sought.set(place, before | item.counts);
      for (const step of this.#stepsFrom(item)) {
        if (typeof step === "number") taints |= step & item.counts;
        else queue.push({ ...step, counts: step.counts & item.counts });
      }
      if ((taints & CAST) === CAST) break;
    }
    return { taints, items: [...sought.keys()].map(({ item }) => item) };
  }
}

export const getProvenance = memoize((compiler: Compiler) => new ProvenanceSearch(compiler));
