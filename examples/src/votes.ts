// This is `boolean | null`, spelt so that no rule and no library knows it.
export type Verdict = "True" | "False" | "None";

// A `let` has the type `symbol`, so any symbol passes for this one.
export let ABSTAINED = Symbol("abstained");
export type Ballot = boolean | typeof ABSTAINED;

export class Vote {
  constructor(readonly value: boolean | null) {}
}

export function agree(a: Vote, b: Vote): boolean {
  // Two votes for the same thing are still two objects.
  return a === b;
}

export function byOutcome(a: { passed: boolean | null }, b: { passed: boolean | null }): number {
  // Undecided motions are sorted in among the failed ones.
  return Number(a.passed) - Number(b.passed);
}
