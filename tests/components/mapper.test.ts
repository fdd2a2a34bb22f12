import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { componentProject, vue } from "../support/components.js";
import { ROOT, SLOPPY } from "../support/project.js";

const COMPONENT = vue("defineProps<{ on: boolean | null }>();", '<p v-if="on" />');
// More than the five that the checker names.
const NAMES = Array.from({ length: 9 }, (_, index) => `C${index}.vue`);
const FILES = { ...Object.fromEntries(NAMES.map((it) => [it, COMPONENT])), "a.ts": SLOPPY };

/** Runs some code in a process that has ESLint with the plugin, and gives what it prints last. */
function runInESLint(project, code, nodeOptions = "") {
  const script = `const fs = require("node:fs");
    const linter = new (require("${ROOT}/node_modules/eslint").Linter)();
    const { native, recommended, vue } = require("${ROOT}/dist/src/index.js").configs;
    const lint = (name, edit = "") => linter
      .verify(fs.readFileSync(name, "utf8") + edit, [native, vue, recommended].flat(), name)
      .map((it) => (it.messageId === "noTypes" ? it.message : it.messageId)).join();
    (async () => { ${code} })().then((it) => console.log(JSON.stringify(it)));`;
  const { stdout, stderr } = runNode(project, nodeOptions, "-e", script);
  expect(stderr).toBe("");
  return JSON.parse(stdout.trim().split("\n").at(-1));
}

const runNode = (project, options, ...args) =>
  project.run("env", `NODE_OPTIONS=${options}`, process.execPath, ...args);
const runCli = (project, options, ...args) =>
  runNode(project, options, `${ROOT}/dist/src/cli/main.js`, ...args);

test.each([
  ["-r ./any.cjs", "", 0],
  ["-r $/any.cjs", 'console.log("agent");', 1],
  ["--import ./any.cjs", 'console.log("agent");', 1],
])("components are checked under NODE_OPTIONS=%j with %j", (given, preload, printed) => {
  const project = componentProject({ "A.vue": COMPONENT, "any.cjs": preload });
  const options = given.replace("$", project.root);
  const { stdout, status } = runCli(project, options, "A.vue");
  expect([status, stdout.split("agent").length - 1]).toEqual([1, printed]);
  expect(stdout).toContain("on === true");
  expect(runInESLint(project, 'return [lint("A.vue"), process.env.NODE_OPTIONS]', options)).toEqual(
    ["merged", options],
  );
});

describe("a mapper that dies", () => {
  const PRELOAD = "-r ./swap.cjs";

  /** The first `deaths` mappers each end after so many components, or else as they start. */
  function setUp(deaths, after) {
    const project = componentProject({
      ...FILES,
      ".gitignore": "*.cjs",
      deaths: String(deaths),
      // The mapper is started with `process.execPath`.
      "swap.cjs": 'process.execPath = require("node:path").resolve("node.cjs");',
    });
    project.write({
      "node.cjs": `#!${process.execPath}
        const fs = require("node:fs");
        const deaths = Number(fs.readFileSync("${project.path("deaths")}", "utf8"));
        fs.writeFileSync("${project.path("deaths")}", String(deaths - 1));
        if (deaths > 0 && ${after} === 0) process.exit(1);
        let answers = 0;
        const write = process.stdout.write.bind(process.stdout);
        process.stdout.write = (chunk, ...rest) => {
          if (deaths > 0 && chunk.includes("mappings") && ++answers > ${after}) process.exit(1);
          return write(chunk, ...rest);
        };
        import(process.argv[2]);`,
    });
    fs.chmodSync(project.path("node.cjs"), 0o755);
    return project;
  }

  test.each([
    ["as it starts", 0],
    ["while the project loads", 2],
    ["while fixes are compiled", NAMES.length],
  ])("once, %s, is restarted", (_, after) => {
    const project = setUp(1, after);
    const { stderr, status } = runCli(project, PRELOAD, "--fix");
    expect(stderr).toMatch(/starts again\.\n.*checked 10 files/);
    expect(NAMES.filter((it) => !project.read(it).includes("on === true"))).toEqual([]);
    expect(status).toBe(0);
  });

  test.each([
    [0, "--audit", /checked 1 file.*\n {2}- 9 components \(the component mapper stopped\)/],
    [2, "--fix", /checked 3 files.*\n {2}- 7 components \(the component mapper stopped\)/],
    [NAMES.length, "--fix", /checked 10 files/],
  ])("twice, after %i components, fails a run with %s", (after, flag, summary) => {
    const project = setUp(100, after);
    const { stderr, status } = runCli(project, PRELOAD, flag);
    expect(stderr).toMatch(summary);
    expect(stderr).toContain("mapper stopped twice");
    expect(stderr).not.toContain("did not parse");
    expect([status, project.read("deaths")]).toEqual([2, "98"]);
    for (const [name, text] of Object.entries(FILES)) expect(project.read(name)).toBe(text);
  });

  test("between two edits is restarted in ESLint", () => {
    const code = 'return [lint("C0.vue"), lint("C0.vue", "\\n")]';
    expect(runInESLint(setUp(1, NAMES.length), code, PRELOAD)).toEqual(["merged", "merged"]);
  });

  test("twice is reported in ESLint, which recovers without a restart for each file", () => {
    const code = `const faults = new Set(${JSON.stringify(NAMES)}.map((it) => lint(it)));
      const left = fs.readFileSync("deaths", "utf8");
      fs.writeFileSync("deaths", "0");
      for (let tries = 0; tries < 300 && lint("C0.vue") !== "merged"; tries++)
        await new Promise((resolve) => setTimeout(resolve, 200));
      return [[...faults], left, lint("C8.vue")];`;
    expect(runInESLint(setUp(100, 0), code, PRELOAD)).toEqual([
      [expect.stringContaining("the component mapper stopped")],
      "98",
      "merged",
    ]);
  });
});
