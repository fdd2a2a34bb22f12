import { execFileSync, spawn, spawnSync } from "node:child_process";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ROOT } from "../scripts/corpus-packages.js";

// oxlint finds tsgolint on the path. With `CI` set, typescript-eslint builds its program another way.
const PATH = path.join(ROOT, "node_modules/.bin") + path.delimiter + process.env.PATH;
const env = { ...process.env, PATH, CI: "" };

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The wall time of one whole process. A run that crashed would look fast, so it is an error. */
export function seconds(cwd, args) {
  const start = performance.now();
  const options = { cwd, env, encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  const elapsed = (performance.now() - start) / 1000;
  if (
    status > 1 ||
    !/^[[{]/.test(stdout) ||
    /Error running JS plugin|"number_of_files": 0/.test(stdout)
  ) {
    throw new Error(`${args.slice(0, 3).join(" ")} failed:\n${stderr}${stdout.slice(0, 2000)}`);
  }
  return elapsed;
}

export function treeKilobytes(root) {
  const table = execFileSync("ps", ["-A", "-o", "pid=,ppid=,rss="], { encoding: "utf8" });
  const rows = table
    .trim()
    .split("\n")
    .map((row) => row.trim().split(/\s+/).map(Number));
  const family = new Set([root]);
  for (const member of family) {
    for (const [pid, parent] of rows) if (parent === member) family.add(pid);
  }
  return rows.reduce((sum, [pid, , rss]) => sum + (family.has(pid) ? rss : 0), 0);
}

/** The peak resident memory of a process and its children. Sampling slows it, so it is not timed. */
export async function peakMegabytes(cwd, args) {
  const child = spawn(process.execPath, args, { cwd, env, stdio: "ignore" });
  let peak = 0;
  while (child.exitCode === null && child.signalCode === null) {
    peak = Math.max(peak, treeKilobytes(child.pid));
    await sleep(20);
  }
  return Math.round(peak / 1024);
}
