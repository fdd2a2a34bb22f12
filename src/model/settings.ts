import { inspect } from "node:util";
import { SetupError } from "../util/errors.js";
import { memoize } from "../util/memo.js";

export const FIX_POLICIES = ["safe", "unsafe", "off"] as const;
export const ENGINES = ["auto", "program", "native"] as const;

export const TRUST_LEVELS = ["proved", "types", "none"] as const;

export type Trust = (typeof TRUST_LEVELS)[number];
export type FixPolicy = (typeof FIX_POLICIES)[number];
export type EngineChoice = (typeof ENGINES)[number];

export interface BoxSetting {
  /** The type's name. */
  readonly name: string;
  /** Its payload: a property such as `"state"`, or a method such as `"read()"`. */
  readonly read: string;
  /** The package or file that declares it. */
  readonly from?: string;
}

export interface SentinelSetting {
  readonly name: string;
  /** The specifier to import it from, as written. */
  readonly from: string;
}

export interface NullAsSetting {
  /** What `null` and `undefined` are to be read as. */
  readonly value: boolean;
  /** The flag's name. By default, any. */
  readonly name?: string;
  /** The package, or a glob of the files, that declares it. By default, any. */
  readonly from?: string;
}

/** The shape of `settings.tristate`. */
export interface TristateSettings {
  /** What `--fix` applies. Default: `"safe"`. */
  readonly fix?: FixPolicy;
  /** What a safe fix assumes: values that it has followed back, every declared type, or nothing. Default: `"proved"`. */
  readonly trust?: Trust;
  /** With `false`, only the reports that claim a bug are left. Default: `true`. */
  readonly discipline?: boolean;
  /** Where types come from. Default: `"auto"`. */
  readonly engine?: EngineChoice;
  /** Where `strictNullChecks` is off, report as if it were on, with no safe fix. Default: `true` under `configs.native`. */
  readonly assumeNullChecks?: boolean;
  /** The strings that name a third state. A list replaces the default. */
  readonly markers?: readonly string[];
  /** More types to treat as value boxes. */
  readonly boxes?: readonly BoxSetting[];
  /** What absence means, for flags that cannot take a `@nullAs` tag. The first that matches counts. */
  readonly nullAs?: readonly NullAsSetting[];
  /** The project's own sentinel, for rewrites to import. */
  readonly sentinel?: SentinelSetting;
}

export type Settings = Required<Omit<TristateSettings, "sentinel">> & TristateSettings;

const DEFAULTS: Settings = {
  fix: "safe",
  trust: "proved",
  discipline: true,
  engine: "auto",
  assumeNullChecks: false,
  markers: ["indeterminate", "mixed", "unknown", "unset", "pending", "loading", "inherit"],
  boxes: [],
  nullAs: [],
};

type Validator = (value: unknown, where: string) => void;

function reject(where: string, expected: string, value: unknown): never {
  throw new SetupError(`${where} must be ${expected}, but is ${inspect(value)}.`);
}

function oneOf(choices: readonly string[]): Validator {
  return (value, where) => {
    if (typeof value === "string" && choices.includes(value)) return;
    reject(where, `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`, value);
  };
}

const validateBoolean: Validator = (value, where) => {
  if (typeof value !== "boolean") reject(where, "true or false", value);
};

function text(pattern: RegExp, expected: string): Validator {
  return (value, where) => {
    if (typeof value !== "string" || !pattern.test(value)) reject(where, expected, value);
  };
}

function listOf(validate: Validator): Validator {
  return (value, where) => {
    if (!Array.isArray(value)) reject(where, "a list", value);
    value.forEach((item, index) => {
      validate(item, `${where}[${index}]`);
    });
  };
}

function objectOf(fields: Record<string, Validator>, required: readonly string[] = []): Validator {
  const keys = Object.keys(fields).join(", ");
  return (value, where) => {
    if (typeof value !== "object" || value === null || Array.isArray(value)) {
      reject(where, `an object with the keys ${keys}`, value);
    }
    const given = new Map<string, unknown>(Object.entries(value));
    const unknown = [...given.keys()].find((key) => !Object.hasOwn(fields, key));
    if (unknown !== undefined) {
      throw new SetupError(`${where} has an unknown key "${unknown}". The keys are ${keys}.`);
    }
    for (const [key, validate] of Object.entries(fields)) {
      const field = given.get(key);
      if (field !== undefined || required.includes(key)) validate(field, `${where}.${key}`);
    }
  };
}

const NAME = String.raw`[\p{ID_Start}$_][\p{ID_Continue}$]*`;
export const PAYLOAD_READ = new RegExp(String.raw`^${NAME}(\(\))?$`, "u");
const identifier = text(new RegExp(`^${NAME}$`, "u"), "an identifier");
const nonEmpty = text(/./, "a string that is not empty");
const payloadRead = text(PAYLOAD_READ, 'a property such as "state" or a method such as "read()"');

const validate = objectOf({
  fix: oneOf(FIX_POLICIES),
  engine: oneOf(ENGINES),
  markers: listOf(nonEmpty),
  boxes: listOf(
    objectOf({ name: identifier, read: payloadRead, from: nonEmpty }, ["name", "read"]),
  ),
  sentinel: objectOf({ name: identifier, from: nonEmpty }, ["name", "from"]),
  assumeNullChecks: validateBoolean,
  nullAs: listOf(objectOf({ value: validateBoolean, name: nonEmpty, from: nonEmpty }, ["value"])),
  trust: oneOf(TRUST_LEVELS),
  discipline: validateBoolean,
});

const withDefaults = memoize((given: TristateSettings): Settings => ({
  ...DEFAULTS,
  ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
}));

export function readSettings(given: unknown): Settings {
  if (given === undefined) return DEFAULTS;
  validate(given, "settings.tristate");
  return withDefaults(given as TristateSettings);
}
