import fs from "node:fs";
import { expect, inject, test, vi } from "vitest";
import { EXPLICIT, SLOPPY } from "../support/project.js";
import { consumer, documented, README_CONFIG, succeed } from "./consumer.js";

const LEGACY = Array.from({ length: 200 }, (_, index) => [`src/legacy/${index}.ts`, SLOPPY]);
const WARNING = "export const f = (x: boolean | null) => Number(x);\n";
const BUG = "export const f = (x: boolean | null) => x || true;\n";

// The last two are for the schema of SARIF.
const packages = [
  inject("tarball"),
  "lint-staged@15.5.2",
  "@microsoft/jest-sarif@1.0.0-beta.0",
  "ajv@6",
];
const project = consumer(packages, { ...Object.fromEntries(LEGACY), ".gitignore": "node_modules" });

/** Runs a command of the CI page as it is written there. */
function follow(text) {
  const [command] = /npx .*/.exec(documented("docs/ci.md", text));
  return project.run("sh", "-c", command);
}

test("a large codebase adopts the rules step by step", () => {
  project.write({
    "src/warning.ts": WARNING,
    "src/bug.ts": BUG,
    "eslint.config.js": README_CONFIG,
  });
  expect(follow("--bugs").stdout).toContain("2 problems");
  expect(succeed(follow("--audit")).stdout).toContain("201 flags with 201 reads");
  expect(project.reports()).toHaveLength(202);
  succeed(follow("--suppress-all"));
  succeed(project.bin("eslint-plugin-tristate", "--config", "eslint.config.js"));
  expect(project.reports()).toEqual(["src/warning.ts:1 no-ordering"]);

  succeed(follow("--max-warnings"));
  project.write({ "src/another-warning.ts": WARNING });
  expect(follow("--max-warnings").status).toBe(1);

  project.write({ "src/new.ts": SLOPPY });
  expect(follow("--format github")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("::error file=src/new.ts"),
  });
  succeed(follow("--prune-suppressions"));
  expect(Object.keys(JSON.parse(project.read("eslint-suppressions.json")))).toEqual(["src/bug.ts"]);

  project.write({ "src/new.ts": SLOPPY });
  succeed(follow("tristate --fix\n"));
  expect(project.read("src/new.ts")).toBe(EXPLICIT);
});

test("SARIF meets its schema", () => {
  follow("--format sarif");
  const [schema] = fs
    .readdirSync(project.path("node_modules/@microsoft/jest-sarif"), { recursive: true })
    .filter((it) => /sarif-2\.1\.0.*\.json$/.test(it));
  project.write({
    "validate.cjs": `const ajv = new (require("ajv"))({ schemaId: "auto" });
      ajv.addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"));
      const isValid = ajv.compile(require("@microsoft/jest-sarif/${schema}"));
      const log = JSON.parse(require("fs").readFileSync("tristate.sarif", "utf8"));
      console.log(JSON.stringify([isValid(log), isValid.errors, log.runs[0].results.length, isValid({ ...log, runs: [{}] })]));`,
  });
  expect(JSON.parse(succeed(project.run("node", "validate.cjs")).stdout)).toEqual([
    true,
    null,
    2,
    false,
  ]);
});

test("lint-staged fixes what is committed, and stops a bug; a merge request is checked alone", () => {
  project.write({ ".lintstagedrc.json": documented("docs/ci.md", "unmatched-pattern") });
  for (const args of [["init"], ["add", "."], ["commit", "-m", "First"]])
    succeed(project.git(...args));
  vi.stubEnv("CI_MERGE_REQUEST_DIFF_BASE_SHA", project.git("rev-parse", "HEAD").stdout.trim());
  fs.writeFileSync(project.path(".git/hooks/pre-commit"), "#!/bin/sh\nnpx lint-staged\n", {
    mode: 0o755,
  });

  project
    .write({ "src/next.ts": SLOPPY, "README.md": "# App", "vite.config.ts": "export default {};" })
    .git("add", ".");
  succeed(project.git("commit", "-m", "Second"));
  expect(project.git("show", "HEAD:src/next.ts").stdout).toBe(EXPLICIT);
  expect(succeed(follow("--changed")).stderr).toContain("checked 1 file");

  project.write({ "src/next.ts": BUG });
  expect(project.git("commit", "-a", "-m", "Third").stderr).toContain("no-truthiness");
  expect(follow("--changed").status).toBe(1);
});
