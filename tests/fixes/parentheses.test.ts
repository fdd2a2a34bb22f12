import { format } from "prettier";
import { expect, test } from "vitest";
import { linterFor } from "../support/lint.js";

const pretty = (code) => format(code, { parser: "typescript", printWidth: 500 });
const linter = linterFor({ preset: "strict", settings: { fix: "unsafe" } });

test.each([
  "!(await ask())",
  "(await ask()) ? 1 : 0",
  "(await ask()) && run()",
  "(await ask()) == null",
  "Boolean(await ask())",
  "!(a as boolean | null)",
  "!(a ?? b)",
  "c || both != null",
  "both != null || c",
  "c && both == null",
  "(a || false) && c",
  "c ? a || true : c",
  "(a || true) ? 1 : 0",
  "!parsed.on && c",
  "parsed.on ? 1 : 0",
  "parsed.on && run()",
  "c === !a",
  "a ? true : false",
  "[a].filter((it) => !it)",
])("the rewrite of %s has Prettier's parentheses", async (expression) => {
  const code = await pretty(`declare function run(): void;
    export async function f(a: boolean | null, b: boolean | null, c: boolean, ask: () => Promise<boolean | null>, both?: boolean | null) {
      const parsed = JSON.parse("{}") as { on: boolean | null };
      return ${expression};
    }`);
  const { output } = linter.fix(code);
  expect(output).not.toBe(code);
  expect(output).toBe(await pretty(output));
});
