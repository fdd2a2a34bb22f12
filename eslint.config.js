import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import eslintPlugin from "eslint-plugin-eslint-plugin";
import tristate from "eslint-plugin-tristate";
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

export default defineConfig(
  globalIgnores(["dist", ".corpus"]),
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
  {
    files: ["rules/**/*.ts", "src/plugin/create-rule.ts"],
    extends: [eslintPlugin.configs.recommended],
  },
);
