/** The extension of a TypeScript or JavaScript file. */
export const SOURCE_EXTENSION = /\.[cm]?[jt]sx?$/;
