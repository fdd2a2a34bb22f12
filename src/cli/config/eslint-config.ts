import type * as ESLintModule from "eslint";
import type { ESLint } from "eslint";
import { createRequire } from "node:module";
import path from "node:path";
import { getStats } from "../../projects/disk.js";
import { showPath } from "../../projects/paths.js";
import { getMessage, SetupError } from "../../util/errors.js";
import { groupBy, memoize, once } from "../../util/memo.js";
import { packageName } from "../../util/package.js";
import { type BaseConfig, type Config, resolveConfig } from "./config.js";
import { createConfigFinder, namesPlugin } from "./lookup.js";
import type { Options } from "./options.js";

const loadESLint = once(() => createRequire(import.meta.url)("eslint") as typeof ESLintModule);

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
  const prefix = names.find((name) => Object.keys(rules).some((it) => it.startsWith(`${name}/`)));
  return { rules: Object.fromEntries(entries), settings, prefix };
}

/** A package's globs are written for ESLint in that package, and must hold for a run from above it. */
function withGlobsFrom(cwd: string, config: Config): Config {
  const nullAs = config.settings.nullAs.flatMap((it) =>
    it.from?.includes("/") === true ? [it, { ...it, from: path.resolve(cwd, it.from) }] : it,
  );
  return { ...config, settings: { ...config.settings, nullAs } };
}

/** Gives each file's config. One that ESLint ignores has none. */
function openConfig(
  config: string,
  options: Options,
): (file: string) => Promise<Config | undefined> {
  const cwd = options.config === undefined ? path.dirname(config) : process.cwd();
  const eslint = new (loadESLint().ESLint)({ cwd, overrideConfigFile: config });
  const resolve = memoize((calculated: Calculated) =>
    withGlobsFrom(cwd, resolveConfig(options, withUsualName(calculated))),
  );
  return async (file) => {
    const calculated = (await eslint.calculateConfigForFile(file).catch((error: unknown) => {
      const remedy =
        options.config === undefined ? "\n  To run without it, add --no-config-lookup." : "";
      throw new SetupError(`cannot read ${showPath(config)}: ${getMessage(error)}${remedy}`, {
        cause: error,
      });
    })) as Calculated | undefined;
    return calculated && resolve(calculated);
  };
}

/** The config of each file. One that is ignored, or has none of these rules on, has none. */
export async function readConfigs(
  files: readonly string[],
  options: Options,
): Promise<Map<string, Config>> {
  const { config: given, isLenient } = options;
  if (given !== undefined && getStats(given)?.isFile() !== true)
    throw new SetupError(`no such config file: ${given}`);
  const find =
    given === undefined && !options["no-config-lookup"] ? createConfigFinder() : () => given;
  const [configs, preset] = [new Map<string, Config>(), resolveConfig(options)];
  for (const [source, own] of groupBy(files, find)) {
    const read = source === undefined ? undefined : openConfig(source, options);
    for (const file of own) {
      const config = read ? await read(file) : preset;
      if (config?.active.length) configs.set(file, config);
    }
  }
  // A commit may well have only files that a good config ignores.
  const isIdle = files.length > 0 && configs.size === 0;
  if (given !== undefined && isIdle && !(isLenient && namesPlugin(given)))
    throw new SetupError(`${given} turns on no rule of this plugin for any of these files.`);
  return configs;
}
