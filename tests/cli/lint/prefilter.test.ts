import fc from "fast-check";
import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { resolveConfig } from "../../../src/cli/config/config.js";
import { parseOptions } from "../../../src/cli/config/options.js";
import { Prefilter } from "../../../src/cli/lint/prefilter.js";
import { createNativeEngine } from "../../../src/engines/native/engine.js";
import { expressionProgram, PRELUDE } from "../../properties/expressions.js";
import { slotProgram } from "../../properties/slots.js";
import { FIXTURES } from "../../support/compile.js";
import { EXPLICIT, ROOT, SLOPPY, temporaryProject, tsconfig } from "../../support/project.js";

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
  "",
];

test.each([[[]], [["--strict"]]])(
  "with %j, the output is the same without the prefilter",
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
        [...documented, ...BROKEN, ...DIRECTED].map((code, index) => [`a${index}.ts`, code]),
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

test.each(["preserve", "nodenext"])("with module %s, it hides no missing import", (module) => {
  const forms = [
    'import { a } from "@"; export { a };',
    'export * from "@";',
    'export { a } from "@";',
    'export const a = import("@");',
    "export const a = import(`@`);",
    'export type A = import("@").A;',
    'import a = require("@"); export { a };',
    `import { a } from "@"; export const b = a ? 1 : 0;`,
  ];
  const project = temporaryProject({
    "tsconfig.json": tsconfig({ module, allowJs: true }),
    "found.ts": "export const a = 1; export type A = 1;",
    "plain.js": 'exports.a = require("missing");',
    ...Object.fromEntries(
      forms.flatMap((form, index) => [
        [`a${index}.ts`, form.replace("@", "missing")],
        [`b${index}.ts`, form.replace("@", "./found.js")],
      ]),
    ),
  });
  const [filtered, plain] = ["on", "off"].map((choice) => {
    vi.stubEnv("TRISTATE_SCREEN", choice);
    return project.node("dist/src/cli/main.js").stderr;
  });
  vi.unstubAllEnvs();
  expect(filtered).toBe(plain);
  expect(filtered).toMatch(/1 import did not resolve.*\n {2}- missing \(9 files\)\n$/);
});

test("it clears the clean files, scopes and all", () => {
  const texts = {
    "a.ts": EXPLICIT,
    "b.ts": SLOPPY,
    "c.ts": "export const f = (Boolean: (it: unknown) => 1, on: boolean | null) => Boolean(on);",
  };
  const { path } = temporaryProject({ "tsconfig.json": tsconfig(), ...texts });
  const project = createNativeEngine([]).load(path("tsconfig.json"), []);
  const subjects = Object.entries(texts).map(([name, text]) => ({
    project,
    compiler: project.compiler,
    file: path(name),
    text,
  }));
  const prefilter = new Prefilter(() => resolveConfig(parseOptions([])));
  expect([...prefilter.sift([subjects])].map(([, isClean]) => isClean)).toEqual([
    true,
    false,
    true,
  ]);
});
