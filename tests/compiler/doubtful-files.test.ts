import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { ENGINES, linterFor } from "../support/lint.js";
import { EXPLICIT, SLOPPY, temporaryProject, tsconfig } from "../support/project.js";

const rowOf = (type) => `export type On = ${type};\n`;
const CONFLICT = `<<<<<<< ours\n${rowOf("boolean | null")}=======\n${rowOf("string | null")}>>>>>>> theirs\n`;
const FILES = {
  "tsconfig.json": tsconfig(),
  "on.ts": rowOf("boolean | null"),
  "row.ts": 'import type { On } from "./on";\nexport interface Row { on: On }\n',
  "uses.ts":
    'import type { Row } from "./row";\nexport const f = (row: Row) => (row.on ? 1 : 0);\n',
  "apart.ts": SLOPPY,
  // A small project is looked at before every lint, and a large one is not.
  ...Object.fromEntries(
    Array.from({ length: 100 }, (_, index) => [`more/${index}.ts`, "export {};"]),
  ),
};

describe.each(ENGINES)("in a long-lived ESLint, on the %s engine", (engine) => {
  function setUp(files) {
    const project = temporaryProject({ ...FILES, ...files });
    const linter = linterFor({ engine, root: project.root, preset: "recommended" });
    return { project, fix: (name) => linter.fix(project.read(name), name).output };
  }

  test("a type from a file with conflict markers gets no fix", () => {
    const { fix } = setUp({ "on.ts": CONFLICT });
    expect([fix("uses.ts"), fix("apart.ts")]).toEqual([FILES["uses.ts"], EXPLICIT]);
  });

  test("nor does one that has just changed on disk, at a file's first lint", () => {
    const { project, fix } = setUp({});
    expect(fix("more/0.ts")).toBe("export {};");
    project.write({ "on.ts": rowOf("string | null") });
    expect([fix("uses.ts"), fix("apart.ts")]).toEqual([FILES["uses.ts"], EXPLICIT]);
  });

  test("a file that was just created or moved is found in its project", () => {
    const { project, fix } = setUp({});
    fix("more/0.ts");
    project.write({ "new/deep/a.ts": SLOPPY });
    expect(fix("new/deep/a.ts")).toBe(EXPLICIT);
    fs.renameSync(project.path("apart.ts"), project.path("more/moved.ts"));
    expect(fix("more/moved.ts")).toBe(EXPLICIT);
  });
});

test.each([["--fix"], ["--audit"]])(
  "%s names a file that does not parse, though it was not asked for",
  (flag) => {
    const project = temporaryProject({ ...FILES, "on.ts": CONFLICT });
    expect(project.node("dist/src/cli/main.js", flag, "uses.ts").stderr).toMatch(
      /1 file did not parse.*on\.ts/,
    );
    expect(project.read("uses.ts")).toBe(FILES["uses.ts"]);
  },
);
