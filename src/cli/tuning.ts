import v8 from "node:v8";

// By major version, since V8 prints an error for a flag that it does not know.
const LATER_OPTIMIZING: Partial<Record<number, string>> = {
  11: "--interrupt-budget=1000000",
  12: "--invocation-count-for-turbofan=30000",
  13: "--invocation-count-for-turbofan=30000",
};

/** A run is short, and V8 would take a core from the checker to optimize code that is only warm. */
export function optimizeOnlyHotCode(): void {
  const flag = process.env.VF ?? LATER_OPTIMIZING[Number.parseInt(process.versions.v8)];
  if (flag) v8.setFlagsFromString(flag);
}
