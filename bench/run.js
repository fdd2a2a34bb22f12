// Times whole processes in alternation, and prints each as a ratio to its peer in the same round.
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { subjectOf } from "../scripts/corpus-packages.js";
import { copyOf, restore } from "../scripts/project-copy.js";
import { measureEdits, measureLatency } from "./edits.js";
import { measure, median } from "./measure.js";
import { measureScale } from "./scale.js";
import { commandLine, groupsWith } from "./setups.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "3" },
    only: { type: "string", default: "cli,audit,fix" },
    baseline: { type: "string" },
    edits: { type: "boolean", default: false },
    scale: { type: "boolean", default: false },
  },
});
const rounds = Number(values.rounds);
const groups = groupsWith(
  values.baseline && path.resolve(process.env.INIT_CWD ?? ".", values.baseline),
);
const chosen = values.only.split(",");
const known = [...Object.keys(groups), "latency"];
if (!chosen.every((name) => known.includes(name))) {
  console.error(
    `--only takes a list of ${known.join(", ")}; and with --baseline, baseline-typed and baseline-native.`,
  );
  process.exit(2);
}

async function compare(subject, setups) {
  const runs = Object.entries(setups).map(([name, prepare]) => ({
    name,
    args: prepare(subject),
    results: [],
  }));
  for (let round = 0; round < rounds; round++) {
    for (const { args, results } of runs) {
      const { stdout, ...result } = await measure(subject.folder, args);
      if (args.includes("--fix")) restore(JSON.parse(stdout), subject.folder, subject.original);
      results.push(result);
    }
  }
  const rows = runs.map(({ name, results }) => {
    const ratios = results.map(({ seconds }, round) => seconds / runs[0].results[round].seconds);
    const of = (key) => median(results.map((it) => it[key]));
    return [
      name,
      {
        seconds: +of("seconds").toFixed(1),
        ratio: +median(ratios).toFixed(2),
        "peak MB": of("megabytes"),
      },
    ];
  });
  console.table(Object.fromEntries(rows));
}

async function measureProject(name) {
  const original = subjectOf(name);
  const folder = copyOf(original);
  // This run also warms the disk cache. The others are given the same files by name.
  const { stdout } = await measure(folder, commandLine()());
  const files = JSON.parse(stdout)
    .map(({ filePath }) => path.relative(folder, filePath))
    .filter((it) => /\.tsx?$/.test(it));
  console.log(`${name}, ${files.length} files`);
  for (const group of chosen) {
    if (group === "latency") await measureLatency(folder, files);
    else await compare({ original, folder, files }, groups[group]);
  }
}

console.log(
  `${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}, median of ${rounds}`,
);
if (values.edits) await measureEdits();
else if (values.scale) await measureScale(rounds);
else
  for (const name of positionals.length > 0 ? positionals : ["effect"]) await measureProject(name);
