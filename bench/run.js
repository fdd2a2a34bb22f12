// Times whole processes in alternation, and prints each as a ratio to its peer in the same round.
import os from "node:os";
import { parseArgs } from "node:util";
import { freshCopy } from "../scripts/corpus-packages.js";
import { measureEdits } from "./edits.js";
import { median, peakMegabytes, seconds } from "./measure.js";
import { measureScale } from "./scale.js";
import { peerOf, SETUPS } from "./setups.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rounds: { type: "string", default: "5" },
    only: { type: "string", default: "" },
    edits: { type: "boolean", default: false },
    scale: { type: "boolean", default: false },
  },
});
const rounds = Number(values.rounds);

async function compare(name) {
  const folder = freshCopy(name);
  const runs = Object.entries(SETUPS)
    .filter(([setup]) => setup.includes(values.only))
    .map(([setup, prepare]) => ({ setup, args: prepare(folder), times: [], peaks: [] }));
  // The memory runs come first, and warm the disk cache for the timed ones.
  for (let round = 0; round < rounds; round++) {
    for (const run of runs) run.peaks.push(await peakMegabytes(folder, run.args));
  }
  for (let round = 0; round < rounds; round++) {
    for (const run of runs) run.times.push(seconds(folder, run.args));
  }
  const rows = runs.map(({ setup, times, peaks }) => {
    const peer = runs.find((run) => run.setup === peerOf(setup))?.times ?? [];
    const ratio = median(times.map((time, round) => time / peer[round]));
    return [
      setup,
      { seconds: +median(times).toFixed(2), ratio: +ratio.toFixed(2), "peak MB": median(peaks) },
    ];
  });
  console.log(name);
  console.table(Object.fromEntries(rows));
}

console.log(
  `${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}, median of ${rounds}`,
);
if (values.edits) await measureEdits();
else if (values.scale) measureScale(rounds);
else
  for (const name of positionals.length > 0 ? positionals : ["hls.js", "matrix-js-sdk"])
    await compare(name);
