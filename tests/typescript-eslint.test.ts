import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { linterFor } from "./support/lint.js";

const CODE = `let cached: boolean | null = null;
export function isSupported(): boolean {
  if (cached === null) cached = probe();
  return cached;
}
export function f(x: Tri, y: Tri | undefined, job: { done: Tri } | undefined, all: Record<string, Tri>) {
  use(!x, !!y, Boolean(job?.done), x == null, y != null, all.key == null, x == y, x == true, x || y);
  use([x].filter((it) => it), [job].some((it) => !it?.done), job && job.done ? 1 : 0);
  y ||= probe();
  return y;
}
`;

const more = [...tseslint.configs.strictTypeChecked, ...tseslint.configs.stylisticTypeChecked];
const LITERAL_COMPARE = "@typescript-eslint/no-unnecessary-boolean-literal-compare";

test("fixes settle beside strictTypeChecked and stylisticTypeChecked", () => {
  const linter = linterFor({ preset: "strict", more });
  const { output, messages } = linter.fix(CODE);
  expect(messages.filter(({ fix }) => fix)).toEqual([]);
  expect(output).toContain("x !== true, y === true");
  expect(linter.fix(output).fixed).toBe(false);
});

test("the option that the docs warn of does undo them", () => {
  const rules = { [LITERAL_COMPARE]: ["error", { allowComparingNullableBooleansToTrue: false }] };
  const { messages } = linterFor({ preset: "strict", more, rules }).fix(CODE);
  expect(messages.some(({ fix }) => fix)).toBe(true);
});
