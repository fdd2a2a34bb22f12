import { expect, test } from "vitest";
import { temporaryProject, tsconfig } from "../support/project.js";

test.each(["preserve", "nodenext"])(
  "with module %s, a missing import is found in every form",
  (module) => {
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
    expect(project.cli().stderr).toMatch(
      /1 import did not resolve.*\n {2}- missing \(9 files\)\n$/,
    );
  },
);
