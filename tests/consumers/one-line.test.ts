import fs from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { EXPLICIT, projectAt, SLOPPY, temporaryFolder, tsconfig } from "../support/project.js";
import {
  consumer,
  documented,
  expectToFixOn,
  NPM,
  PLUGIN,
  README_CONFIG,
  SHARED_INSTALL,
  succeed,
} from "./consumer.js";
import { ESLINT } from "./versions.js";

describe.each([[[]], [["--legacy-peer-deps"]]])("with npm %j and only TypeScript 7", (flags) => {
  const project = consumer([PLUGIN, ESLINT, "typescript@7.0.2", ...flags]);

  test("ESLint and the command both run", () => {
    const config = flags.length > 0 ? "configs.native" : "configs.typed";
    project.write({
      "eslint.config.js": README_CONFIG.replace("configs.native", config),
      "src/a.ts": SLOPPY,
    });
    expect(project.reports()).toEqual(["src/a.ts:1 no-truthiness"]);
    expectToFixOn("native", project);
  });
});

describe("beside ESLint 8", () => {
  const project = consumer(["eslint@8.57.1", PLUGIN]);

  test("the command runs, and eslint stays", () => {
    expectToFixOn("native", project);
    expect(project.bin("eslint", "--version").stdout.trim()).toBe("v8.57.1");
  });
});

describe("without a binary that works", () => {
  const project = consumer([PLUGIN, ESLINT], { "eslint.config.js": README_CONFIG });
  const binary = () =>
    project.path(`node_modules/@typescript/typescript-${process.platform}-${process.arch}`);

  test.each([
    ["cannot start", () => fs.chmodSync(`${binary()}/lib/tsc`, 0o644)],
    ["is not installed", () => fs.rmSync(binary(), { recursive: true })],
  ])("auto says that it %s, and takes the program engine", (cause, damage) => {
    damage();
    expect(expectToFixOn("program", project)).toContain(cause);
    expect(project.bin("eslint-plugin-tristate", "--engine", "native")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
    project.write({ "src/a.ts": SLOPPY });
    expect(project.reports()).toEqual(["src/a.ts:1 no-truthiness"]);
  });
});

describe("in a Next.js layout", () => {
  const project = consumer(SHARED_INSTALL, {
    "tsconfig.json": tsconfig({}, { include: ["**/*.ts", "**/*.tsx", ".next/types/**/*.ts"] }),
    "eslint.config.js": README_CONFIG,
    "postcss.config.mjs": "export default {};",
    ".next/types/routes.ts": SLOPPY,
    "app/page.tsx": SLOPPY,
  });

  test("the README's config lints app/", () => {
    expect(project.reports()).toEqual(["app/page.tsx:1 no-truthiness"]);
  });
});

test("in a project made by create-vite, the command and oxlint both run", () => {
  const project = projectAt(temporaryFolder());
  onTestFinished(project.remove);
  succeed(
    project.run(
      "npx",
      "--yes",
      "create-vite@9.4.1",
      ".",
      "--template",
      "react-ts",
      "--no-interactive",
    ),
  );
  succeed(project.run(...NPM.add, PLUGIN));
  project.bin = (name, ...args) => project.run(project.path(`node_modules/.bin/${name}`), ...args);
  expect(project.bin("tsc", "--version").stdout).toMatch(/^Version 7\.0\./);
  expectToFixOn("native", project);
  succeed(project.bin("tsc", "--build"));

  project.write({
    ".oxlintrc.json": documented("docs/engines.md", "recommended.json"),
    "postcss.config.js": "export default {};",
    "src/View.vue": `<script lang="ts">${SLOPPY}</script>`,
    "src/a.ts": SLOPPY,
  });
  succeed(project.bin("oxlint", "--fix"));
  expect(project.read("src/a.ts")).toBe(EXPLICIT);
});
