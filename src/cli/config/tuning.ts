import os from "node:os";
import v8 from "node:v8";

// Both runtimes are set up for programs that live long. A lint is short, and they share few cores.

/** A tree is soon garbage, whatever the first few have led V8 to expect. */
const SHORT_LIVED_TREES = "--no-allocation-site-pretenuring --semi-space-growth-factor=16";

/** Optimizes only hot code. By major version, since V8 prints an error for a flag that it does not know. */
const V8_FLAGS: Partial<Record<number, string>> = {
  11: `${SHORT_LIVED_TREES} --interrupt-budget=1000000`,
  12: `${SHORT_LIVED_TREES} --invocation-count-for-turbofan=15000`,
  13: `${SHORT_LIVED_TREES} --invocation-count-for-turbofan=15000`,
};

export function tuneNode(): void {
  const flags = V8_FLAGS[Number.parseInt(process.versions.v8)];
  if (flags !== undefined) v8.setFlagsFromString(flags);
}

/** A lint collects garbage seldom while there is room. A fix holds several checkers, and needs the room. */
export function tuneChecker(isFixing: boolean): void {
  const { env } = process;
  if (env.GOGC !== undefined || env.GOMEMLIMIT !== undefined) return;
  env.GOGC = isFixing ? "50" : "200";
  const memory = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  if (!isFixing) env.GOMEMLIMIT = String(Math.floor(memory / 2));
}
