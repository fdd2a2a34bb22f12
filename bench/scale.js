// Shows how time grows with size, on generated code in which every function has findings.
import fs from "node:fs";
import path from "node:path";
import { freshCopy, freshProject, ROOT, sourcesOf } from "../scripts/corpus-packages.js";
import { measure, median } from "./measure.js";
import { groupsWith } from "./setups.js";

// Few slots are ambiguous: a sentinel rewrite spans the text from the top of the file to its slot.
const tenLines = (n) => `let slot${n}: string | null = null;
export function f${n}(row: { done: boolean | null; id: number }, find: () => string | null) {
  if (slot${n} === null) slot${n} = find()${n % 100 === 0 ? "" : ' ?? ""'};
  if (row.done) return slot${n};
  const isUnknown = row.done == null;
  if (isUnknown && row.id > ${n}) {
    return "unknown";
  }
  return null;
}
`;

const times = (count, write) => Array.from({ length: count }, (_, index) => write(index));
const chain = (count) => `declare const row: Record<string, boolean | null>;
export const all = ${times(count, (n) => `row.p${n}`).join(" &&\n")} ? 1 : 0;`;

function generated(text) {
  const folder = freshProject("generated");
  fs.writeFileSync(path.join(folder, "src/main.ts"), text);
  return folder;
}

export const createOneFile = () =>
  generated("export const f = (on: boolean | null) => (on ? 1 : 0);");

const component = (script, tests) => `<script setup lang="ts">
${script}
</script>
<template>
${tests.map((test) => `<p v-if="${test}" />`).join("\n")}
</template>`;

const TEMPLATES = {
  "one ref": (count) =>
    component(
      'import { ref } from "vue"; const on = ref<boolean | null>(null);',
      times(count, () => "on"),
    ),
  "as many properties": (count) =>
    component(
      `defineProps<{ row: { ${times(count, (n) => `p${n}: boolean | null;`).join("\n")} } }>();`,
      times(count, (n) => `row.p${n}`),
    ),
};

/** For each shape, a project with a component for each number of tests. */
export function createTemplates(counts) {
  const projects = Object.entries(TEMPLATES).map(([shape, write]) => {
    const folder = freshProject(shape);
    fs.mkdirSync(path.join(folder, "node_modules"));
    fs.symlinkSync(
      path.join(ROOT, "node_modules/vue"),
      path.join(folder, "node_modules/vue"),
      "junction",
    );
    for (const count of counts)
      fs.writeFileSync(path.join(folder, `src/${count}.vue`), write(count));
    return [shape, { folder, files: counts.map((count) => `src/${count}.vue`) }];
  });
  return Object.fromEntries(projects);
}

const INPUTS = {
  "2,000-line file": () => generated(times(200, tenLines).join("")),
  "20,000-line file": () => generated(times(2000, tenLines).join("")),
  "100-operand chain": () => generated(chain(100)),
  "1,000-operand chain": () => generated(chain(1000)),
  "hls.js": () => freshCopy("hls.js"),
  effect: () => freshCopy("effect"),
};

export async function measureScale(rounds) {
  const { eslint } = groupsWith();
  const setups = ["ESLint, program", "ESLint, native"];
  async function secondsFor(folder) {
    const medians = [];
    for (const setup of setups) {
      const args = eslint[setup]({ folder, files: ["src/**/*.ts"] });
      const results = [];
      while (results.length < rounds) results.push((await measure(folder, args)).seconds);
      medians.push(median(results));
    }
    return medians;
  }
  const startUp = await secondsFor(generated("export const one = 1;"));
  const rows = [];
  for (const [name, prepare] of Object.entries(INPUTS)) {
    const folder = prepare();
    const lines = sourcesOf(folder).join("").split("\n").length;
    const perLine = (await secondsFor(folder)).map((time, index) => [
      setups[index],
      Math.round(((time - startUp[index]) * 1e6) / lines),
    ]);
    rows.push([name, { lines, ...Object.fromEntries(perLine) }]);
  }
  console.log("Microseconds per line, less the time for a one-line project");
  console.table(Object.fromEntries(rows));
}
