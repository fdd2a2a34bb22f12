import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { API } from "@typescript/native/sync";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { askAll } from "../../../src/engines/native/batches.js";
import { linterFor } from "../../support/lint.js";
import { EXPLICIT, ROOT, SLOPPY, temporaryProject, tsconfig } from "../../support/project.js";

const USES_ANSWER = 'import { answer } from "./answer";\nexport const no = !answer;\n';
const answerOf = (type) => `export declare const answer: ${type};\n`;

function setUp(files) {
  const project = temporaryProject({ "tsconfig.json": tsconfig(), ...files });
  const linter = linterFor({ engine: "native", root: project.root, preset: "recommended" });
  const lint = (name, code = project.read(name)) =>
    linter.verify(code, name).map(({ messageId }) => messageId);
  return { project, linter, lint };
}

function checkers() {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" })
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state, ...args]) => args.includes("--api") && !state.startsWith("Z"))
    .map(([pid, parent, , ...args]) => ({ pid: Number(pid), parent: Number(parent), args }));
}

const ownChecker = () => checkers().find(({ parent }) => parent === process.pid).pid;
const checkersIn = ({ root }) => checkers().filter(({ args }) => args.includes(root));

describe("the text", () => {
  test("is the linter's, not the disk's", () => {
    const { lint } = setUp({ "a.ts": SLOPPY });
    expect(lint("a.ts", SLOPPY.replace(" | null", ""))).toEqual([]);
    expect(lint("a.ts")).toEqual(["merged"]);
    expect(lint("never-saved.ts", SLOPPY)).toEqual(["merged"]);
  });

  test.each([true, false])(
    "has its positions after a BOM, CRLF and astral characters (saved: %s)",
    (isSaved) => {
      const decorate = (code) => `\uFEFF// 𝒳😀é\r\nconst 𝒴 = "😀";\r\n${code}`;
      const { linter } = setUp({ "a.ts": isSaved ? decorate(SLOPPY) : "" });
      expect(linter.fix(decorate(SLOPPY), "a.ts").output).toBe(decorate(EXPLICIT));
    },
  );
});

