import { defineConfig } from "eslint/config";
import tristate from "eslint-plugin-tristate";

export default defineConfig({
  files: ["src/**/*.{ts,tsx}"],
  extends: [tristate.configs.typed, tristate.configs.recommended],
});
