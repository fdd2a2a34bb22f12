import fs from "node:fs";
import { Linter } from "eslint";
import { describe, expect, test } from "vitest";
import plugin from "../../src/index.js";
import { ENGINES, linterFor } from "../support/lint.js";
import { SLOPPY, temporaryProject, tsconfig } from "../support/project.js";

test.each([
  [{ fixes: "safe" }, /unknown key "fixes"\. The keys are fix, engine, markers, boxes, sentinel/],
  [{ fix: true }, /settings\.tristate\.fix must be one of "safe", "unsafe", "off", but is true/],
  [{ assumeNullChecks: "yes" }, /assumeNullChecks must be true or false/],
  [{ markers: "tbd" }, /markers must be a list/],
  [{ boxes: [{ name: "Vote" }] }, /boxes\[0\]\.read must be a property/],
  [{ sentinel: { name: "not a name", from: "x" } }, /sentinel\.name must be an identifier/],
])("the settings %j are an error that names the fault", (settings, message) => {
  expect(() => linterFor({ preset: "recommended", settings }).verify(SLOPPY)).toThrow(message);
});

test("`bugs` has the rules of `recommended`, each as an error", () => {
  const { bugs, recommended } = plugin.configs;
  expect(Object.entries(bugs.rules).map(([id, entry]) => [id, [entry].flat()[0]])).toEqual(
    Object.keys(recommended.rules).map((id) => [id, "error"]),
  );
});

test("`native` assumes null checks, unless a setting says otherwise, even an earlier one", () => {
  const { root } = temporaryProject({
    "tsconfig.json": tsconfig({ strict: false }),
    "a.ts": SLOPPY,
  });
  const lint = (tristate) =>
    new Linter({ cwd: root }).verify(
      SLOPPY,
      [{ settings: { tristate } }, plugin.configs.native, plugin.configs.recommended],
      `${root}/a.ts`,
    );
  expect(lint({})).toMatchObject([{ messageId: "merged" }]);
  expect(lint({})[0].fix).toBeUndefined();
  expect(lint({ assumeNullChecks: false })).toMatchObject([{ messageId: "nullChecksOff" }]);
});

test("with no type information, one report shows the config to add", () => {
  const untyped = linterFor({
    engine: "native",
    preset: "recommended",
    settings: { engine: "program" },
  });
  expect(untyped.verify(SLOPPY).map(({ message }) => message)).toEqual([
    expect.stringMatching(/no types for this file.*tristate\.configs\.typed/),
  ]);
  expect(untyped.verify("export default 1;", "script.js")).toEqual([]);
  expect(untyped.verify("export default [];", "eslint.config.js")).toEqual([]);
});

test("a processor's virtual file is skipped", () => {
  const { root } = temporaryProject({ "tsconfig.json": tsconfig(), "a.ts": "" });
  const processor = {
    preprocess: (text) => [{ text, filename: "0.ts" }],
    postprocess: (lists) => lists.flat(),
  };
  const config = [
    plugin.configs.native,
    plugin.configs.recommended,
    { files: ["*.md"], processor },
  ];
  const options = { filename: `${root}/notes.md`, filterCodeBlock: () => true };
  expect(new Linter({ cwd: root }).verify(SLOPPY, config, options)).toEqual([]);
});

test("the presets hold the plugin and rules only", () => {
  const { recommended, strict } = plugin.configs;
  expect([recommended, strict].map(Object.keys)).toEqual(
    Array(2).fill(["name", "plugins", "rules"]),
  );
  const all = Object.keys(plugin.rules).map((name) => `tristate/${name}`);
  expect(Object.keys(strict.rules)).toEqual(all);
  expect(all.filter((name) => !(name in recommended.rules))).toEqual([
    "tristate/no-encoded-tristate",
  ]);
});

test.each(Object.entries(plugin.rules))("the link of %s leads to its page", (name, { meta }) => {
  expect(fs.readFileSync(new URL(meta.docs.url), "utf8")).toMatch(new RegExp(`^# ${name}\\n`));
});

