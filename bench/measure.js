import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { ROOT } from "../scripts/corpus-packages.js";

// oxlint finds tsgolint on the path. With `CI` set, typescript-eslint builds its program another way.
const PATH = path.join(ROOT, "node_modules/.bin") + path.delimiter + process.env.PATH;
const env = { ...process.env, PATH, CI: "" };

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Linux tells it for next to nothing, so sampling does not slow a timed run. */
function kilobytesOnLinux(pid) {
  try {
    const read = (name) => fs.readFileSync(`/proc/${pid}/${name}`, "utf8");
    const children = fs
      .readdirSync(`/proc/${pid}/task`)
      .flatMap((task) => read(`task/${task}/children`).match(/\d+/g) ?? []);
    return children.reduce(
      (sum, child) => sum + kilobytesOnLinux(child),
      Number(/VmRSS:\s*(\d+)/.exec(read("status"))[1]),
    );
  } catch {
    return 0;
  }
}

export function treeKilobytes(root) {
  if (process.platform === "linux") return kilobytesOnLinux(root);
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

/** The wall time of one whole process, and its peak memory with its children's. */
export async function measure(cwd, args) {
  const start = performance.now();
  const child = spawn(process.execPath, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"] });
  let peak = 0;
  const sampler = setInterval(() => (peak = Math.max(peak, treeKilobytes(child.pid))), 50);
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, "close"),
  ]);
  clearInterval(sampler);
  // A run that crashed would look fast. The compiler prints only its errors.
  const hasResult = args.includes("--noEmit") ? stderr === "" : /^[[{]/.test(stdout);
  if (
    status === null ||
    !hasResult ||
    /Error running JS plugin|"number_of_files": 0/.test(stdout)
  ) {
    throw new Error(`${args.slice(0, 3).join(" ")} failed:\n${stderr}${stdout.slice(0, 2000)}`);
  }
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: Math.round(peak / 1024),
    stdout,
  };
}
