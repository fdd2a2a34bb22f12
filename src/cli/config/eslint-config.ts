import fs from "node:fs";
import type * as ESLintModule from "eslint";
import type { ESLint } from "eslint";
import { createRequire } from "node:module";
import { getEntries, getStats } from "../../projects/disk.js";
import { isLinterConfig } from "../../projects/source-files.js";
import { getMessage, SetupError } from "../../util/errors.js";
import { memoize, once } from "../../util/memo.js";
import { packageName } from "../../util/package.js";
import { type BaseConfig, type Config, resolveConfig } from "./config.js";
import type { Options } from "./options.js";

export const loadESLint = once(
  () => createRequire(import.meta.url)("eslint") as typeof ESLintModule,
);

interface Calculated extends BaseConfig {
  readonly plugins: Readonly<Record<string, ESLint.Plugin>>;
}

/** A config may have given the plugin any name. */
function withUsualName({ plugins, rules = {}, settings }: Calculated): BaseConfig {
  const names = Object.keys(plugins).filter((it) => plugins[it]?.meta?.name === packageName);
  const entries = Object.entries(rules).flatMap(([id, entry]) =>
    names
      .filter((it) => id.startsWith(`${it}/`))
      .map((it) => [`tristate${id.slice(it.length)}`, entry] as const),
  );
  return { rules: Object.fromEntries(entries), settings };
}

/** The config of each file. One that is ignored, or has none of these rules on, has none. */
export async function readConfigs(
  files: readonly string[],
  options: Options,
): Promise<Map<string, Config>> {
  if (options.config === undefined) {
    const config = resolveConfig(options);
    return new Map(config.active.length > 0 ? files.map((it) => [it, config]) : []);
  }
  if (getStats(options.config)?.isFile() !== true)
    throw new SetupError(`no such config file: ${options.config}`);
  const eslint = new (loadESLint().ESLint)({ overrideConfigFile: options.config });
  const resolve = memoize((calculated: Calculated) =>
    resolveConfig(options, withUsualName(calculated)),
  );
  const configs = new Map<string, Config>();
  for (const file of files) {
    const calculated = (await eslint.calculateConfigForFile(file).catch((error: unknown) => {
      throw new SetupError(`cannot read ${options.config ?? ""}: ${getMessage(error)}`, {
        cause: error,
      });
    })) as Calculated | undefined;
    const config = calculated && resolve(calculated);
    if (config?.active.length) configs.set(file, config);
  }
  return configs;
}

/** An ESLint config in the working folder that names this plugin. */
export function findUnreadConfig(): string | undefined {
  return getEntries(".")
    .filter((it) => it.isFile() && it.name.startsWith("eslint") && isLinterConfig(it.name))
    .find(({ name }) => fs.readFileSync(name, "utf8").includes(packageName))?.name;
}
