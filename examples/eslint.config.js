import tristate from "eslint-plugin-tristate";

export default [tristate.configs.native, tristate.configs.recommended];
