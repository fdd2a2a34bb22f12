import { createRequire } from "node:module";
import path from "node:path";
import type * as Parser from "svelte-eslint-parser";
import type * as Generator from "svelte2tsx";
import type { Framework } from "../projects/frameworks.js";
import { cached } from "../util/memo.js";

const require = createRequire(import.meta.url);

interface Tools {
  readonly "svelte-eslint-parser": typeof Parser;
  readonly svelte2tsx: typeof Generator;
}

const loaded = new Map<string, unknown>();

/** Each tool must use the project's own compiler, so the build makes it a function of its `require`. */
export function loadSvelteTool<Name extends keyof Tools>(
  name: Name,
  { folder }: Framework,
): Tools[Name] {
  return cached(loaded, `${name} ${folder}`, () => {
    const fromProject = createRequire(path.join(folder, "package.json"));
    const create = require(`#bundled/${name}`) as (require: (id: string) => unknown) => unknown;
    return create((id) => (id.startsWith("svelte/") ? fromProject : require)(id) as unknown);
  }) as Tools[Name];
}

/** The types that generated code needs. They import Svelte, so the checker is shown them in its folder. */
export function locateShims({ folder }: Framework): { shown: string; real: string } {
  return {
    shown: path.join(folder, "tristate-shims.d.ts"),
    real: path.join(path.dirname(require.resolve("#bundled/svelte2tsx")), "svelte-shims.d.ts"),
  };
}
