import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);
// By name, so that it resolves from the source and from the build alike.
const manifestPath = require.resolve("eslint-plugin-tristate/package.json");

export const {
  name: packageName,
  version,
  optionalDependencies,
} = require(manifestPath) as {
  name: string;
  version: string;
  optionalDependencies: Partial<Record<string, string>>;
};

/** A page in the installed package, which always matches the version that reports. */
export function getDocumentationUrl(page: string): string {
  return new URL(`docs/${page}.md`, pathToFileURL(manifestPath)).href;
}
