import fs from "node:fs";
import path from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { parseOptions } from "../../../src/cli/config/options.js";
import { findSources } from "../../../src/cli/inputs/sources.js";
import { createGlobMatcher } from "../../../src/projects/ignores.js";
import {
  EXPLICIT,
  listReports,
  projectAt,
  simpleProject,
  SLOPPY,
  temporaryProject,
  tsconfig,
} from "../../support/project.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

function committed(files) {
  const project = simpleProject(files);
  for (const args of [["init"], ["add", "."], ["commit", "-m", "First"], ["branch", "base"]])
    project.git(...args);
  return project;
}
const listFiles = (...args) => listReports(...args).map((it) => it.replace(/ \S+$/, ""));

test("--staged and --changed take only those files, from any folder", () => {
  const project = committed({ "src/old.ts": SLOPPY, "src/gone.ts": SLOPPY });
  expect(project.cli("--staged")).toMatchObject({ status: 0, stdout: "" });
  project.write({ "src/é committed.ts": SLOPPY }).git("add", ".");
  project.git("commit", "-m", "Second");
  project.write({ "src/staged.ts": SLOPPY }).git("add", ".");
  project.write({ "src/untracked.ts": SLOPPY }).git("rm", "src/gone.ts");
  expect(listFiles(project, "--staged")).toEqual(["src/staged.ts"]);
  expect(listFiles(projectAt(project.path("src")), "--changed", "base")).toEqual([
    "staged.ts",
    "untracked.ts",
    "é committed.ts",
  ]);
  fs.rmSync(project.path("src/staged.ts"));
  expect(project.cli("--staged")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("src/staged.ts is staged, but not on disk"),
  });
  expect(project.cli("--staged", "typo").status).toBe(2);
  expect(project.cli("--changed", "nowhere").status).toBe(2);
});

test.each(["native", "program"])(
  "--staged takes texts and types from the index, on %s",
  (engine) => {
    const row = (type) => `export type Row = { on: ${type} };`;
    const use = 'import type { Row } from "./row";\nexport const f = (row: Row) => !row.on;';
    const project = committed({ "row.ts": row("boolean | null") });
    project.write({ "use.ts": use, "partly.ts": SLOPPY }).git("add", ".");
    project.write({ "row.ts": row("boolean"), "partly.ts": `// Later.\n${EXPLICIT}` });
    const run = () => project.cli("--staged", "--fix", "--engine", engine);
    expect(run()).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/partly\.ts\s+1:/),
      stderr: expect.stringContaining("partly.ts differs from the index"),
    });
    expect(project.read("partly.ts")).toBe(`// Later.\n${EXPLICIT}`);
    expect(project.read("use.ts")).toContain("row.on !== true");

    project.write({ "use.ts": use }).git("add", "partly.ts");
    expect(run()).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("Stage it again"),
    });
    project.git("add", "use.ts");
    expect(run().status).toBe(0);
  },
);

test("a file whose first comment says that it is generated is skipped, unless it is named", () => {
  const project = simpleProject({
    "a.ts": `\uFEFF#!/usr/bin/env node\r\n// A client.\r\n// DO NOT EDIT.\r\n${SLOPPY}`,
    "b.ts": `/**\n * @generated\n */\n${SLOPPY}`,
    "c.ts": `// Wraps @generated/api.\n${SLOPPY}// DO NOT EDIT the line above.`,
  });
  expect(listFiles(project)).toEqual(["c.ts"]);
  expect(project.cli().stderr).toContain("2 generated files");
  expect(listFiles(project, "a.ts")).toEqual(["a.ts"]);
});

test("for a hook, what cannot be linted is only noted", () => {
  const project = committed({
    "tsconfig.json": tsconfig({}, { include: ["src"] }),
    ".gitignore": "ignored.ts",
    ...Object.fromEntries(
      ["README.md", "vite.config.ts", "src/ignored.ts", "src/made.ts"].map((it) => [it, SLOPPY]),
    ),
  });
  const names = ["README.md", "vite.config.ts", "src/gone.ts", "src/ignored.ts", "src/made.ts"];
  const { status, stderr } = project.cli(
    "--no-error-on-unmatched-pattern",
    "--verbose",
    "--ignore",
    "made.ts",
    ...names,
  );
  expect(names.filter((it) => !stderr.includes(it))).toEqual([]);
  expect(status).toBe(0);
});

