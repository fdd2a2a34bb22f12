import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import tristate from "eslint-plugin-tristate";
import path from "node:path";
import tseslint from "typescript-eslint";

const NODE_GLOBALS = [
  "Buffer",
  "clearInterval",
  "console",
  "setInterval",
  "performance",
  "process",
  "URL",
];

// A folder imports only from those before it.
const LAYERS = [
  ...[
    "util",
    "model",
    "projects",
    "components",
    "syntax",
    "fixes",
    "libraries",
    "compiler",
    "engines",
    "provenance",
  ],
  ...[
    "core",
    "absence",
    "flags",
    "truthiness",
    "boxes",
    "sentinels",
    "database",
    "loading",
    "text",
  ].map((it) => `analysis/${it}`),
  ...["plugin", "../rules", "cli"],
];

function forbidImports(layer, later) {
  const folders = later.map((it) => path.basename(it)).join("|");
  // The presets in src/index.ts come after every folder but the command line's.
  const regex = String.raw`^\.(.*/)?(${folders})/|^(\.\./)+(src/)?index\.js$`;
  const message = "That folder comes later in the order of docs/architecture.md.";
  return {
    files: [path.posix.join("src", layer, "**")],
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
  };
}

export default defineConfig(
  globalIgnores(["dist", ".corpus", "examples"]),
  js.configs.recommended,
  {
    languageOptions: {
      globals: Object.fromEntries(NODE_GLOBALS.map((name) => [name, "readonly"])),
    },
  },
  { files: ["**/*.{ts,tsx}"], extends: [tseslint.configs.recommended] },
  {
    files: ["src/**/*.ts", "rules/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked, tristate.configs.typed, tristate.configs.strict],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      // Node types are compared as strings: see `NodeType`.
      "@typescript-eslint/no-unsafe-enum-comparison": "off",
    },
  },
  LAYERS.slice(0, -1).map((layer, index) => forbidImports(layer, LAYERS.slice(index + 1))),
  {
    files: ["src/runtime/**"],
    rules: { "no-restricted-imports": ["error", { patterns: ["*"] }] },
  },
  {
    files: ["rules/**/*.ts", "src/plugin/create-rule.ts"],
    extends: [eslintPlugin.configs.recommended],
  },
);
