import path from "node:path";
import parser from "@typescript-eslint/parser";
import { Linter } from "eslint";
import plugin from "../../src/index.js";
import { FIXTURES } from "./compile.js";

export const ENGINES = ["program", "native"];

export function parserOptionsFor(engine, root = FIXTURES) {
  return engine === "program" ? { projectService: true, tsconfigRootDir: root } : {};
}

/** A linter for the files of one project, with a preset or with some rules alone. */
export function linterFor({
  engine = "program",
  root = FIXTURES,
  preset,
  rules,
  settings,
  more = [],
}) {
  const linter = new Linter({ cwd: root });
  const config = [
    ...more,
    {
      files: ["**/*.{ts,tsx,js}"],
      languageOptions: { parser, parserOptions: parserOptionsFor(engine, root) },
      plugins: { tristate: plugin },
      settings: { tristate: { engine, ...settings } },
      rules: { ...plugin.configs[preset]?.rules, ...rules },
    },
  ];
  return {
    verify: (code, name = "file.ts") => linter.verify(code, config, path.join(root, name)),
    fix: (code, name = "file.ts") => linter.verifyAndFix(code, config, path.join(root, name)),
  };
}

export function applyEdits(code, edits) {
  return edits
    .toSorted((a, b) => b.range[0] - a.range[0])
    .reduce(
      (text, { range, text: added }) => text.slice(0, range[0]) + added + text.slice(range[1]),
      code,
    );
}