describe("a change on disk is noticed", () => {
  test("in an imported file, even at the same size and moment", () => {
    const { project, lint } = setUp({
      "a.ts": USES_ANSWER,
      "answer.ts": answerOf("boolean | null"),
    });
    for (let round = 0; round < 5; round++) {
      expect(lint("a.ts")).toEqual(["merged"]);
      project.write({ "answer.ts": answerOf("boolean | 1234") });
      expect(lint("a.ts", `${USES_ANSWER}// unsaved`)).toEqual([]);
      project.write({ "answer.ts": answerOf("boolean | null") });
    }
  });

  test("when an imported file appears or goes", () => {
    const { project, lint } = setUp({ "a.ts": USES_ANSWER });
    expect(lint("a.ts")).toEqual([]);
    project.write({ "answer.ts": answerOf("boolean | null") });
    expect(lint("a.ts")).toEqual(["merged"]);
    fs.rmSync(project.path("answer.ts"));
    expect(lint("a.ts")).toEqual([]);
  });

  test("on the first look at a file of a large project, after a pause", async () => {
    const padding = Array.from({ length: 80 }, (_, index) => [`p${index}.ts`, "export {};"]);
    const { project, lint } = setUp({
      ...Object.fromEntries(padding),
      "a.ts": USES_ANSWER,
      "answer.ts": answerOf("boolean"),
    });
    await sleep(50);
    lint("p0.ts");
    lint("p1.ts");
    project.write({ "answer.ts": answerOf("boolean | null") });
    // Each try takes a new file, since a second look at one always checks the disk.
    let next = 2;
    await vi.waitFor(() => expect(lint(`p${next++}.ts`, USES_ANSWER)).toEqual(["merged"]), {
      timeout: 30_000,
      interval: 500,
    });
  });

  test("in a package", async () => {
    const types = "node_modules/answers/index.d.ts";
    const { project, lint } = setUp({
      "a.ts": USES_ANSWER.replace("./answer", "answers"),
      [types]: answerOf("boolean"),
    });
    await sleep(50);
    expect(lint("a.ts")).toEqual([]);
    project.write({ [types]: answerOf("boolean | null") });
    expect(lint("a.ts")).toEqual(["merged"]);
  });

  describe("in a workspace", () => {
    const APP = {
      "app/tsconfig.json": tsconfig(),
      "app/a.ts": USES_ANSWER.replace("./answer", "@acme/answers"),
    };
    const STORE = "node_modules/.pnpm";
    function link(project, name, target) {
      fs.rmSync(project.path(name), { force: true });
      fs.mkdirSync(project.path(`${name}/..`), { recursive: true });
      fs.symlinkSync(project.path(target), project.path(name));
    }

    test("when an install moves a link", async () => {
      const { project, lint } = setUp({
        ...APP,
        [`${STORE}/one/index.d.ts`]: answerOf("boolean"),
        [`${STORE}/two/index.d.ts`]: answerOf("boolean | null"),
      });
      link(project, "app/node_modules/@acme/answers", `${STORE}/one`);
      await sleep(50);
      expect(lint("app/a.ts")).toEqual([]);
      link(project, "app/node_modules/@acme/answers", `${STORE}/two`);
      expect(lint("app/a.ts")).toEqual(["merged"]);
    });

    test("when a package is installed at the root", async () => {
      const { project, lint } = setUp({ ...APP, "node_modules/@acme/other/index.d.ts": "" });
      await sleep(50);
      expect(lint("app/a.ts")).toEqual([]);
      project.write({ "node_modules/@acme/answers/index.d.ts": answerOf("boolean | null") });
      expect(lint("app/a.ts")).toEqual(["merged"]);
    });

    test.each([
      ["its manifest", {}],
      [
        "paths",
        {
          "app/tsconfig.json": tsconfig({ paths: { "@acme/*": ["../lib/out/types"] } }),
          "lib/package.json": "{}",
        },
      ],
      [
        "a relative import",
        {
          "app/a.ts": USES_ANSWER.replace("./answer", "../lib/out/types"),
          "lib/package.json": "{}",
        },
      ],
    ])("when a sibling that is found through %s is first built", async (_, files) => {
      const { project, lint } = setUp({
        ...APP,
        "lib/package.json": '{ "exports": { ".": { "types": "./out/types/index.d.ts" } } }',
        "lib/out/index.js": "",
        ...files,
      });
      link(project, "node_modules/@acme/answers", "lib");
      await sleep(50);
      expect(lint("app/a.ts")).toEqual([]);
      project.write({ "lib/out/types/index.d.ts": answerOf("boolean | null") });
      expect(lint("app/a.ts")).toEqual(["merged"]);
    });
  });

  test("in a tsconfig that is extended, or that comes to stand nearer", () => {
    const { project, lint } = setUp({
      "tsconfig.json": '{ "extends": "./base.json" }',
      "base.json": tsconfig(),
      "src/a.ts": SLOPPY,
    });
    expect(lint("src/a.ts")).toEqual(["merged"]);
    project.write({ "base.json": tsconfig({ strict: false }) });
    expect(lint("src/a.ts")).toEqual(["nullChecksOff"]);
    project.write({ "src/tsconfig.json": tsconfig() });
    expect(lint("src/a.ts")).toEqual(["merged"]);
  });
});

test("each file of a monorepo gets its own project, and sees the source of those it refers to", () => {
  const { lint } = setUp({
    "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "app" }, { path: "lib" }] }),
    "app/tsconfig.json": tsconfig({ composite: true }, { references: [{ path: "../lib" }] }),
    "app/a.ts": USES_ANSWER.replace("./", "../lib/"),
    "lib/tsconfig.json": tsconfig({ composite: true, strict: false, outDir: "dist" }),
    "lib/answer.ts": answerOf("boolean | null"),
    "stray.ts": SLOPPY,
  });
  expect([lint("app/a.ts"), lint("lib/answer.ts")]).toEqual([["merged"], ["nullChecksOff"]]);
  expect(lint("stray.ts")).toEqual(["noTypes"]);
});

test("a file in no tsconfig is found once it is given one", () => {
  const { project, lint } = setUp({
    "tsconfig.json": tsconfig({}, { files: ["a.ts"] }),
    "a.ts": SLOPPY,
    "tools/b.ts": SLOPPY,
  });
  expect(lint("tools/b.ts")).toEqual(["noTypes"]);
  project.write({ "tools/tsconfig.json": tsconfig() });
  expect(lint("tools/b.ts")).toEqual(["merged"]);
});

