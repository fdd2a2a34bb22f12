import type { Linter } from "eslint";
import { rules } from "../../../rules/index.js";
import plugin from "../../index.js";
import type { Settings } from "../../model/settings.js";
import { getDefinition } from "../../plugin/create-rule.js";
import { activateRule, type ActiveRule, type RuleOptions } from "../../plugin/definition.js";
import type { Options } from "./options.js";

/** The rules and settings of a run. ESLint and the prefilter are both given this one. */
export interface Config {
  readonly rules: Partial<Linter.RulesRecord>;
  readonly settings: Settings;
}

export function resolveConfig({ strict, settings }: Options): Config {
  return { rules: plugin.configs[strict ? "strict" : "recommended"].rules ?? {}, settings };
}

export function listActiveRules(config: Config): ActiveRule[] {
  return Object.entries(rules).flatMap(([name, rule]) => {
    const [level = "off", options] = [config.rules[`tristate/${name}`]].flat() as [
      unknown?,
      RuleOptions?,
    ];
    return level === "off" ? [] : activateRule(getDefinition(rule), options);
  });
}
