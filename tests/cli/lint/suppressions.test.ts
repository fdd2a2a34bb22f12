import { execFile } from "node:child_process";
import fs from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import {
  EXPLICIT,
  listReports,
  projectAt,
  ROOT,
  simpleProject,
  SLOPPY,
} from "../../support/project.js";

const FILE = "eslint-suppressions.json";
const TWICE = SLOPPY + SLOPPY.replace("const f", "const g");
const ours = (count) => ({ "tristate/no-truthiness": { count } });
const FOREIGN = { "no-var": { count: 1 } };

test("a baseline holds the line, and keeps the entries of other rules and files", () => {
  const before = { "a.ts": FOREIGN, "b.ts": ours(5), "gone.ts": { ...FOREIGN, ...ours(1) } };
  const project = simpleProject({
    "a.ts": TWICE,
    "b.ts": SLOPPY,
    [FILE]: `\uFEFF${JSON.stringify(before)}`,
  });
  const read = () => JSON.parse(project.read(FILE));
  expect(project.cli("--suppress-all", "a.ts").status).toBe(0);
  expect(read()).toEqual({ ...before, "a.ts": { ...FOREIGN, ...ours(2) } });
  expect(project.cli()).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("4 errors more"),
  });

  project.write({ "a.ts": TWICE + SLOPPY.replace("const f", "const h") });
  expect(listReports(project)).toEqual(Array(3).fill("a.ts no-truthiness"));

  project.write({ "a.ts": "const = ;" });
  project.cli("--fix", "--prune-suppressions");
  expect(project.read("b.ts")).toBe(EXPLICIT);
  expect(read()).toEqual({ "a.ts": { ...FOREIGN, ...ours(2) }, "gone.ts": FOREIGN });
});

test("a damaged file is named, and left as it is", () => {
  const project = simpleProject({ "a.ts": SLOPPY, [FILE]: "<<<<<<< ours" });
  expect(project.cli("--suppress-all")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`cannot read ${FILE}`),
  });
  expect(project.read(FILE)).toBe("<<<<<<< ours");
});

test("--fix takes the new errors of a file, and leaves the recorded one", () => {
  const project = simpleProject({ "a.ts": SLOPPY, [FILE]: JSON.stringify({ "a.ts": ours(1) }) });
  for (const args of [["init"], ["add", "."], ["commit", "-m", "First"]]) project.git(...args);
  const rename = (text) => text.replace("const f", "const g");
  project.write({ "a.ts": rename(SLOPPY) + SLOPPY });
  expect(project.cli("--fix").status).toBe(0);
  expect(project.read("a.ts")).toBe(rename(EXPLICIT) + SLOPPY);
});

test("a file's baseline is the nearest in its repository, from any folder", () => {
  const project = simpleProject({ "web/a.ts": SLOPPY, "api/a.ts": SLOPPY, [`web/${FILE}`]: "{}" });
  project.git("init");
  project.cli("--suppress-all");
  expect([FILE, `web/${FILE}`].map((it) => JSON.parse(project.read(it)))).toEqual([
    { "api/a.ts": ours(1) },
    { "a.ts": ours(1) },
  ]);
  expect(projectAt(project.path("api")).cli().status).toBe(0);
});

test("pruning keeps what it did not check, could not type, or saw only as a warning", () => {
  const kept = {
    "behind.ts": ours(1),
    "skipped.ts": ours(1),
    "warned.ts": { "tristate/no-ordering": { count: 1 } },
  };
  const project = simpleProject({
    "rows.ts": 'export type { Row } from "./not-generated";',
    "behind.ts": 'import type { Row } from "./rows";\nexport const f = (row: Row) => !row.on;',
    "skipped.ts": EXPLICIT,
    "warned.ts": "export const f = (x: boolean | null) => Number(x);",
    "paid.ts": EXPLICIT,
    [FILE]: JSON.stringify({ ...kept, "paid.ts": ours(1) }),
  });
  const { stderr } = project.cli("--prune-suppressions", "--ignore", "skipped.ts");
  expect(stderr).toContain("kept the entries of behind.ts");
  expect(JSON.parse(project.read(FILE))).toEqual(kept);
});

test("runs that write at once lose nothing, even after one that was killed", async () => {
  const names = ["a.ts", "b.ts", "c.ts", "d.ts"];
  const project = simpleProject({
    ...Object.fromEntries(names.map((it) => [it, SLOPPY])),
    [`${FILE}.lock`]: "",
  });
  // It goes stale while they all wait for it.
  const lockedAt = new Date(Date.now() - 5000);
  fs.utimesSync(project.path(`${FILE}.lock`), lockedAt, lockedAt);
  const main = `${ROOT}/dist/src/cli/main.js`;
  await Promise.all(
    names.map((it) =>
      promisify(execFile)(process.execPath, [main, "--suppress-all", it], { cwd: project.root }),
    ),
  );
  expect(Object.keys(JSON.parse(project.read(FILE)))).toEqual(names);
  expect(fs.existsSync(project.path(`${FILE}.lock`))).toBe(false);
});
