import fs from "node:fs";
import { afterAll, describe, expect, inject, test } from "vitest";
import {
  EXPLICIT,
  projectAt,
  ROOT,
  SLOPPY,
  temporaryFolder,
  tsconfig,
} from "../support/project.js";
import { consumer, README_CONFIG, SHARED_INSTALL, succeed } from "./consumer.js";
import { ESLINT, JITI, NATIVE, TYPESCRIPT } from "./versions.js";

const tarball = inject("tarball");
const REPORT = ["src/a.ts:1 no-truthiness"];
const COMMON_JS_CONFIG = README_CONFIG.replace(
  /import (.*) from (".*")/g,
  "const $1 = require($2)",
).replace("export default", "module.exports =");

function expectToLintAndFix(project, ...flags) {
  project.write({ "src/a.ts": SLOPPY });
  expect(project.reports(...flags)).toEqual(REPORT);
  succeed(project.bin("eslint", "--fix", ...flags));
  expect(project.read("src/a.ts")).toBe(EXPLICIT);
}

function expectBinToFix(project) {
  project.write({ "src/a.ts": SLOPPY });
  succeed(project.bin("eslint-plugin-tristate", "--fix", "src"));
  expect(project.read("src/a.ts")).toBe(EXPLICIT);
}

describe.each([
  ["eslint@9.22.0", "typescript@5.6.2"],
  ["eslint@9", "typescript@5.9.3"],
  ["eslint@10.0.0", TYPESCRIPT],
  [ESLINT, TYPESCRIPT],
])("from a tarball, with %s and %s", (...versions) => {
  const packages = versions[0] === ESLINT ? SHARED_INSTALL : [tarball, ...versions, JITI];
  const project = consumer(packages, {
    "eslint.config.js": README_CONFIG,
  });

  test("the README's config lints and fixes", () => expectToLintAndFix(project));

  test("the bin runs", () => expectBinToFix(project));

  test.each([
    ["eslint.config.typed.js", README_CONFIG.replace("configs.native", "configs.typed")],
    ["eslint.config.cjs", COMMON_JS_CONFIG],
    ["eslint.config.ts", README_CONFIG],
  ])("so does %s", (name, config) => {
    project.write({ [name]: config });
    expectToLintAndFix(project, "--config", name);
  });

  test("eslint.config.ts, the settings and the runtime type-check with no cast", () => {
    project.write({
      "eslint.config.ts": README_CONFIG,
      "uses.ts": `import { defineConfig } from "eslint/config";
        import tristate, { type TristateSettings } from "eslint-plugin-tristate";
        import { and, type Tristate } from "eslint-plugin-tristate/runtime";
        export const both: Tristate = and(true, null);
        const settings = { tristate: { fix: "off" } satisfies TristateSettings };
        export default defineConfig({ plugins: { tristate }, extends: ["tristate/strict"], settings });`,
      "config.json": tsconfig(
        { module: "nodenext", noEmit: true, skipLibCheck: true },
        { include: ["*.ts"] },
      ),
    });
    succeed(project.bin("tsc", "--project", "config.json"));
  });
});

describe("from a git URL", () => {
  const repository = projectAt(temporaryFolder());
  afterAll(repository.remove);
  const project = consumer(
    () => {
      const { stdout } = projectAt(ROOT).run(
        "git",
        "ls-files",
        "--cached",
        "--others",
        "--exclude-standard",
      );
      for (const file of stdout.trim().split("\n").filter(fs.existsSync))
        fs.cpSync(file, repository.path(file));
      const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
      for (const args of [["init"], ["add", "."], [...identity, "commit", "-m", "Copy"]]) {
        succeed(repository.run("git", ...args));
      }
      return [`git+file://${repository.root}`, ESLINT, TYPESCRIPT];
    },
    { "eslint.config.js": README_CONFIG },
  );

  test("the README's config lints and fixes, and the bin runs", () => {
    expectToLintAndFix(project);
    expectBinToFix(project);
  });
});

describe("in a project whose tsc is 7", () => {
  const project = consumer([
    tarball,
    ESLINT,
    NATIVE,
    "typescript@npm:@typescript/typescript6@6.0.2",
  ]);

  test.each(["typed", "native"])("configs.%s lints and fixes", (config) => {
    expect(project.bin("tsc", "--version").stdout).toMatch(/^Version 7\./);
    project.write({
      "eslint.config.js": README_CONFIG.replace("configs.native", `configs.${config}`),
    });
    expectToLintAndFix(project);
  });

  test("the bin runs", () => expectBinToFix(project));
});

test.each([["publint", "--strict", tarball], ["attw", "--profile", "esm-only", tarball], ["knip"]])(
  "%s is clean",
  (name, ...args) => {
    succeed(projectAt(ROOT).run(`${ROOT}/node_modules/.bin/${name}`, ...args));
  },
);
