import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../scripts/corpus-packages.js";

const PLUGIN = path.join(ROOT, "dist/src/index.js");
const { default: plugin } = await import(pathToFileURL(PLUGIN).href);

function eslint(name, imports, config) {
  return (folder) => {
    const file = path.join(folder, `${name}.config.mjs`);
    fs.writeFileSync(file, `${imports}\nexport default ${config};\n`);
    const bin = path.join(ROOT, "node_modules/eslint/bin/eslint.js");
    // The parser overflows the default stack on a chain of a thousand operands.
    return [
      "--stack-size=4000",
      bin,
      "--config",
      file,
      "--no-inline-config",
      "--format=json",
      "src/**/*.ts",
    ];
  };
}

function oxlint(name, config, ...flags) {
  return (folder) => {
    const file = path.join(folder, `${name}.oxlintrc.json`);
    fs.writeFileSync(file, JSON.stringify({ categories: { correctness: "off" }, ...config }));
    const bin = path.join(ROOT, "node_modules/oxlint/bin/oxlint");
    const sources = fs
      .readdirSync(path.join(folder, "src"), { recursive: true })
      .filter((it) => it.endsWith(".ts"));
    // Named one by one, since oxlint would skip a folder that git ignores.
    return [
      bin,
      "--config",
      file,
      "--format=json",
      ...flags,
      ...sources.map((it) => path.join("src", it)),
    ];
  };
}

const ours = `import tristate from ${JSON.stringify(pathToFileURL(PLUGIN).href)};`;

/** Each writes its config into a project, and gives the arguments for Node. */
export const SETUPS = {
  "ESLint peer": eslint(
    "peer",
    'import tseslint from "typescript-eslint";',
    `[{ ...tseslint.configs.base, files: ["**/*.ts"],
        languageOptions: { parser: tseslint.parser, parserOptions: { projectService: true } },
        rules: { "@typescript-eslint/strict-boolean-expressions": "error" } }]`,
  ),
  "ESLint, program": eslint(
    "program",
    ours,
    "[tristate.configs.typed, tristate.configs.recommended]",
  ),
  "ESLint, native": eslint(
    "native",
    ours,
    "[tristate.configs.native, tristate.configs.recommended]",
  ),
  "ESLint, no rule": eslint(
    "none",
    `${ours}\nimport parser from "@typescript-eslint/parser";`,
    "[tristate.configs.native, { languageOptions: { parser } }]",
  ),
  "oxlint peer": oxlint(
    "peer",
    { plugins: ["typescript"], rules: { "typescript/strict-boolean-expressions": "error" } },
    "--type-aware",
  ),
  "oxlint, native": oxlint("native", {
    plugins: [],
    jsPlugins: [PLUGIN],
    rules: plugin.configs.recommended.rules,
  }),
  "oxlint, empty plugin": oxlint("empty", {
    plugins: [],
    jsPlugins: [path.join(ROOT, "bench/empty-plugin.js")],
    rules: { "empty/nothing": "error" },
  }),
};

export function peerOf(setup) {
  return `${setup.split(/[ ,]/)[0]} peer`;
}
