import type { ESLint, Linter, Rule } from "eslint";
import { rules } from "../rules/index.js";
import { COMPONENT_PARSERS } from "./plugin/component-parsers.js";
import { getDefinition } from "./plugin/create-rule.js";
import type { RuleDefinition } from "./plugin/definition.js";
import { COMPONENT_MARK, NATIVE_MARK } from "./plugin/open-types.js";
import { getNativeParser, getTypedParser, loadParser, NATIVE_OPTIONS } from "./plugin/parser.js";
import type { FrameworkName } from "./projects/frameworks.js";
import { packageName, version } from "./util/package.js";

export type {
  BoxSetting,
  EngineChoice,
  FixPolicy,
  NullAsSetting,
  SentinelSetting,
  TristateSettings,
  Trust,
} from "./model/settings.js";
export { plugin as "module.exports" };

export type RuleName = keyof typeof rules;

export interface TristatePlugin extends ESLint.Plugin {
  meta: { name: string; namespace: string; version: string };
  rules: Record<RuleName, Rule.RuleModule>;
  configs: Record<
    "recommended" | "bugs" | "strict" | "typed" | "native" | "vue" | "svelte",
    Linter.Config
  >;
  /** typescript-eslint's parser, for a config that names one and a project that has not installed it. */
  readonly parser: Linter.Parser;
}

const plugin = {
  meta: { name: packageName, namespace: "tristate", version },
  rules,
} as TristatePlugin;

function createPreset(
  name: string,
  getEntry: (meta: RuleDefinition["meta"]) => Linter.RuleEntry,
): Linter.Config {
  const entries = Object.entries(rules)
    .map(([id, rule]) => [`tristate/${id}`, getEntry(getDefinition(rule).meta)] as const)
    .filter(([, entry]) => entry !== "off");
  return {
    name: `tristate/${name}`,
    plugins: { tristate: plugin },
    rules: Object.fromEntries(entries),
  };
}

function createParserConfig(
  name: string,
  load: () => unknown,
  parserOptions: Linter.ParserOptions,
): Linter.Config {
  return {
    name: `tristate/${name}`,
    files: ["**/*.{ts,tsx,mts,cts}"],
    languageOptions: {
      get parser() {
        return load();
      },
      parserOptions,
    },
  };
}

function createComponentConfig(name: FrameworkName): Linter.Config {
  const load = COMPONENT_PARSERS[name];
  return {
    name: `tristate/${name}`,
    files: [`**/*.${name}`],
    languageOptions: {
      get parser() {
        return load().parser;
      },
      get parserOptions() {
        return { ...load().parserOptions, ...COMPONENT_MARK, ...NATIVE_MARK };
      },
    },
  };
}

// Not enumerable, so that it loads only for a config that asks.
Object.defineProperty(plugin, "parser", { get: loadParser });

plugin.configs = {
  recommended: createPreset("recommended", (meta) => meta.recommended),
  // By options, since oxlint drops the settings of a file that is extended.
  bugs: createPreset("bugs", ({ recommended, discipline }) =>
    recommended === "off" ? "off" : discipline ? ["error", { discipline: false }] : "error",
  ),
  strict: createPreset("strict", ({ checks }) =>
    checks?.includes("all") === true ? ["error", { check: "all" }] : "error",
  ),
  typed: createParserConfig("typed", getTypedParser, { projectService: true }),
  native: createParserConfig("native", getNativeParser, { ...NATIVE_OPTIONS, ...NATIVE_MARK }),
  vue: createComponentConfig("vue"),
  svelte: createComponentConfig("svelte"),
};

export default plugin;
