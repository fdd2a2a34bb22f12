// Times whole processes in alternation, and prints each as a ratio to its peer in the same round.
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { subjectOf } from "../scripts/corpus-packages.js";
import { copyOf, restore } from "../scripts/project-copy.js";
import { measureEdits, measureLatency } from "./edits.js";
import { measure, median } from "./measure.js";
import { createOneFile, createTemplates, measureScale } from "./scale.js";
import { commandLine, groupsWith, OXLINT_PEER } from "./setups.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "3" },
    only: { type: "string", default: "cli,audit,fix" },
    baseline: { type: "string" },
    within: { type: "string", default: "." },
    edits: { type: "boolean", default: false },
    scale: { type: "boolean", default: false },
    template: { type: "boolean", default: false },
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
  const runs = Object.entries(setups)
    .map(([name, prepare]) => ({ name, prepare, results: [] }))
    .filter(({ prepare }) => prepare(subject));
  for (let round = 0; round < rounds; round++) {
    // The order is reversed in turns, so that no set-up always pays for the one before it.
    for (const { prepare, results } of round % 2 === 0 ? runs : runs.toReversed()) {
      const args = prepare(subject);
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
        seconds: +of("seconds").toFixed(2),
        ratio: +median(ratios).toFixed(2),
        "of rounds": [Math.min, Math.max].map((pick) => pick(...ratios).toFixed(2)).join(" to "),
        "peak MB": Math.round(of("megabytes")),
      },
    ];
  });
  console.table(Object.fromEntries(rows));
}

/** oxlint checks nothing in a project whose tsconfig TypeScript 7 rejects, so neither side gets those. */
async function sharedWithOxlint(subject) {
  const { stdout } = await measure(subject.folder, OXLINT_PEER(subject));
  const rejected = JSON.parse(stdout).diagnostics.filter(({ code }) => /tsconfig-error/.test(code));
  const leftOut = [...new Set(rejected.map(({ filename }) => path.posix.dirname(filename)))];
  const isLeftOut = (file) => leftOut.some((it) => !path.relative(it, file).startsWith(".."));
  const files = subject.files.filter((file) => !isLeftOut(file));
  if (leftOut.length > 0)
    console.log(`oxlint rejects the tsconfig in ${leftOut.join(", ")}: ${files.length} files left`);
  return { ...subject, files, leftOut };
}

async function measureProject(name) {
  const original = name === "one-file" ? createOneFile() : subjectOf(name);
  const folder = copyOf(original);
  // This run also warms the disk cache. The others are given the same files by name.
  const { stdout } = await measure(folder, commandLine()(values));
  const checked = JSON.parse(stdout).map(({ filePath }) => path.relative(folder, filePath));
  const files = checked.filter((it) => /\.tsx?$/.test(it));
  const components = checked.filter((it) => it.endsWith(".vue"));
  console.log(`${name}, ${files.length} files and ${components.length} Vue components`);
  const whole = { original, folder, files, components, within: values.within };
  for (const group of chosen) {
    if (group === "latency") await measureLatency(folder, files);
    else {
      const hasOxlint = Object.values(groups[group]).includes(OXLINT_PEER);
      const subject = hasOxlint ? await sharedWithOxlint(whole) : whole;
      if (subject.files.length > 0) await compare(subject, groups[group]);
    }
  }
}

async function measureTemplates() {
  for (const [shape, { folder, files }] of Object.entries(createTemplates([50, 500]))) {
    console.log(`Tests of ${shape} in one template`);
    // This run fills the cache of components, which the first one timed would otherwise do for both.
    await measure(folder, commandLine()());
    const setups = files.map((within) => [within, () => commandLine()({ within })]);
    await compare({ folder }, Object.fromEntries(setups));
  }
}

console.log(
  `${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}, median of ${rounds}`,
);
if (values.edits) await measureEdits();
else if (values.template) await measureTemplates();
else if (values.scale) await measureScale(rounds);
else
  for (const name of positionals.length > 0 ? positionals : ["effect"]) await measureProject(name);
