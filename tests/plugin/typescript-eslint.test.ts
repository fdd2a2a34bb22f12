import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import plugin from "../../src/index.js";
import { linterFor } from "../support/lint.js";
import { ROOT, SLOPPY, temporaryProject, tsconfig } from "../support/project.js";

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

test("a tagged box is found through the parser's experimental tsgo backend", () => {
  const code = `/** @tristate state */
    interface Vote { state: boolean | null; id: number }
    export const f = (vote: Vote) => (vote ? 1 : 0);`;
  const { root } = temporaryProject({ "tsconfig.json": tsconfig(), "a.ts": code });
  const parserOptions = { projectService: { EXPERIMENTAL_backend: "tsgo" }, tsconfigRootDir: root };
  const { typed, recommended } = plugin.configs;
  const config = [typed, recommended, { languageOptions: { parserOptions } }];
  const messages = new Linter({ cwd: root }).verify(code, config, `${root}/a.ts`);
  expect(messages.map(({ messageId }) => messageId)).toEqual(["alwaysTruthy"]);
});

function eslintWith(blocks, ...args) {
  const project = temporaryProject({
    "tsconfig.json": tsconfig({}, { include: ["*.ts"] }),
    "a.ts": SLOPPY,
    "script.js": "export const on = !globalThis.off;",
    "eslint.config.mjs": `import tseslint from "${ROOT}/node_modules/typescript-eslint/dist/index.js";
      import tristate from "${ROOT}/dist/src/index.js";
      export default [tseslint.configs.base, tristate.configs.recommended, ${blocks},
        { files: ["**/*.{js,mjs}"], ...tseslint.configs.disableTypeChecked }];`,
  });
  const { stdout } = project.node("node_modules/eslint/bin/eslint.js", "--format=json", ...args);
  return JSON.parse(stdout).flatMap(({ messages }) => messages.map(({ message }) => message));
}

test("JavaScript files under disableTypeChecked are skipped", () => {
  expect(eslintWith("tristate.configs.typed")).toEqual([expect.stringContaining("x === true")]);
});

test.each([
  "tristate.configs.native",
  '{ files: ["*.ts"], languageOptions: { parserOptions: { project: false } } }',
])("a second pass in the parser's single-run mode has types under %s", (block) => {
  expect(eslintWith(block, "--fix-dry-run")).toEqual([]);
});

test("a second pass in the parser's single-run mode names the remedy, which works", () => {
  const dryRun = (options) =>
    eslintWith(
      `{ files: ["*.ts"], languageOptions: { parserOptions: { project: true, ${options} } } }`,
      "--fix-dry-run",
    );
  expect(dryRun("")).toEqual([
    expect.stringContaining("disallowAutomaticSingleRunInference: true"),
  ]);
  expect(dryRun("disallowAutomaticSingleRunInference: true")).toEqual([]);
});
