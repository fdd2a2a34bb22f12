import { parseArgs } from "node:util";
import {
  ENGINES,
  readSettings,
  type TristateSettings,
  TRUST_LEVELS,
} from "../../model/settings.js";
import { getMessage, SetupError } from "../../util/errors.js";

export const HELP = `Usage: eslint-plugin-tristate [options] [paths]

Lints the files under the paths (by default, this folder) that are in a tsconfig
and that git does not ignore.

Rules
  --bugs                 report only what claims a bug, as errors
  --strict               use the strict preset instead of recommended
  -c, --config FILE      use this ESLint config, in place of the nearest that names the plugin
  --no-config-lookup     do not look for an ESLint config; reading one runs its code
  --rule NAME:LEVEL      set a rule to off, warn or error; may be repeated
  --settings JSON        settings.tristate, such as '{"markers":["tbd"]}'
  --engine NAME          auto (default), program or native

Files
  --ignore GLOB          skip these files or folders; may be repeated
  --staged               only the files that are staged, as they are in the index
  --changed REF          only the files that differ from the merge base with REF
  --max-file-size BYTES  skip larger files (default 1048576)
  --no-error-on-unmatched-pattern
                         skip a named path that is missing, no source, in no tsconfig or ignored

Fixes
  --fix                  write the safe fixes, leaving out any that would not compile
  --diff                 print what --fix would write, and write nothing
  --unsafe               also apply the first suggestion where there is no safe fix
  --trust LEVEL          what a safe fix assumes: proved (default), types or none

Baseline
  --suppress-all         record today's errors in eslint-suppressions.json
  --prune-suppressions   take the errors that are gone out of it; lets --fix fix what it records

Output
  -f, --format NAME      stylish (default), json, html, github, sarif, a package or a path;
                         with --audit: stylish, markdown or json
  -o, --output-file FILE write the report there
  --quiet                report errors only
  --max-warnings N       fail when there are more than N warnings
  --verbose              name every file that is skipped
  --audit                list each tri-state with its reads; with --strict, every optional flag too;
                         with --fix or --diff, write @nullAs where all reads agree
  --explain RULE         print a rule's page
  -h, --help             show this text
  -v, --version          show the version

Exit codes: 0 no errors; 1 errors, too many warnings, or a diff; 2 the run could not be done.
`;

const AUDIT_FORMATS = ["stylish", "markdown", "json"];
const LEVELS = ["off", "warn", "error"] as const;

const OFF = { type: "boolean", default: false } as const;
const FLAGS = {
  bugs: OFF,
  strict: OFF,
  config: { type: "string", short: "c" },
  "no-config-lookup": OFF,
  rule: { type: "string", multiple: true },
  settings: { type: "string", default: "{}" },
  engine: { type: "string" },
  ignore: { type: "string", multiple: true },
  staged: OFF,
  changed: { type: "string" },
  "max-file-size": { type: "string", default: String(2 ** 20) },
  "no-error-on-unmatched-pattern": OFF,
  fix: OFF,
  diff: OFF,
  unsafe: OFF,
  trust: { type: "string" },
  "suppress-all": OFF,
  "prune-suppressions": OFF,
  format: { type: "string", short: "f", default: "stylish" },
  "output-file": { type: "string", short: "o" },
  quiet: OFF,
  "max-warnings": { type: "string", default: "-1" },
  verbose: OFF,
  audit: OFF,
  explain: { type: "string" },
  help: { ...OFF, short: "h" },
  version: { ...OFF, short: "v" },
} as const;

type Flags = ReturnType<typeof parseArgs<{ options: typeof FLAGS }>>["values"];

const CONFLICTS: readonly (readonly [keyof Flags, ...(keyof Flags)[]])[] = [
  ["audit", "suppress-all", "prune-suppressions"],
  ["diff", "fix", "suppress-all", "prune-suppressions"],
  ["suppress-all", "prune-suppressions"],
  ["staged", "changed"],
];