test("a batch can hold more questions than a call can have arguments", () => {
  const api = new API({ cwd: ROOT });
  onTestFinished(() => api.close());
  // eslint-disable-next-line require-yield -- an answer that the API already has needs no request
  function* known(answer) {
    return [answer];
  }
  const answers = askAll(
    api,
    Array.from({ length: 300_000 }, (_, index) => known(index)),
  );
  expect([answers.length, answers.at(-1)]).toEqual([300_000, [299_999]]);
});

test("a tsconfig that cannot be read gets a report, until what it extends is there", () => {
  const { project, linter, lint } = setUp({
    "tsconfig.json": '{ "extends": "./base.json" }',
    "a.ts": SLOPPY,
  });
  expect(linter.verify(SLOPPY, "a.ts")[0].message).toMatch(/cannot read .*base\.json.*Mend that/);
  project.write({ "base.json": tsconfig() });
  expect(lint("a.ts")).toEqual(["merged"]);
});

describe("a checker that dies", () => {
  test.each([0, 200])("between files is restarted (noticed after %i ms)", async (pause) => {
    const { lint } = setUp({ "a.ts": SLOPPY });
    lint("a.ts");
    process.kill(ownChecker(), "SIGKILL");
    if (pause > 0) await sleep(pause);
    expect(lint("a.ts")).toEqual(["merged"]);
  });

  test("in the middle of a file is a clear error", () => {
    const { root } = temporaryProject({ "tsconfig.json": tsconfig(), "a.ts": SLOPPY });
    // This rule acts after the types were fetched, and before the fix is checked.
    const kill = {
      create: () => ({ ConditionalExpression: () => process.kill(ownChecker(), "SIGKILL") }),
    };
    const more = [{ plugins: { test: { rules: { kill } } }, rules: { "test/kill": "error" } }];
    const linter = linterFor({ engine: "native", root, preset: "recommended", more });
    expect(() => linter.verify(SLOPPY, "a.ts")).toThrow(/TypeScript 7's checker stopped/);
  });
});

describe("in a linter's process", () => {
  const plugin = `${ROOT}/dist/src/index.js`;
  const files = {
    "eslint.config.mjs": `import tristate from "${pathToFileURL(plugin)}";\nexport default [tristate.configs.native, tristate.configs.recommended];`,
    "a.ts": SLOPPY,
    "b.ts": SLOPPY,
    "c.ts": EXPLICIT,
  };

  test("it works under --concurrency and --cache, and ends with the linter", async () => {
    const { project } = setUp(files);
    const eslint = (...args) =>
      project.node("node_modules/eslint/bin/eslint.js", "--concurrency=2", "--cache", ...args);
    expect(eslint().stdout).toContain("2 problems");
    expect(eslint().stdout).toContain("2 problems");
    expect(eslint("--fix").status).toBe(0);
    expect(project.read("b.ts")).toBe(EXPLICIT);
    await vi.waitFor(() => expect(checkersIn(project)).toEqual([]), 10_000);
  });

  test.each([
    ["native", true],
    ["typed", false],
  ])("only the engine that needs the client loads it: %s", (name, isLoaded) => {
    const config = files["eslint.config.mjs"].replace("configs.native", `configs.${name}`);
    const { project } = setUp({ ...files, "eslint.config.mjs": config });
    const script = `const { ESLint } = require("${ROOT}/node_modules/eslint");
      new ESLint().lintFiles("a.ts").then(([{ messages }]) => console.log(JSON.stringify({
        reports: messages.map((it) => it.messageId),
        isLoaded: Object.keys(require.cache).some((it) => it.endsWith("native-client.cjs")),
      })));`;
    const { stdout } = project.run(process.execPath, "-e", script);
    expect(JSON.parse(stdout)).toEqual({ reports: ["merged"], isLoaded });
  });

  test("it ends even when the linter is killed", async () => {
    const { project } = setUp(files);
    const script = `const { ESLint } = require("${ROOT}/node_modules/eslint");
      new ESLint().lintFiles("a.ts").then(() => { console.log("linted"); setInterval(() => {}, 1000); });`;
    const linter = spawn(process.execPath, ["-e", script], { cwd: project.root });
    await once(linter.stdout, "data");
    expect(checkersIn(project)).toHaveLength(1);
    linter.kill("SIGKILL");
    await vi.waitFor(() => expect(checkersIn(project)).toEqual([]), 10_000);
  });

  test("a checker that stops answering is ended, with a clear error", () => {
    const { project } = setUp(files);
    const script = `process.env.TRISTATE_CHECKER_TIMEOUT = "2";
      const { Linter } = require("${ROOT}/node_modules/eslint");
      const { native, recommended } = require("${plugin}").configs;
      let checker;
      require("node:diagnostics_channel").subscribe("child_process", (it) => (checker = it.process));
      const create = () => ({ Program: () => checker.kill("SIGSTOP") });
      const freeze = { plugins: { x: { rules: { freeze: { create } } } }, rules: { "x/freeze": 2 } };
      new Linter().verify(${JSON.stringify(SLOPPY)}, [native, recommended, freeze], "${project.path("a.ts")}");`;
    expect(project.run(process.execPath, "-e", script).stderr).toMatch(
      /checker stopped answering, and was ended after 2 s/,
    );
  });

  test("oxlint takes a preset, skips what has no types, and names its own remedy", () => {
    const { project } = setUp({
      "tsconfig.json": tsconfig({}, { files: ["a.ts"] }),
      ".oxlintrc.json": JSON.stringify({ extends: [`${ROOT}/dist/oxlint/recommended.json`] }),
      "a.ts": SLOPPY,
      "stray.ts": SLOPPY,
      "postcss.config.js": "export default {};",
      "View.vue": `<script lang="ts">${SLOPPY}</script>`,
    });
    const { diagnostics } = JSON.parse(
      project.node("node_modules/oxlint/bin/oxlint", "--format=json").stdout,
    );
    expect(diagnostics.map((it) => `${it.filename} ${it.message}`).sort()).toEqual([
      expect.stringMatching(/^a\.ts .*x === true/),
      expect.stringMatching(/^stray\.ts .*in no tsconfig.*ignorePatterns/),
    ]);
  });

  test("oxlint can lint a tree that is thousands of levels deep", () => {
    const deep = `export const deep = ${"[".repeat(2500)}${"]".repeat(2500)};\n`;
    const rules = { "tristate/no-truthiness": "error" };
    const config = JSON.stringify({ jsPlugins: [plugin], rules });
    const { project } = setUp({ "a.ts": deep + SLOPPY, ".oxlintrc.json": config });
    expect(project.node("node_modules/oxlint/bin/oxlint", "--format=json").stdout).toContain(
      "x === true",
    );
  });

  test("oxlint reports, suggests and fixes as ESLint does", () => {
    const windows = (code) => `\uFEFF// 😀\r\n${code}`;
    const examples = fs
      .readdirSync(`${ROOT}/examples/src`)
      .map((it) => [it, fs.readFileSync(`${ROOT}/examples/src/${it}`)]);
    const { project, linter } = setUp({ "a.ts": windows(SLOPPY), ...Object.fromEntries(examples) });
    const names = ["a.ts", ...examples.map(([name]) => name)];
    const messages = names.flatMap((name) => linter.verify(project.read(name), name));
    const rules = Object.fromEntries(messages.map(({ ruleId }) => [ruleId, "error"]));
    const config = { categories: { correctness: "off" }, jsPlugins: [plugin], rules };
    const oxlint = (...args) => project.node("node_modules/oxlint/bin/oxlint", ...args);
    project.write({ ".oxlintrc.json": JSON.stringify(config) });

    const { diagnostics } = JSON.parse(oxlint("--format=json").stdout);
    expect(diagnostics.map(({ message }) => message).sort()).toEqual(
      messages.map(({ message }) => message).sort(),
    );
    const fixed = names.map((name) => linter.fix(project.read(name), name).output);
    oxlint("--fix");
    expect(names.map((name) => project.read(name))).toEqual(fixed);
    expect(project.read("a.ts")).toBe(windows(EXPLICIT));
    oxlint("--fix-suggestions");
    expect(project.read("cache.ts")).toContain("if (proxy === UNSET) proxy =");
  });
});