test.each([
  ["app/(shop)/**", "app/(shop)/a.ts", "app/shop/a.ts"],
  ["[id]", "app/[id]/a.ts", "app/i/a.ts"],
  ["pages/[[...slug]].tsx", "pages/[[...slug]].tsx", "pages/s.tsx"],
  ["app/(.)photo", "app/(.)photo/a.ts", "app/.photo/a.ts"],
  ["app/(a|b)/**", "app/b/a.ts", "app/c/a.ts"],
  ["v[12]", "v2/a.ts", "v3/a.ts"],
])("the glob %s matches %s and not %s", (glob, yes, no) => {
  expect([yes, no].map((it) => createGlobMatcher([glob], "/repo")(`/repo/${it}`))).toEqual([
    true,
    false,
  ]);
});

test("in the hook of a linked worktree, ignored files are skipped", () => {
  const main = committed({ ".gitignore": "/src/made/", "src/a.ts": SLOPPY });
  const linked = temporaryProject({});
  main.git("worktree", "add", linked.root, "base");
  linked.write({ "src/made/b.ts": SLOPPY });
  vi.stubEnv("GIT_DIR", linked.git("rev-parse", "--absolute-git-dir").stdout.trim());
  linked.cli("--fix", "src");
  expect([linked.read("src/a.ts"), linked.read("src/made/b.ts")]).toEqual([EXPLICIT, SLOPPY]);
});

test.runIf(process.platform === "linux")(
  "without git, the .gitignore above a path counts, in its own letter case",
  () => {
    const project = committed({
      ".gitignore": "build/",
      "src/build/a.ts": SLOPPY,
      "src/Build/a.ts": SLOPPY,
    });
    vi.stubEnv("PATH", "");
    expect(listFiles(project, "src")).toEqual(["src/Build/a.ts"]);
    expect(listFiles(project, "src/build")).toEqual(["src/build/a.ts"]);
  },
);

test("a folder that is listed as a link, and is none, is walked", () => {
  const project = simpleProject({ "synced/a.ts": SLOPPY });
  const { readdirSync } = fs;
  const asReparsePoint = (it) =>
    Object.assign(it, { isDirectory: () => false, isSymbolicLink: () => true });
  vi.spyOn(fs, "readdirSync").mockImplementation((...args) =>
    readdirSync(...args).map((it) => (it.name === "synced" ? asReparsePoint(it) : it)),
  );
  expect(findSources(parseOptions([project.root])).files).toEqual([[project.path("synced/a.ts")]]);
});

test("paths that have no folder in common with the working one are linted, with its formatter", () => {
  const [first, second] = [simpleProject({ "a.ts": SLOPPY }), simpleProject({ "b.ts": SLOPPY })];
  const here = temporaryProject({
    "node_modules/eslint-formatter-sarif/index.js":
      "module.exports = (all) => all.map((it) => it.errorCount).join();",
  });
  expect(here.cli("--format", "sarif", first.root, second.root)).toMatchObject({
    status: 1,
    stdout: "1,1\n",
  });
});

test("a workspace file with no tsconfig above it is checked in a project that imports it", () => {
  const project = temporaryProject({
    "app/tsconfig.json": tsconfig(),
    "app/package.json": '{ "dependencies": { "shared": "*" } }',
    "app/page.ts": 'export { f } from "shared";',
    "shared/package.json": '{ "name": "shared", "main": "index.ts" }',
    "shared/index.ts": SLOPPY,
  });
  fs.mkdirSync(project.path("node_modules"));
  fs.symlinkSync(project.path("shared"), project.path("node_modules/shared"), "junction");
  project.git("init");
  for (const given of [".", "shared"])
    expect(listFiles(project, given)).toEqual([path.join("shared", "index.ts")]);
});

test("under a 1 GB heap, a huge file and a deep one are named, and the rest is linted", () => {
  const project = simpleProject({
    "a.ts": `import type { On } from "./huge";\n${SLOPPY.replace("boolean | null", "On")}`,
    "huge.ts": `export type On = boolean | null;\nexport const rows = [${"{ id: 1, on: true },\n".repeat(500_000)}];`,
    "deep.ts": `export function f(n: number) { if (n === 0) return 0;${" else if (n === 1) return 1;\n".repeat(10_000)} }`,
  });
  vi.stubEnv("NODE_OPTIONS", "--max-old-space-size=1024");
  const { status, stdout, stderr } = project.cli();
  expect(stdout).toMatch(/a\.ts[^]*no-truthiness[^]*deep\.ts[^]*nested too deeply/);
  expect(stderr).toMatch(
    /checked 1 file[^]*could not be parsed: deep\.ts[^]*--max-file-size: huge\.ts/,
  );
  expect(status).toBe(1);
});
