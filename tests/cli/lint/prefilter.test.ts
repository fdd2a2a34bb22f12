import fc from "fast-check";
import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { expressionProgram, PRELUDE } from "../../properties/expressions.js";
import { slotProgram } from "../../properties/slots.js";
import { FIXTURES } from "../../support/compile.js";
import {
  EXPLICIT,
  ROOT,
  simpleProject,
  SLOPPY,
  temporaryProject,
  tsconfig,
} from "../../support/project.js";

const documented = fs
  .readdirSync(`${ROOT}/docs/rules`)
  .flatMap((page) => [
    ...fs.readFileSync(`${ROOT}/docs/rules/${page}`, "utf8").matchAll(/```ts\n([^]*?)```/g),
  ])
  .map(([, code]) => `${code}export {};`);

const generated = fc
  .sample(fc.oneof(expressionProgram, slotProgram("boolean | null")), { seed: 1, numRuns: 60 })
  .map((program) => PRELUDE + program.write("f"));

const BROKEN = [
  "const = ;",
  "const a;",
  "let a; let a;",
  "for (let a, b of []) {}",
  "for (const a = 1 of []) {}",
  "class A { abstract f() {} }",
  "class A extends B, C {}",
  "class A implements {}",
  "class A { public private a = 1 }",
  "class A { constructor<T>() {} }",
  "interface A { private a: 1 }",
  "interface A implements B {}",
  "try {} catch (error = 1) {}",
  "function f<>() {}",
  "@a function f() {}",
  "declare function f() {}",
  "declare let a = 1;",
  "let a!: 1 = 1;",
  "enum A { [a] }",
  "import type A, { B } from 'a';",
  "export { 'a' };",
  "switch (1) { default: default: }",
  "1++;",
  "throw\n1;",
  "({ a?: 1 });",
  "import();",
];

const DIRECTED = [
  `// eslint-disable-next-line tristate/no-truthiness\n${SLOPPY}`,
  `/* eslint-disable */\n${SLOPPY}`,
  '/* eslint tristate/no-truthiness: [1, { check: "all" }] */\nexport const f = (on?: boolean) => !on;',
  `#!/usr/bin/env node\n// 😀\r\nconst 𝒳 = "é";${SLOPPY}`,
  `// eslint-disable-next-line other/rule\n${EXPLICIT}`,
  `\uFEFF${SLOPPY}`,
  `// eslint-disable-next-line tristate/no-such-rule\n${EXPLICIT}`,
  `${SLOPPY.trim()} /* eslint-disable-line tristate/no-truthiness -- why */\r\n${SLOPPY.replace("f =", "g =")}`,
  `/* eslint-disable\n tristate/no-truthiness */\n/* eslint-enable */\u2028${SLOPPY}`,
  "export const f = (x: boolean | null) => (!( /* 😀 */ (x) // why\r\n) ? 1 : 0);",
  "",
];

test.each([[[]], [["--strict"]]])(
  "with %j, the output is the same as on ESLint's tree",
  (flags) => {
    const project = temporaryProject({
      "tsconfig.json": tsconfig({
        jsx: "react",
        jsxFactory: "h",
        allowJs: true,
        lib: ["es2023", "dom"],
      }),
      "globals.d.ts": fs.readFileSync(`${FIXTURES}/globals.d.ts`),
      "values.ts": fs.readFileSync(`${FIXTURES}/values.ts`),
      "plain.js": "/** @param {boolean | null} on */\nexport const f = (on) => <p>{!on}</p>;",
      ...Object.fromEntries(
        [...documented, ...BROKEN, ...BROKEN.map((it) => SLOPPY + it), ...DIRECTED].map(
          (code, index) => [`a${index}.ts`, code],
        ),
      ),
      ...Object.fromEntries(generated.map((code, index) => [`b${index}.tsx`, code])),
    });
    const [filtered, plain] = ["on", "off"].map((choice) => {
      vi.stubEnv("TRISTATE_SCREEN", choice);
      return JSON.parse(project.node("dist/src/cli/main.js", "--format=json", ...flags).stdout);
    });
    vi.unstubAllEnvs();
    expect(filtered).toEqual(plain);
    expect(plain.filter(({ messages }) => messages.length > 0).length).toBeGreaterThan(60);
  },
);

test("a finding loads neither TypeScript 6 nor its parser, and a clean file no ESLint", () => {
  const project = simpleProject({
    "sloppy.ts": `// eslint-disable-next-line tristate/no-ordering\n${SLOPPY}`,
    "clean.ts":
      "export const f = (Boolean: (it: unknown) => 1, on: boolean | null) => Boolean(on);",
    "spy.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));',
  });
  const [sloppy, clean] = ["sloppy.ts", "clean.ts"].map((file) =>
    project.run(process.execPath, "-r", "./spy.cjs", `${ROOT}/dist/src/cli/main.js`, file),
  );
  expect([sloppy.status, clean.status]).toEqual([1, 0]);
  expect(sloppy.stderr).toMatch(/eslint.lib.linter/);
  expect(sloppy.stderr).not.toMatch(/typescript\.js|typescript-estree/);
  expect(clean.stderr).not.toMatch(/eslint.lib.linter/);
});

test("a comment that gives a rule a wrong option is reported", () => {
  const comment = '/* eslint tristate/no-truthiness: [2, { check: "most" }] */';
  expect(simpleProject({ "a.ts": comment + EXPLICIT }).cli().stdout).toContain("is invalid");
});

test("without oxc's binary, the reports are the same", () => {
  const project = simpleProject({
    "a.ts": SLOPPY,
    "hide.cjs": `const Module = require("node:module");
      const { require: load } = Module.prototype;
      Module.prototype.require = function (id) {
        if (id !== "oxc-parser") return load.call(this, id);
        console.error("hidden");
        throw new Error("Cannot find native binding.");
      };`,
  });
  const { stdout, stderr } = project.run(
    process.execPath,
    "-r",
    "./hide.cjs",
    `${ROOT}/dist/src/cli/main.js`,
  );
  expect(stderr).toContain("hidden");
  expect(stdout).toContain("x === true");
  expect(stdout).toBe(project.cli().stdout);
});