describe.each(ENGINES)("on the %s engine", (engine) => {
  const linter = linterFor({ engine, preset: "strict" });

  test("a file without strictNullChecks gets one report", () => {
    const { root } = temporaryProject({
      "tsconfig.json": tsconfig({ strict: false }),
      "a.ts": SLOPPY,
    });
    const messages = linterFor({ engine, root, preset: "strict" }).verify(SLOPPY, "a.ts");
    expect(messages.map(({ messageId }) => messageId)).toEqual(["nullChecksOff"]);
  });

  test("TypeScript 5 has no null checks by default, and assuming them gives no safe fix", () => {
    const code = "export const f = (c: boolean | null) => c == null;";
    const { root } = temporaryProject({
      "package.json": '{ "devDependencies": { "typescript": "~5.9" } }',
      "tsconfig.json": tsconfig({ strict: undefined }),
      "a.ts": code,
    });
    const lint = (settings) =>
      linterFor({ engine, root, preset: "strict", settings }).fix(code, "a.ts");
    expect(lint({}).messages).toMatchObject([
      { message: expect.stringContaining("assumeNullChecks") },
    ]);
    expect(lint({ assumeNullChecks: true })).toMatchObject({
      fixed: false,
      messages: [{ messageId: "loose", suggestions: [{ fix: { text: "===" } }] }],
    });
  });

  test.each([
    [
      "prefer-sentinel",
      "let slot: Tri = null;\nexport function f(get: () => Tri) { if (slot == null) slot = get(); }",
    ],
    ["no-ambiguous-lookup", "export const f = (all: Map<1, Tri>) => all.get(1) == null;"],
    [
      "no-ambiguous-lookup",
      "export function f(all: Map<1, Tri>) { const it = all.get(1); if (!it) all.set(1, probe()); }",
    ],
    [
      "no-merged-nullish",
      "export function f(row: { a: Tri }, patch: { a?: Tri }) { if (probe() && patch.a != null) row.a = patch.a; }",
    ],
  ])("%s alone reports %s, which no other rule fixes", (rule, code) => {
    const { fixed, messages } = linter.fix(code);
    expect(fixed).toBe(false);
    expect(messages.map(({ ruleId }) => ruleId)).toEqual([`tristate/${rule}`]);
  });

  test("half-typed code never crashes a rule", () => {
    const code = ["cache", "update", "table"]
      .map((it) => fs.readFileSync(`examples/src/${it}.ts`, "utf8"))
      .join("");
    const tokens = [
      ...code.replace(/\/\/.*/g, (it) => " ".repeat(it.length)).matchAll(/\w+|[^\s\w]+/g),
    ];
    const parsed = tokens
      .map(({ 0: token, index }) =>
        linter.verify(code.slice(0, index) + code.slice(index + token.length)),
      )
      .filter(([message]) => !message?.fatal);
    expect(parsed.length).toBeGreaterThan(40);
  });

  test("a long chain is judged leaf by leaf", () => {
    const operands = Array.from({ length: 400 }, (_, index) => `row.p${index}`);
    const code = `export const f = (row: Record<string, Tri>) => (${operands.join(" && ")} ? 1 : 0);`;
    expect(linter.verify(code).filter(({ fix }) => fix)).toHaveLength(400);
  });
});

test("a lint that another rule aborts leaves no settings to the next lint of that tree", () => {
  const { root } = temporaryProject({ "tsconfig.json": tsconfig(), "a.ts": SLOPPY });
  const linter = new Linter({ cwd: root });
  const config = [plugin.configs.native, plugin.configs.recommended];
  const verify = (code, ...more) => linter.verify(code, [...config, ...more], `${root}/a.ts`);
  verify(SLOPPY);
  const sourceCode = linter.getSourceCode();
  const create = () => {
    throw new Error("aborted");
  };
  const aborting = {
    plugins: { other: { rules: { abort: { create } } } },
    rules: { "other/abort": "error" },
    settings: { tristate: { fix: "off" } },
  };
  expect(() => verify(sourceCode, aborting)).toThrow("aborted");
  expect(verify(sourceCode)[0].fix.text).toBe("x === true");
});
