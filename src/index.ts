import type { ESLint, Linter, Rule } from "eslint";
import { loadParser, NATIVE_OPTIONS, nativeParser, typedParser } from "./plugin/parser.js";
import { packageName, version } from "./util/package.js";
import { rules } from "../rules/index.js";

export type {
  BoxSetting,
  EngineChoice,
  FixPolicy,
  NullAsSetting,
  SentinelSetting,
  TristateSettings,
} from "./model/settings.js";
export { plugin as "module.exports" };

export type RuleName =
  | "no-ambiguous-lookup"
  | "no-box-identity"
  | "no-box-truthiness"
  | "no-conflicting-default"
  | "no-encoded-tristate"
  | "no-loose-equality"
  | "no-merged-nullish"
  | "no-ordering"
  | "no-truthiness"
  | "no-wrong-nullish"
  | "prefer-sentinel"
  | "valid-sentinel";

export interface TristatePlugin extends ESLint.Plugin {
  meta: { name: string; namespace: string; version: string };
  rules: Record<RuleName, Rule.RuleModule>;
  configs: Record<"recommended" | "strict" | "typed" | "native", Linter.Config>;
  /** typescript-eslint's parser, for a config that names one and a project that has not installed it. */
  readonly parser: Linter.Parser;
}

type Levels = Record<RuleName, Linter.RuleEntry>;

const RECOMMENDED: Levels = {
  "no-ambiguous-lookup": "error",
  "no-box-identity": "error",
  "no-box-truthiness": "error",
  "no-conflicting-default": "warn",
  "no-encoded-tristate": "off",
  "no-loose-equality": "error",
  "no-merged-nullish": "warn",
  "no-ordering": "warn",
  "no-truthiness": "error",
  "no-wrong-nullish": "warn",
  "prefer-sentinel": "warn",
  "valid-sentinel": "warn",
};

const STRICT: Levels = {
  "no-ambiguous-lookup": "error",
  "no-box-identity": "error",
  "no-box-truthiness": "error",
  "no-conflicting-default": "error",
  "no-encoded-tristate": "error",
  "no-loose-equality": ["error", { check: "all" }],
  "no-merged-nullish": "error",
  "no-ordering": "error",
  "no-truthiness": ["error", { check: "all" }],
  "no-wrong-nullish": "error",
  "prefer-sentinel": ["error", { check: "all" }],
  "valid-sentinel": "error",
};

const plugin = {
  meta: { name: packageName, namespace: "tristate", version },
  // typescript-eslint's rule type describes the same objects, but `defineConfig` rejects it.
  rules: rules satisfies Record<RuleName, unknown> as unknown as TristatePlugin["rules"],
} as TristatePlugin;

function preset(name: string, levels: Levels): Linter.Config {
  const entries = Object.entries(levels)
    .filter(([, level]) => level !== "off")
    .map(([rule, level]) => [`tristate/${rule}`, level] as const);
  return {
    name: `tristate/${name}`,
    plugins: { tristate: plugin },
    rules: Object.fromEntries(entries),
  };
}

function parserConfig(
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

// Not enumerable, so that it loads only for a config that asks.
Object.defineProperty(plugin, "parser", { get: loadParser });

plugin.configs = {
  recommended: preset("recommended", RECOMMENDED),
  strict: preset("strict", STRICT),
  typed: parserConfig("typed", typedParser, { projectService: true }),
  native: parserConfig("native", nativeParser, NATIVE_OPTIONS),
};

export default plugin;
