/** The extension of a TypeScript or JavaScript file. */
export const SOURCE_EXTENSION = /\.[cm]?[jt]sx?$/;

// `recommended` applies to every file, and the config that names it is in no tsconfig.
export const LINTER_CONFIG = /^(?:eslint|oxlint)\.config\.[cm]?[jt]s$/;
