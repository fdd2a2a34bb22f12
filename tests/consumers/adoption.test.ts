import { expect, test } from "vitest";
import { EXPLICIT, SLOPPY } from "../support/project.js";
import { consumer, documented, README_CONFIG, SHARED_INSTALL, succeed } from "./consumer.js";

const LEGACY = Array.from({ length: 200 }, (_, index) => [`src/legacy/${index}.ts`, SLOPPY]);
const WARNING = "export const f = (x: boolean | null) => Number(x);\n";

const project = consumer(SHARED_INSTALL, Object.fromEntries(LEGACY));

/** Runs a command of the CI page as it is written there. */
const follow = (text) => project.run("sh", "-c", documented("docs/ci.md", text));

test("a large codebase adopts the rules step by step", () => {
  project.write({ "src/warning.ts": WARNING, "eslint.config.js": README_CONFIG });
  expect(succeed(follow("--audit")).stdout).toContain("200 flags with 200 reads");
  expect(project.reports()).toHaveLength(201);
  succeed(follow("--suppress-all"));
  expect(project.reports()).toEqual(["src/warning.ts:1 no-ordering"]);

  succeed(follow("--max-warnings"));
  project.write({ "src/another-warning.ts": WARNING });
  expect(follow("--max-warnings").status).toBe(1);

  project.write({ "src/new.ts": SLOPPY });
  expect(follow("--output-file").status).toBe(1);
  const failed = JSON.parse(project.read("eslint-report.json")).filter(
    ({ errorCount }) => errorCount > 0,
  );
  expect(failed.map(({ filePath }) => filePath)).toEqual([project.path("src/new.ts")]);

  succeed(follow("--fix --suppress-all"));
  expect(JSON.parse(project.read("eslint-suppressions.json"))).toEqual({});

  project.write({ "src/new.ts": SLOPPY });
  succeed(follow("tristate --fix"));
  expect(project.read("src/new.ts")).toBe(EXPLICIT);
});
