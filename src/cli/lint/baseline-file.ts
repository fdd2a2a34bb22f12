import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { getStats } from "../../projects/disk.js";
import { showPath } from "../../projects/paths.js";
import { withoutBom } from "../../projects/source-files.js";
import { getMessage, SetupError } from "../../util/errors.js";
import { readSource, replaceSource } from "../inputs/files.js";

// ESLint's own file, in its own format. ESLint exposes no way to write it, or to apply it to results from elsewhere.

type Counts = Partial<Record<string, { count: number }>>;
export type Baseline = Record<string, Counts>;

/** A write takes milliseconds, so a lock of this age was left by a run that was killed. */
const STALE_LOCK_MS = 10_000;

function isCounts(value: unknown): boolean {
  const isCount = (it: unknown): boolean =>
    typeof (it as Counts[string] | null)?.count === "number";
  return typeof value === "object" && value !== null && Object.values(value).every(isCount);
}

export function readBaseline(file: string): Baseline {
  if (!fs.existsSync(file)) return {};
  try {
    const parsed: unknown = JSON.parse(withoutBom(readSource(file).text));
    const isValid =
      typeof parsed === "object" &&
      parsed !== null &&
      !Array.isArray(parsed) &&
      Object.values(parsed).every(isCounts);
    if (isValid) return parsed as Baseline;
    throw new Error("it must give a count for each file and rule");
  } catch (error) {
    throw new SetupError(`cannot read ${showPath(file)}: ${getMessage(error)}`, { cause: error });
  }
}

function sortKeys<Value>(record: Readonly<Record<string, Value>>): [string, Value][] {
  return Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1));
}

function formatBaseline(baseline: Baseline): string {
  const files = sortKeys(baseline).flatMap(([file, counts]) => {
    const used = sortKeys(counts).filter(([, it]) => it?.count !== 0);
    return used.length > 0 ? [[file, Object.fromEntries(used)] as const] : [];
  });
  return JSON.stringify(Object.fromEntries(files), null, 2);
}

async function takeLock(lock: string): Promise<void> {
  for (;;) {
    try {
      fs.writeFileSync(lock, "", { flag: "wx" });
      return;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
      const age = Math.abs(Date.now() - (getStats(lock)?.mtimeMs ?? Date.now()));
      if (age > STALE_LOCK_MS) fs.rmSync(lock, { force: true });
      else await setTimeout(20);
    }
  }
}

/** Lays some counts over the file as it is now, since another run may have written it meanwhile. */
export async function updateBaseline(file: string, changes: Baseline): Promise<void> {
  const lock = `${file}.lock`;
  await takeLock(lock);
  try {
    const original = fs.existsSync(file) ? readSource(file) : undefined;
    const baseline = readBaseline(file);
    const before = formatBaseline(baseline);
    for (const [name, counts] of Object.entries(changes))
      baseline[name] = { ...baseline[name], ...counts };
    const after = formatBaseline(baseline);
    if (!original || after !== before) replaceSource(file, original, after);
  } finally {
    fs.rmSync(lock, { force: true });
  }
}
