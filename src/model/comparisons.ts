import { listStates, type State, type States, within, without } from "./states.js";

/** An explicit test: the value is one of these states, or is none of them. */
export interface Comparison {
  readonly states: States;
  readonly equal: boolean;
}

export function is(...states: State[]): Comparison {
  return { states: new Set(states), equal: true };
}

export function isNot(...states: State[]): Comparison {
  return { states: new Set(states), equal: false };
}

export function negate(comparison: Comparison, when = true): Comparison {
  return when ? { ...comparison, equal: !comparison.equal } : comparison;
}

/** The states, out of all that a value has, for which a comparison holds. */
export function holdsFor({ states, equal }: Comparison, all: States): States {
  return equal ? within(all, states) : without(all, states);
}

/** What a comparison does with each state, for a suggestion's label. */
export function describeEffect(comparison: Comparison, all: States): string {
  const holds = holdsFor(comparison, all);
  return `holds for ${listStates(holds)}, not for ${listStates(without(all, holds), "or")}`;
}
