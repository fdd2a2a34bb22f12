import fs from "node:fs";
import { expect, inject, test, vi } from "vitest";
import { EXPLICIT, projectAt, SLOPPY, tsconfig } from "../support/project.js";
import { consumer, documented, succeed } from "./consumer.js";

// Only a warning in `recommended`.
const BUG = "export const f = (x: boolean | null) => Number(x);\n";
const ROW = "export interface Row {\n  paused: boolean | null;\n}\n";
const READ = 'import type { Row } from "./row";\nexport const f = (row: Row) => !row.paused;\n';
const TELLS_APART = "export const f = (x: boolean | null) => [x ? 1 : 0, x === null];\n";

// The last two are for the schema of SARIF.
const packages = [
  inject("tarball"),
  "lint-staged@15.5.2",
  "@microsoft/jest-sarif@1.0.0-beta.0",
  "ajv@6",
];
const project = consumer(packages, {
  ".gitignore": "node_modules",
  "package.json": '{ "private": true, "type": "module", "workspaces": ["web"] }',
  "web/package.json": '{ "name": "web", "private": true, "type": "module" }',
  "web/tsconfig.json": tsconfig({}, { include: ["src"] }),
  "web/src/row.ts": ROW,
  "web/src/read.ts": READ,
  "web/src/apart.ts": TELLS_APART,
  "web/src/bug.ts": BUG,
});
const inWeb = () => projectAt(project.path("web"));

/** Runs a command of the CI page as it is written there. */
function follow(text) {
  const lines = documented("docs/ci.md", text).split("\n");
  const [command] = /npx .*/.exec(lines.find((it) => it.includes(text)));
  return inWeb().run("sh", "-c", command);
}

test("a package below the git root follows the page from start to end", () => {
  const web = inWeb();
  const expectESLintToPass = () => succeed(web.run("npx", "eslint"));
  const listRecorded = () => Object.keys(JSON.parse(web.read("eslint-suppressions.json")));
  const commit = (files) => {
    web.write(files).git("add", "--all", ":/");
    return project.git("commit", "-m", "Work");
  };
  const setHook = (text) =>
    fs.writeFileSync(project.path(".git/hooks/pre-commit"), text, { mode: 0o755 });
  succeed(project.git("init"));

  expect(follow("# 1.")).toMatchObject({ status: 1, stdout: expect.stringContaining("1 problem") });
  succeed(follow("--bugs --suppress-all"));
  const config = documented("docs/ci.md", "configs.bugs");
  web.write({ "eslint.config.js": config });
  succeed(follow("# 1."));
  expectESLintToPass();

  succeed(follow("# 2."));
  expect(web.read("src/row.ts")).toContain("/** @nullAs false */");
  expect(succeed(follow("--format markdown")).stdout).toContain("The third state is in use");

  const discipline = documented("docs/ci.md", "discipline: true");
  web.write({ "eslint.config.js": config.replace("  extends", `${discipline}  extends`) });
  succeed(follow("# 3."));
  expect([web.read("src/read.ts"), web.read("src/apart.ts")]).toEqual([
    READ,
    TELLS_APART.replace("x ?", "x === true ?"),
  ]);
  web.write({ "src/old.ts": SLOPPY });
  succeed(follow("tristate --suppress-all"));
  expect(listRecorded()).toEqual(["src/bug.ts", "src/old.ts"]);
  succeed(commit({}));
  vi.stubEnv("CI_MERGE_REQUEST_DIFF_BASE_SHA", project.git("rev-parse", "HEAD").stdout.trim());

  project.write({ ".lintstagedrc.json": documented("docs/ci.md", "unmatched-pattern") });
  setHook("#!/bin/sh\nnpx lint-staged\n");
  const touched = `${SLOPPY}export const unrelated = 1;\n`;
  succeed(commit({ "src/old.ts": touched, "src/next.ts": SLOPPY, "README.md": "# App" }));
  const committed = ["old", "next"].map(
    (it) => project.git("show", `HEAD:web/src/${it}.ts`).stdout,
  );
  expect(committed).toEqual([touched, EXPLICIT]);
  expectESLintToPass();
  expect(succeed(follow("--changed")).stderr).toContain("checked 2 files");

  const refusal = { status: 1, stderr: expect.stringContaining("no-ordering") };
  expect(commit({ "src/next.ts": BUG })).toMatchObject(refusal);
  setHook(documented("docs/ci.md", "--staged"));
  expect(commit({})).toMatchObject(refusal);
  expect(follow("--changed").status).toBe(1);
  expect(follow("--format github").stdout).toMatch(/::error file=\S*src\/next\.ts/);

  succeed(commit({ "src/next.ts": EXPLICIT, "src/last.ts": EXPLICIT }));
  succeed(follow("--prune-suppressions"));
  expect(listRecorded()).toEqual(["src/bug.ts"]);
  expectESLintToPass();
}, 600_000);

test("SARIF meets its schema", () => {
  inWeb().write({ "src/a.ts": BUG, "src/b.ts": SLOPPY });
  follow("--format sarif");
  const [schema] = fs
    .readdirSync(project.path("node_modules/@microsoft/jest-sarif"), { recursive: true })
    .filter((it) => /sarif-2\.1\.0.*\.json$/.test(it));
  project.write({
    "validate.cjs": `const ajv = new (require("ajv"))({ schemaId: "auto" });
      ajv.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
      const isValid = ajv.compile(require("@microsoft/jest-sarif/${schema}"));
      const log = JSON.parse(require("fs").readFileSync("web/tristate.sarif", "utf8"));
      console.log(JSON.stringify([isValid(log), isValid.errors, log.runs[0].results.length, isValid({ ...log, runs: [{}] })]));`,
  });
  expect(JSON.parse(succeed(project.run("node", "validate.cjs")).stdout)).toEqual([
    true,
    null,
    2,
    false,
  ]);
});
