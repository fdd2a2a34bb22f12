import { describe, expect, test } from "vitest";
import { fixInMemory } from "../../../src/cli/fix/rounds.js";
import { chooseEngine, Survey } from "../../../src/cli/inputs/survey.js";
import { findSources } from "../../../src/cli/inputs/sources.js";
import { parseOptions } from "../../../src/cli/config/options.js";
import { ENGINES } from "../../support/lint.js";
import { EXPLICIT, SLOPPY, temporaryProject, tsconfig } from "../../support/project.js";

/** Broken on purpose: it turns each 1 into a string, wherever that stands. */
function brokenResult({ text }) {
  const messages = [...text.matchAll(/\b1\b/g)].map(({ index }) => ({
    ruleId: "broken",
    message: "Broken.",
    line: text.slice(0, index).split("\n").length,
    column: 1,
    fix: { range: [index, index + 1], text: '"one"' },
  }));
  return { messages };
}

function* brokenLint(groups) {
  for (const subject of [...groups].flat()) yield [subject, brokenResult(subject)];
}

describe.each(ENGINES)("on the %s engine", (engine) => {
  test("a fix that adds an error, here or in another project, is left out and named", () => {
    const project = temporaryProject({
      "lib/tsconfig.json": tsconfig(),
      "lib/a.ts":
        "export const free = 1;\nexport const typed: number = 1;\nexport const used = 1;\n",
      "lib/old.ts": "export const wrong: null = 2;\nexport const free = 1;\n",
      "app/tsconfig.json": tsconfig(),
      "app/b.ts": 'import { used } from "../lib/a";\nexport const twice = used * 2;\n',
    });
    const options = parseOptions([project.root, "--engine", engine]);
    const survey = new Survey(chooseEngine(options.settings, []), findSources(options), options);
    const files = [...survey.projects(true)]
      .flatMap((groups) => [...groups].flat())
      .map((visit) => ({ ...visit, result: brokenResult(visit) }));
    const { texts, refusals } = fixInMemory(files, brokenLint);
    expect([...texts.values()]).toEqual(
      ["lib/a.ts", "lib/old.ts"].map((it) => project.read(it).replace("free = 1", 'free = "one"')),
    );
    expect(refusals).toEqual([
      expect.stringMatching(/broken at .*lib\/a\.ts:2:1, .*lib\/a\.ts: TS2322/),
      expect.stringMatching(/broken at .*lib\/a\.ts:3:1, .*app\/b\.ts: TS2362/),
    ]);
  });

  test("--unsafe keeps the other fixes, and still reports the one that breaks a caller", () => {
    const picker =
      "export function pick(x: boolean | null) {\n  if (x) return x;\n  return 0;\n}\n";
    const project = temporaryProject({
      "tsconfig.json": tsconfig(),
      "a.ts": picker + SLOPPY,
      "b.ts": 'import { pick } from "./a";\nexport const picked: true | 0 = pick(null);\n',
    });
    const { stdout, stderr } = project.node(
      "dist/src/cli/main.js",
      "--fix",
      "--unsafe",
      "--engine",
      engine,
    );
    expect(project.read("a.ts")).toBe(picker + EXPLICIT);
    expect(stderr).toMatch(
      /left out the fix of tristate\/no-lost-false at a\.ts:2:7.* b\.ts: TS2322/,
    );
    expect(stdout).toContain("no-lost-false");
  });
});
