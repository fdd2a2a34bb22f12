import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const require = createRequire(import.meta.url);
// By name, so that it resolves from the source and from the build alike.
const manifestPath = require.resolve("eslint-plugin-tristate/package.json");

export const { name: packageName, version } = require(manifestPath) as {
  name: string;
  version: string;
};

/** The rule's page in the installed package, which always matches the version that reports. */
export function documentationUrl(rule: string): string {
  return new URL(`docs/rules/${rule}.md`, pathToFileURL(manifestPath)).href;
}