export interface Options extends Omit<Flags, "settings"> {
  readonly paths: readonly string[];
  /** Only those that were given, since they go over a config's. */
  readonly settings: TristateSettings;
  readonly levels: ReadonlyMap<string, (typeof LEVELS)[number]>;
  readonly maxWarnings: number;
  readonly maxFileSize: number;
  /** A named path that cannot be linted is only noted. */
  readonly isLenient: boolean;
}

function explainFailure<Value>(parse: () => Value, explain: (reason: string) => string): Value {
  try {
    return parse();
  } catch (error) {
    throw new SetupError(explain(getMessage(error)), { cause: error });
  }
}

function choose<Choice extends string>(
  flag: string,
  given: string | undefined,
  choices: readonly Choice[],
  context = "",
): Choice | undefined {
  const choice = choices.find((it) => it === given);
  if (given === undefined || choice !== undefined) return choice;
  throw new SetupError(
    `${context}--${flag} must be one of ${choices.join(", ")}, but is "${given}".`,
  );
}

function parseLimit(flag: string, given: string): number {
  if (/^(?:\d+|-1)$/.test(given)) return given === "-1" ? Infinity : Number(given);
  throw new SetupError(`--${flag} must be a whole number, but is "${given}".`);
}

function parseLevel(given: string): [string, (typeof LEVELS)[number]] {
  const [name = "", word] = given.split(/\s*:\s*/);
  const level = LEVELS.find((it, index) => word === it || word === String(index));
  if (level === undefined)
    throw new SetupError(`--rule must be NAME:off, NAME:warn or NAME:error, but is "${given}".`);
  return [name, level];
}

function parseSettings(flags: Flags): TristateSettings {
  const json = explainFailure(
    (): unknown => JSON.parse(flags.settings),
    (reason) => `--settings is not JSON: ${reason}`,
  );
  readSettings(json);
  const [engine, trust] = [
    choose("engine", flags.engine, ENGINES),
    choose("trust", flags.trust, TRUST_LEVELS),
  ];
  return {
    ...(json as TristateSettings),
    ...(engine && { engine }),
    ...(trust && { trust }),
    ...(flags.bugs && { discipline: false }),
    ...(flags.unsafe && { fix: "unsafe" }),
  };
}

export function parseOptions(given: readonly string[]): Options {
  // ESLint's `--max-warnings -1` would be read as two flags.
  const args = given
    .join("\0")
    .replace(/(--max-warnings)\0(?=-\d)/, "$1=")
    .split("\0");
  const { values, positionals } = explainFailure(
    () => parseArgs({ args: given.length > 0 ? args : [], options: FLAGS, allowPositionals: true }),
    (reason) => `${reason.split(/\.\s|\n/)[0] ?? reason}. See --help.`,
  );
  const isGiven = (flag: keyof Flags): boolean => (values[flag] ?? false) !== false;
  for (const [flag, ...others] of CONFLICTS) {
    const other = isGiven(flag) ? others.find(isGiven) : undefined;
    if (other !== undefined) throw new SetupError(`--${flag} takes no --${other}.`);
  }
  if (values.audit && values.staged && (values.fix || values.diff))
    throw new SetupError("tags are written to the files on disk, and so take no --staged.");
  if (values.audit) choose("format", values.format, AUDIT_FORMATS, "with --audit, ");
  if (values.ignore?.includes("") === true)
    throw new SetupError("--ignore needs a glob that is not empty.");
  return {
    ...values,
    paths: positionals.length > 0 ? positionals : ["."],
    settings: parseSettings(values),
    levels: new Map(values.rule?.map(parseLevel)),
    maxWarnings: parseLimit("max-warnings", values["max-warnings"]),
    maxFileSize: parseLimit("max-file-size", values["max-file-size"]),
    isLenient:
      values["no-error-on-unmatched-pattern"] || values.staged || values.changed !== undefined,
  };
}
