import fc from "fast-check";
import { expect, test } from "vitest";
import { execute } from "../support/compile.js";
import { ENGINES } from "../support/lint.js";
import { simpleProject } from "../support/project.js";
import { callerProgram } from "./callers.js";

const programs = fc.sample(callerProgram, {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_PROGRAMS ?? 150),
  unbiased: true,
});

/** Names are made unique, as they would be in a real project, to stay within the limits of a search. */
const rename = (text, index) =>
  text.replace(
    /\b(?:f|on|pass|It|state|all|Store|stores|load|Handler|handler|take|held|table)\b/g,
    `$&${index}_`,
  );

function run(project, folder) {
  const loaded = new Map();
  function require(name) {
    if (!loaded.has(name))
      loaded.set(name, execute(project.read(`${folder}/${name}.ts`), {}, require));
    return loaded.get(name);
  }
  return ["true", "false", "null", "", "0", "1"].map(require("./main").run);
}

test.each(ENGINES)(
  "other files pass `undefined`, 0 and 1, and --fix keeps behaviour on the %s engine",
  (engine) => {
    const files = programs.flatMap(({ files }, index) =>
      Object.entries(files).map(([name, text]) => [
        `p${index}/${name.replace("sink", `sink${index}`)}`,
        rename(text, index).replace("./sink", `./sink${index}`),
      ]),
    );
    const project = simpleProject(Object.fromEntries(files));
    const before = programs.map((_, index) => run(project, `p${index}`));
    const { status, stderr } = project.cli("--fix", "--engine", engine);
    expect(status, stderr).toBeLessThan(2);
    const sinks = programs.map((_, index) => project.read(`p${index}/sink${index}.ts`));
    programs.forEach(({ files }, index) =>
      expect
        .soft(run(project, `p${index}`), `${sinks[index]}\n${files["main.ts"]}`)
        .toEqual(before[index]),
    );
    const honest = sinks.filter((_, index) => programs[index].isHonest);
    const plain = honest.filter((it) => /[=!]== (?:true|null) \?/.test(it));
    expect(plain.length / honest.length).toBeGreaterThan(0.6);
  },
);
