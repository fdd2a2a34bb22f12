import { describe, expect, test } from "vitest";
import { ENGINES } from "../../support/lint.js";
import { projectAt, ROOT, temporaryProject, tsconfig } from "../../support/project.js";

const FILES = {
  "tsconfig.json": tsconfig(),
  "row.ts": `export interface Row {
  banned: boolean | null;
  shown?: boolean;
  quiet?: boolean;
  /** @nullAs false */
  paused: boolean | null;
  unused: boolean | null;
  "<b>\`odd\`|": boolean | null;
}`,
  "use.ts": `import type { Row } from "./row";
export const a = (row?: Row) => [row?.banned ? 1 : 0, !row?.quiet];
export const b = ({ banned, shown = true }: Row) => [!banned, banned === null, shown];
export const c = (row: Row) => [row.shown && 1, row.paused ?? true, row["<b>\`odd\`|"] === true];
export const d = (row: Row) => (row.banned ? 1 : row.banned === false ? 0 : 2);
export const e = (user: { admin: boolean } | null) => { const is = user && user.admin; return !is; };`,
};

const audit = (files, ...args) =>
  temporaryProject(files).node("dist/src/cli/main.js", "--audit", ...args);

describe.each(ENGINES)("on the %s engine", (engine) => {
  const entries = (...args) =>
    JSON.parse(audit(FILES, "--format=json", "--engine", engine, ...args).stdout);

  test("flags whose reads disagree come first, and then the most read", () => {
    const all = entries();
    expect(
      all.map(({ name, reads }) => `${name} ${reads.map((it) => `${it.line}:${it.nullAs}`)}`),
    ).toEqual([
      "shown 3:true,4:false",
      "paused 4:true",
      "banned 2:false,3:false,3:null,5:null,5:null",
      "<b>`odd`| 4:false",
      "unused ",
    ]);
    expect(all[1]).toEqual({
      name: "paused",
      file: "row.ts",
      line: 6,
      type: "boolean | null",
      nullAs: false,
      reads: [{ file: "use.ts", line: 4, column: 49, nullAs: true }],
    });
  });

  test("--strict adds the optional flags and leaked nulls", () => {
    expect(entries("--strict").map(({ name }) => name)).toEqual(
      expect.arrayContaining(["quiet", "is"]),
    );
  });
});

test("in a terminal it fits 100 columns, ends each flag with a step, and exits 0", () => {
  const many = Array.from(
    { length: 30 },
    (_, index) => `export const f${index} = (row: Row) => !row.unused;`,
  );
  const { stdout, status } = audit({
    ...FILES,
    "a/long/way/down/many.ts": `import type { Row } from "../../../../row";\n${many.join("\n")}`,
  });
  expect(stdout.split("\n").filter((line) => line.length > 100 || line.includes("\u001B"))).toEqual(
    [],
  );
  expect(stdout).toMatch(
    /unused: boolean \| null {2}row\.ts:7\n {2}off {4}30 {2}a\/long\/way\/down\/many\.ts:2:34/,
  );
  expect(stdout).toContain("All reads agree: make it a plain `boolean`, or add `@nullAs false`.");
  expect(stdout).toContain("Look at the 1 read as on: the project has decided on `false`.");
  expect(status).toBe(0);
});

test("as Markdown, a name from the project stays text", () => {
  expect(audit(FILES, "--format", "markdown").stdout).toContain("### `` <b>`odd`| ``\n");
});

test.each([
  [["--suppress-all"], "takes no --suppress-all"],
  [["--format", "html"], "must be one of stylish, markdown, json"],
])("%j is an error", (args, cause) => {
  expect(audit(FILES, ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

test("the README shows the audit of examples/ as it is", () => {
  const { stdout } = projectAt(`${ROOT}/examples`).node("dist/src/cli/main.js", "--audit");
  expect(projectAt(ROOT).read("README.md")).toContain(stdout.slice(stdout.indexOf("\n\n") + 2));
});
