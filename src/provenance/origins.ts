import { cached, memoize } from "../util/memo.js";
import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import type { Origin } from "../model/facts.js";
import { isDeclarationFile } from "../projects/source-files.js";
import { fileOf } from "../compiler/trees.js";
import {
  letsCastStray,
  letsSpreadStray,
  spreadOwners,
  strayDoubts,
  strayLookups,
} from "./strays.js";
import { feedsOf, sourcesOfDeclaration, storesInto } from "./declarations.js";
import { sourcesOfValue } from "./expressions.js";
import {
  ABSENT,
  CAST,
  EVERY_DOUBT,
  type Lead,
  MISTYPED,
  NULL,
  OPEN,
  type Path,
  STALE,
  type Step,
  UNKNOWN,
} from "./work-items.js";

// A value with more places behind it than this is not proved.
const MOST_LEADS = 600;

const SOURCES = {
  value: sourcesOfValue,
  declaration: sourcesOfDeclaration,
  stores: storesInto,
  feeds: feedsOf,
};

const OUT_OF_TYPE = MISTYPED | STALE | UNKNOWN;

function originWith(doubts: number, mayMiss = false): Origin {
  return {
    hiddenUndefined: (doubts & ABSENT) !== 0,
    hiddenNull: (doubts & NULL) !== 0 || mayMiss,
    unchecked: (doubts & MISTYPED) !== 0,
    isInType: (doubts & OUT_OF_TYPE) === 0,
    isProved: (doubts & ~(OPEN | NULL)) === 0 && !mayMiss,
  };
}

export const UNTRACED = originWith(EVERY_DOUBT);

interface Place {
  readonly lead: Lead;
  steps?: readonly Step[];
}

/** Follows a value back to literals, operators and believed declarations, and gathers the doubts. */
class Tracer {
  readonly #compiler: Compiler;
  readonly #places = new Map<CompilerNode, Map<string, Place>>();
  readonly #origins = new Map<CompilerNode, Origin>();

  constructor(compiler: Compiler) {
    this.#compiler = compiler;
  }

  #placeOf(lead: Lead): Place {
    const atNode = cached(this.#places, lead.node, () => new Map<string, Place>());
    return cached(atNode, `${lead.role} ${lead.path.join(" ")}`, () => ({ lead }));
  }

  #stepsFrom(lead: Lead): readonly Step[] {
    return (this.#placeOf(lead).steps ??= SOURCES[lead.role](this.#compiler, lead.node, lead.path));
  }

  originOf(node: CompilerNode): Origin {
    return cached(this.#origins, node, () => {
      const { doubts, leads } = this.#search(node);
      const home = fileOf(node);
      // The callers of a function in another file include this one.
      const isOpen =
        doubts & OPEN ||
        leads.some(
          (it) =>
            it.node.kind === this.#compiler.enums.SyntaxKind.Parameter && fileOf(it.node) !== home,
        );
      if (!isOpen || doubts & OUT_OF_TYPE) return originWith(doubts);
      const files = [...new Set(leads.map((it) => fileOf(it.node)))].filter(
        (it) => !isDeclarationFile(it.fileName),
      );
      const names = [...new Set(leads.flatMap(({ path }) => path.slice(-1)))];
      const lookups = files.flatMap((it) => strayLookups(this.#compiler, it, node));
      const strayed = files.flatMap((it) => strayDoubts(this.#compiler, it, node, names));
      const spread = files.flatMap((it) => spreadOwners(this.#compiler, it, names));
      const mayBeCast =
        strayed.includes(CAST) ||
        files.some((it) => letsCastStray(this.#compiler, it, node, names)) ||
        lookups.some((it) => this.#search(it).doubts & OUT_OF_TYPE);
      const mayMiss =
        lookups.length + strayed.length > 0 ||
        spread.some((it) => this.#search(it).doubts & ABSENT) ||
        files.some((it) => letsSpreadStray(this.#compiler, it, names));
      return originWith(doubts | (mayBeCast ? UNKNOWN : 0), mayMiss);
    });
  }

  /** Visits the places behind a value, and goes further where `enter` says so. False if it gave up. */
  explore(node: CompilerNode, path: Path, enter: (lead: Lead) => boolean): boolean {
    const places = new Set([this.#placeOf({ role: "value", node, path, counts: EVERY_DOUBT })]);
    for (const { lead } of places) {
      if (places.size > MOST_LEADS) return false;
      for (const step of enter(lead) ? this.#stepsFrom(lead) : []) {
        // The other leads are callers, which say nothing of what a declaration means.
        if (typeof step !== "number" && step.counts & UNKNOWN) places.add(this.#placeOf(step));
      }
    }
    return true;
  }

  /** Only steps are remembered, so that an answer never depends on what was asked before. */
  #search(node: CompilerNode): { doubts: number; leads: Lead[] } {
    const queue: Lead[] = [{ role: "value", node, path: [], counts: EVERY_DOUBT }];
    const sought = new Map<Place, number>();
    let doubts = 0;
    for (const lead of queue) {
      const place = this.#placeOf(lead);
      const before = sought.get(place) ?? 0;
      if ((lead.counts & ~(before | doubts)) === 0) continue;
      if (sought.size >= MOST_LEADS) {
        doubts |= lead.counts & UNKNOWN;
        continue;
      }
      sought.set(place, before | lead.counts);
      for (const step of this.#stepsFrom(lead)) {
        if (typeof step === "number") doubts |= step & lead.counts;
        else queue.push({ ...step, counts: step.counts & lead.counts });
      }
      if ((doubts & CAST) === CAST) break;
    }
    return { doubts, leads: [...sought.keys()].map(({ lead }) => lead) };
  }
}

export const tracerOf = memoize((compiler: Compiler) => new Tracer(compiler));
