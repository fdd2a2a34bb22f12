import { describe, expect, test } from "vitest";
import { ENGINES, linterFor } from "../support/lint.js";
import { temporaryProject, tsconfig } from "../support/project.js";

// The linter's tree and the compiler's each need to know a truthiness test. `no-truthiness` asks the
// first, and the audit the second.
const TESTS = [
  "if («») run();",
  "while («») run();",
  "do run(); while («»);",
  "for (; «»; ) run();",
  "run(«» ? 1 : 0);",
  "run(!«»);",
  "«» && run();",
  "«» || run();",
  "if (run() && «») run();",
  "if ((«») satisfies unknown) run();",
  "«» &&= true;",
  "run(Boolean(«»));",
  "list.filter(() => «»);",
  "list.some(function () { return «»; });",
  "list.findLastIndex(() => run() || «»);",
  "assert(«»);",
  "checks.ok(«»);",
  "assert(run() && «»);",
];
const OTHERS = [
  "run(«»);",
  "run(run() && «»);",
  "assert(true, «»);",
  "list.map(() => «»);",
  "list.filter(async () => «»);",
  "list.filter(run, () => «»);",
  "query.filter(() => «»);",
  "{ const Boolean = run; run(Boolean(«»)); }",
];

const PRELUDE = `declare function run(...values: unknown[]): boolean;
declare function assert(value: unknown, note?: unknown): asserts value;
declare const checks: { ok(value: unknown): asserts value };
declare const list: number[], query: { filter(test: () => unknown): void };
`;
const CASES = [...TESTS, ...OTHERS];
const FIRST_LINE = PRELUDE.split("\n").length;
const CODE =
  PRELUDE +
  CASES.map(
    (it, index) =>
      `export function f${index}(row: { on: boolean | null }) { ${it.replace("«»", "row.on")} }`,
  ).join("\n");
const casesAt = (places) => places.map(({ line }) => CASES[line - FIRST_LINE]);

describe.each(ENGINES)("on the %s engine, the same places are tests", (engine) => {
  test("for the rules", () => {
    const linter = linterFor({ engine, rules: { "tristate/no-truthiness": "error" } });
    expect(casesAt(linter.verify(CODE))).toEqual(TESTS);
  });

  test("for the audit", () => {
    const project = temporaryProject({
      "tsconfig.json": tsconfig({ lib: ["es2023"] }),
      "a.ts": CODE,
    });
    const { stdout } = project.node(
      "dist/src/cli/main.js",
      "--audit",
      "--format=json",
      "--engine",
      engine,
    );
    expect(casesAt(JSON.parse(stdout).flatMap(({ reads }) => reads))).toEqual(TESTS);
  });
});
