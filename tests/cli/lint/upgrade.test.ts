import fs from "node:fs";
import { expect, test } from "vitest";
import { listReports, simpleProject, SLOPPY } from "../../support/project.js";

const LOSES = "export const g = (view: { grid?: boolean }) => view.grid || true;\n";
// As the command line wrote it for these files before there was `no-lost-false`.
const RELEASED = `{
  "a.ts": {
    "tristate/no-truthiness": {
      "count": 2
    }
  },
  "b.ts": {
    "tristate/no-truthiness": {
      "count": 1
    }
  }
}`;

test("the changelog's step takes an earlier baseline over, and a new bug still fails", () => {
  const project = simpleProject({
    "a.ts": SLOPPY + LOSES,
    "b.ts": LOSES,
    "eslint-suppressions.json": RELEASED,
  });
  expect(listReports(project)).toEqual(["a.ts no-lost-false", "b.ts no-lost-false"]);

  const [step] = fs.readFileSync("CHANGELOG.md", "utf8").match(/## A lost[^]*?\n(?=## |$)/);
  for (const [, flag] of step.matchAll(/^npx eslint-plugin-tristate (.*)/gm)) project.cli(flag);
  const lost = { "tristate/no-lost-false": { count: 1 } };
  expect(JSON.parse(project.read("eslint-suppressions.json"))).toEqual({
    "a.ts": { ...lost, "tristate/no-truthiness": { count: 1 } },
    "b.ts": lost,
  });
  expect(project.cli().status).toBe(0);

  project.write({ "b.ts": LOSES + LOSES.replace("const g", "const h") });
  expect(project.cli().status).toBe(1);
});
