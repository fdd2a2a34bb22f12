import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { locateShims } from "../../components/svelte-tools.js";
import { type Framework, FRAMEWORK_NAMES } from "../../projects/frameworks.js";
import { withSlashes } from "../../projects/paths.js";
import { packageName, version } from "../../util/package.js";

const require = createRequire(import.meta.url);

/** What lets the checker read components. */
export interface Mapping {
  /** The value for every tsconfig, in place of the mappers that it declares or inherits. */
  readonly contentMappers: readonly object[];
  /** Files that exist in the checker's memory alone. */
  readonly files: Readonly<Record<string, string>>;
}

export function createMapping(frameworks: readonly Framework[]): Mapping {
  const mapper = require.resolve("#mapper");
  const folder = path.dirname(mapper);
  const typescript = { contentMapper: { exec: [process.execPath, mapper] } };
  const shims = frameworks.filter(({ name }) => name === "svelte").map(locateShims);
  const names = FRAMEWORK_NAMES.filter((name) => frameworks.some((it) => it.name === name));
  return {
    contentMappers: [{ package: withSlashes(folder), extensions: names.map((it) => `.${it}`) }],
    files: {
      [path.join(folder, "package.json")]: JSON.stringify({
        name: packageName,
        version,
        typescript,
      }),
      ...Object.fromEntries(shims.map(({ shown, real }) => [shown, fs.readFileSync(real, "utf8")])),
    },
  };
}
