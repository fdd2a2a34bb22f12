import { execFile } from "node:child_process";
import fs from "node:fs";
import { promisify } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { generateOnce } from "../../src/components/cache.js";
import { componentProject, lintProject, vue } from "../support/components.js";
import { ROOT, temporaryProject } from "../support/project.js";

const CACHE = "node_modules/.cache/eslint-plugin-tristate";

const listEntries = (project) =>
  fs.readdirSync(project.path(CACHE)).map((name) => project.path(`${CACHE}/${name}`));

/** `map` gives a text that says which call of the generator made it. */
function setUp() {
  const project = temporaryProject({});
  let calls = 0;
  const map = ({ file = "A.vue", content = "a", version = "3.5.0" } = {}) =>
    generateOnce(file, content, { name: "vue", owner: project.root, folder: "", version }, () => ({
      text: `call\n${++calls}`,
    })).text.slice(5);
  return { project, map };
}

test.each([{ content: "b" }, { version: "3.6.0" }, { file: "B.vue" }])(
  "code is kept, but not for %j",
  (change) => {
    const { map } = setUp();
    expect([map(), map(), map(change), map(change)]).toEqual(["1", "1", "2", "2"]);
  },
);

test("edits to a component do not grow the cache", () => {
  const { project, map } = setUp();
  for (const content of "abc") map({ content });
  expect(listEntries(project)).toHaveLength(1);
});

test.each([
  ["empty", () => ""],
  ["cut short", (text) => text.slice(0, -3)],
  ["still JSON, with other code", (text) => text.replace("call", "fall")],
])("an entry that is %s is made anew", (_, damage) => {
  const { project, map } = setUp();
  map();
  for (const it of listEntries(project)) fs.writeFileSync(it, damage(fs.readFileSync(it, "utf8")));
  expect([map(), map()]).toEqual(["2", "2"]);
});

test("a cache that cannot be made is done without", () => {
  const { project, map } = setUp();
  project.write({ "node_modules/.cache": "a file" });
  expect([map(), map()]).toEqual(["1", "2"]);
});

test("a read-only entry is used, but not once it is stale", () => {
  const { map } = setUp();
  map();
  // A file's mode would not stop root.
  const write = vi.spyOn(fs, "writeFileSync").mockImplementation(() => {
    throw new Error("EROFS: read-only file system");
  });
  onTestFinished(() => write.mockRestore());
  expect([map(), map({ content: "b" }), map({ content: "b" })]).toEqual(["1", "2", "3"]);
});

test("two runs that fill the cache at once, and one that reads it, report the same", async () => {
  const project = componentProject({
    "A.vue": vue("defineProps<{ on: boolean | null }>();", '<p v-if="on" />'),
    "B.svelte": '<script lang="ts">export let on: boolean | null;</script>{#if on}a{/if}',
  });
  const args = [`${ROOT}/dist/src/cli/main.js`, "--format=json"];
  const start = () =>
    promisify(execFile)(process.execPath, args, { cwd: project.root }).catch((failed) => failed);
  const [first, second] = await Promise.all([start(), start()]);
  const listTimes = () => listEntries(project).map((it) => fs.statSync(it).mtimeMs);
  const written = listTimes();
  expect(written).toHaveLength(2);
  expect([second.stdout, (await start()).stdout]).toEqual([first.stdout, first.stdout]);
  expect(lintProject(project).reports.map(({ file }) => file)).toEqual(["A.vue", "B.svelte"]);
  expect(listTimes()).toEqual(written);
});
