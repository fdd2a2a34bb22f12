import type { Linter } from "eslint";
import { rules } from "../../../rules/index.js";
import plugin from "../../index.js";
import { readSettings, type Settings } from "../../model/settings.js";
import { getDefinition } from "../../plugin/create-rule.js";
import { activateRule, type ActiveRule, type RuleOptions } from "../../plugin/definition.js";
import { SetupError } from "../../util/errors.js";
import type { Options } from "./options.js";

/** The rules and settings for a file. ESLint and the prefilter are both given this one. */
export interface Config {
  readonly rules: Readonly<Record<string, [Linter.RuleSeverity, RuleOptions]>>;
  readonly active: readonly ActiveRule[];
  readonly settings: Settings;
  /** The plugin's name in the ESLint config, and so in comments and in the baseline. */
  readonly prefix: string;
  /** The rules of which no flag holds a report back. */
  readonly whole: readonly string[];
}

/** What a preset or an ESLint config says, before the flags are laid over it. */
export interface BaseConfig {
  readonly rules?: Partial<Linter.RulesRecord>;
  readonly settings?: Readonly<Record<string, unknown>>;
  readonly prefix?: string | undefined;
}

export function findRuleName(given: string): string {
  const name = given.replace(/^tristate\//, "");
  if (Object.hasOwn(rules, name)) return name;
  throw new SetupError(
    `there is no rule "${given}". The rules are ${Object.keys(rules).join(", ")}.`,
  );
}

const isOff = (level: Linter.RuleSeverity): boolean => level === "off" || level === 0;

export function resolveConfig(
  options: Options,
  base: BaseConfig = plugin.configs.recommended,
): Config {
  const levels = new Map([...options.levels].map(([name, level]) => [findRuleName(name), level]));
  const { discipline } = readSettings(base.settings?.tristate);
  const entries = Object.entries(rules).flatMap(([name, rule]) => {
    const entry = (options.strict ? plugin.configs.strict : base).rules?.[`tristate/${name}`];
    const [configured = "off", own] = [entry].flat() as [Linter.RuleSeverity?, RuleOptions?];
    const level = levels.get(name) ?? (options.bugs && !isOff(configured) ? "error" : configured);
    // A flag beats a config, whether that has a setting or a rule's option.
    const given = {
      ...own,
      ...(options.bugs && { discipline: false }),
      ...(options.unsafe && own?.fix && { fix: "unsafe" as const }),
    };
    const isCut =
      options.settings.discipline === false &&
      getDefinition(rule).meta.discipline !== undefined &&
      (own?.discipline ?? discipline);
    return isOff(level) ? [] : [{ name, rule, level, given, isCut }];
  });
  return {
    rules: Object.fromEntries(
      entries.map(({ name, level, given }) => [`tristate/${name}`, [level, given]]),
    ),
    active: entries.map(({ rule, given }) => activateRule(getDefinition(rule), given)),
    prefix: base.prefix ?? "tristate",
    whole: entries.flatMap(({ name, isCut }) => (isCut ? [] : `tristate/${name}`)),
    settings: readSettings({
      assumeNullChecks: true,
      ...(base.settings?.tristate as object | undefined),
      ...options.settings,
    }),
  };
}
