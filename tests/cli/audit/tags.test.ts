import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { componentProject, lintProject, vue } from "../../support/components.js";
import { ENGINES } from "../../support/lint.js";
import { listReports, simpleProject, SLOPPY, tsconfig } from "../../support/project.js";

// What the tags add stands in «».
const ROW = `export interface Row {
  «/** @nullAs false */
  »pinned: boolean | null;
  /**«
   *» Set by a moderator.«
   * @nullAs false
  » */
  hidden: boolean | null;
  /**
   * In the list.«
   * @nullAs true»
   */
  shown?: boolean | null;
  «/** @nullAs false */
  »// prettier-ignore
  wide:   boolean | null;
  /** Null until asked. */
  asked: boolean | null;
  consent: boolean | null;
  claimed: boolean | null;
  follow: boolean | null;
  idle: boolean | null;
  optional?: boolean;
}
export const one = («/** @nullAs false */ »on: boolean | null) => !on;
export const two = (/** Up. «@nullAs false »*/ up: boolean | null) => !up;
`;
const USE = `import type { Row } from "./row";
export const a = (row: Row) => [!row.pinned, !row.hidden, row.shown !== false, !row.wide];
export const b = (row: Row) => [!row.asked, !row.consent, row.consent === null, !row.optional];
// eslint-disable-next-line tristate/no-truthiness, tristate/no-lost-false
export const c = (row: Row) => row.claimed || true;
export const d = (row: Row, site: { follow: boolean }) => (row.follow || site.follow ? 1 : 0);
`;
const before = (text) => text.replace(/«[^»]*»/g, "");
const after = (text) => text.replace(/[«»]/g, "");
const asOnWindows = (text) => `\uFEFF${text.replaceAll("\n", "\r\n")}`;

describe.each(ENGINES)("on the %s engine", (engine) => {
  test.each([String, asOnWindows])("a flag whose reads agree is tagged, once (%#)", (save) => {
    const project = simpleProject({ "row.ts": save(before(ROW)), "use.ts": USE });
    const run = (flag) => project.cli("--audit", flag, "--engine", engine);
    expect(run("--fix")).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/wrote 6 tags in 1 file[^]*left 3 flags/),
    });
    expect([project.read("row.ts"), project.read("use.ts")]).toEqual([save(after(ROW)), USE]);
    expect(run("--diff")).toMatchObject({ status: 0, stdout: "" });
    expect(listReports(project)).toEqual(Array(3).fill("use.ts no-truthiness"));
  });
});

test("--diff writes nothing, and its patch gives the same", () => {
  const project = simpleProject({ "row.ts": before(ROW), "use.ts": USE });
  const { status, stdout } = project.cli("--audit", "--diff");
  expect([status, project.read("row.ts")]).toEqual([1, before(ROW)]);
  spawnSync("git", ["apply"], { cwd: project.root, input: stdout });
  expect(project.read("row.ts")).toBe(after(ROW));
});

test("paths choose what is written, and the reads outside them still count", () => {
  const project = simpleProject({
    "src/row.ts":
      "export type Row = { on: boolean | null };\nexport const f = (row: Row) => !row.on;",
    "other.ts": `import type { Row } from "./src/row";\nexport const g = (row: Row) => row.on === null;\n${SLOPPY}`,
  });
  expect(project.cli("--audit", "--diff", "src")).toMatchObject({ status: 0, stdout: "" });
});

test("unions and variables take tags, and a JSDoc property is left", () => {
  const files = {
    "union.ts": `type A = { kind: 1; «/** @nullAs false */ »on: boolean | null };
type B = { kind: 2; «/** @nullAs false */ »on: boolean | null };
declare function read(): boolean | null;
«/** @nullAs false */
»export const sole = read();
const first = 1, «/** @nullAs false */ »second = read();
export const any = [sole].some((it) => it === true);
export const f = (it: A | B) => [!it.on, !sole, !second, first];`,
    "typed.js": `/**
 * @typedef {object} Row
 * @property {boolean | null} on
 */
export const f = (/** @type {Row} */ row) => !row.on;`,
  };
  const project = simpleProject({
    "tsconfig.json": tsconfig({ checkJs: true, allowJs: true }),
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [name, before(text)])),
  });
  expect(project.cli("--audit", "--fix").stderr).toContain("(typed.js:3): its declaration cannot");
  expect(Object.keys(files).map((it) => project.read(it))).toEqual(Object.values(files).map(after));
  expect(listReports(project)).toEqual([]);
});

test("a component's script takes a tag, and its template none", () => {
  const files = {
    "A.vue": vue(
      "interface Row {\n  «/** @nullAs false */\n  »on: boolean | null;\n}\ndefineProps<{ row: Row; all: (boolean | null)[] }>();",
      '<b v-if="row.on" /><i v-for="it in all" :title="it ? \'a\' : \'b\'" />',
    ),
    "B.svelte": `<script lang="ts">
  interface Props {
    «/** @nullAs false */
    »on: boolean | null;
  }
  let { on }: Props = $props();
</script>
{#if on}<b>On</b>{/if}`,
  };
  const project = componentProject(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, before(text)])),
  );
  project.cli("--audit", "--fix");
  expect(Object.keys(files).map((it) => project.read(it))).toEqual(Object.values(files).map(after));
  expect(lintProject(project).reports.map(({ message }) => /`(.*?)`/.exec(message)[1])).toEqual([
    "it",
  ]);
});

test("a generated or installed declaration gets a setting that works", () => {
  const declare = (name) => `export interface ${name} { on: boolean | null }\n`;
  const project = simpleProject({
    "made.ts": `// @generated\n${declare("Made")}`,
    "node_modules/@acme/api/index.d.ts": declare("Sent"),
    "use.ts": `import type { Made } from "./made";\nimport type { Sent } from "@acme/api";
      export const f = (made: Made, sent: Sent) => [!made.on, !sent.on];`,
  });
  const { stderr } = project.cli("--audit", "--fix");
  expect(stderr).toContain("wrote 0 tags");
  expect(listReports(project)).toHaveLength(2);
  expect(listReports(project, "--settings", `{${/"nullAs"[^]*\]/.exec(stderr)[0]}}`)).toEqual([]);
});

test('`fix: "off"` holds for tags', () => {
  const project = simpleProject({ "a.ts": SLOPPY });
  project.cli("--audit", "--fix", "--settings", '{"fix":"off"}');
  expect(project.read("a.ts")).toBe(SLOPPY);
});

test("the last suggestion is the tag, where the file has the declaration", () => {
  const project = simpleProject({ "row.ts": before(ROW), "use.ts": USE });
  const offers = JSON.parse(project.cli("--format=json").stdout).map(({ messages }) =>
    messages.flatMap(
      ({ suggestions = [] }) => suggestions.at(-1)?.fix.text.match(/.*@nullAs.*/) ?? [],
    ),
  );
  expect(offers).toEqual([["/** @nullAs false */ ", "/** Up. @nullAs false */"], []]);
});
