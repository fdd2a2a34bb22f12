import { isInPackage } from "../../projects/paths.js";
import { formatCount } from "../inputs/summary.js";

export interface Read {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The state that it merges absence with, or `null` where it keeps it apart. */
  readonly nullAs: boolean | null;
}

/** One flag, as `--format json` prints it. */
export interface Entry {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly type: string;
  readonly nullAs?: boolean | undefined;
  readonly reads: readonly Read[];
}

export const STANCES = [
  { nullAs: false, label: "off" },
  { nullAs: true, label: "on" },
  { nullAs: null, label: "apart" },
] as const;

export function filterReads({ reads }: Entry, nullAs: boolean | null): Read[] {
  return reads.filter((read) => read.nullAs === nullAs);
}

/** Its reads disagree, with each other or with what the project has said. */
export function hasConflict(entry: Entry): boolean {
  const has = (nullAs: boolean): boolean =>
    entry.nullAs === nullAs || filterReads(entry, nullAs).length > 0;
  return has(true) && has(false);
}

export function adviseNextStep(entry: Entry): string {
  const [off, on, apart] = STANCES.map(({ nullAs }) => filterReads(entry, nullAs).length) as [
    number,
    number,
    number,
  ];
  const value = entry.nullAs ?? on > off;
  const tag = isInPackage(`/${entry.file}`)
    ? `a \`nullAs\` setting of \`${String(value)}\``
    : `\`@nullAs ${String(value)}\``;
  if (hasConflict(entry)) {
    const odd = `the ${formatCount(value ? off : on, "read")} as ${value ? "off" : "on"}`;
    if (entry.nullAs !== undefined)
      return `Look at ${odd}: the project has decided on \`${String(value)}\`.`;
    return on === off
      ? "Reads disagree: decide which side is right."
      : `Reads disagree: look at ${odd}, then add ${tag}.`;
  }
  if (entry.nullAs !== undefined) return `Decided as \`${String(value)}\`, and the reads agree.`;
  if (off + on === 0) return "Every read keeps the states apart. Nothing to do.";
  if (apart > 0) return `The third state is in use. If the other reads are right, add ${tag}.`;
  return isInPackage(`/${entry.file}`)
    ? `All reads agree: add ${tag}.`
    : `All reads agree: make it a plain \`boolean\`, or add ${tag}.`;
}

export function formatHeadline(entries: readonly Entry[]): string {
  const read = entries.filter(({ reads }) => reads.length > 0);
  const reads = formatCount(read.flatMap((it) => it.reads).length, "read");
  const idle = entries.length - read.length;
  const rest = idle > 0 ? ` Never tested: ${formatCount(idle, "tri-state")}.` : "";
  return `${formatCount(read.length, "flag")} with ${reads}. Reads disagree on ${read.filter(hasConflict).length}.${rest}`;
}

export const LEGEND =
  "off, on: the read takes an absent value for that. apart: it tells absent from both.";

/** A name or path from the project can hold anything, and must not drive a terminal or end a line. */
export function makePrintable(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, "\uFFFD");
}
