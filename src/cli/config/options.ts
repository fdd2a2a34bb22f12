import { parseArgs } from "node:util";
import {
  ENGINES,
  readSettings,
  type Settings,
  type TristateSettings,
  TRUST_LEVELS,
} from "../../model/settings.js";
import { getMessage, SetupError } from "../../util/errors.js";

export const HELP = `Usage: eslint-plugin-tristate [options] [paths]

Lints the files under the paths (by default, this folder) that are in a tsconfig
and that git does not ignore.

  --fix               write the safe fixes, leaving out any that would not compile
  --unsafe            with --fix, also apply the first suggestion where there is no safe fix
  --trust LEVEL       what a safe fix assumes: proved (default), types or none
  --bugs              report only what claims a bug
  --strict            use the strict preset instead of recommended
  --audit             list each tri-state with its reads; with --strict, every optional flag too
  --ignore GLOB       skip these files or folders; may be repeated
  --engine NAME       auto (default), program or native
  --settings JSON     settings.tristate, such as '{"markers":["tbd"]}'
  --format NAME       an ESLint formatter: stylish (default), json, html, a package or a path;
                      with --audit: stylish, markdown or json
  --max-warnings N    fail when there are more than N warnings
  -h, --help          show this text
  -v, --version       show the version

Exit codes: 0 no errors; 1 errors, or too many warnings; 2 the run could not be done.
`;

export interface Options {
  readonly paths: readonly string[];
  readonly ignore: readonly string[];
  readonly audit: boolean;
  readonly fix: boolean;
  readonly strict: boolean;
  readonly settings: Settings;
  readonly format: string;
  readonly maxWarnings: number;
  readonly help: boolean;
  readonly version: boolean;
}

const AUDIT_FORMATS = ["stylish", "markdown", "json"];

const FLAGS = {
  fix: { type: "boolean", default: false },
  audit: { type: "boolean", default: false },
  unsafe: { type: "boolean", default: false },
  strict: { type: "boolean", default: false },
  bugs: { type: "boolean", default: false },
  trust: { type: "string" },
  ignore: { type: "string", multiple: true },
  engine: { type: "string" },
  settings: { type: "string", default: "{}" },
  format: { type: "string", short: "f", default: "stylish" },
  "max-warnings": { type: "string", default: "-1" },
  help: { type: "boolean", short: "h", default: false },
  version: { type: "boolean", short: "v", default: false },
} as const;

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
): Choice | undefined {
  const choice = choices.find((it) => it === given);
  if (given === undefined || choice !== undefined) return choice;
  throw new SetupError(`--${flag} must be one of ${choices.join(", ")}, but is "${given}".`);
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
  const limit = values["max-warnings"];
  if (!/^(?:\d+|-1)$/.test(limit)) {
    throw new SetupError(`--max-warnings must be a whole number, but is "${limit}".`);
  }
  if (values.audit && values.fix)
    throw new SetupError("--audit changes nothing, so it takes no --fix.");
  if (values.audit && !AUDIT_FORMATS.includes(values.format)) {
    throw new SetupError(
      `with --audit, --format must be one of ${AUDIT_FORMATS.join(", ")}, but is "${values.format}".`,
    );
  }
  const ignore = values.ignore ?? [];
  if (ignore.includes("")) throw new SetupError("--ignore needs a glob that is not empty.");
  const json = explainFailure(
    (): unknown => JSON.parse(values.settings),
    (reason) => `--settings is not JSON: ${reason}`,
  );
  const settings = readSettings(json);
  return {
    ...values,
    ignore,
    paths: positionals.length > 0 ? positionals : ["."],
    settings: {
      ...settings,
      assumeNullChecks: (json as TristateSettings).assumeNullChecks ?? true,
      engine: choose("engine", values.engine, ENGINES) ?? settings.engine,
      trust: choose("trust", values.trust, TRUST_LEVELS) ?? settings.trust,
      discipline: settings.discipline && !values.bugs,
      fix: values.unsafe ? "unsafe" : settings.fix,
    },
    maxWarnings: limit === "-1" ? Infinity : Number(limit),
  };
}
