import { expect, test } from "vitest";
import { EXPLICIT, listReports, simpleProject, SLOPPY } from "../../support/project.js";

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
