import path from "node:path";
import { getNullAs } from "../../analysis/flags/null-as.js";
import { buildTagEdits } from "../../analysis/flags/tags.js";
import { findUsages, type Usage } from "../../analysis/flags/usages.js";
import { findInSchema } from "../../libraries/prisma-schema.js";
import type { FileEdit } from "../../model/facts.js";
import type { Settings } from "../../model/settings.js";
import { classifyBoolean, getStates, union, without } from "../../model/states.js";
import { pathKey, showPath } from "../../projects/paths.js";
import { cached, groupBy } from "../../util/memo.js";
import { type Config, resolveConfig } from "../config/config.js";
import type { Options } from "../config/options.js";
import type { Survey, Visit } from "../inputs/survey.js";
import { print, showProgress } from "../output/terminal.js";
import { type Entry, hasConflict, type Read } from "./entries.js";
import { formatAsMarkdown } from "./markdown.js";
import { formatAsStylish } from "./stylish.js";

const NULL_AS = { off: false, on: true, apart: null };

function comparePlaces(a: Read | Entry, b: Read | Entry): number {
  const columns = "column" in a && "column" in b ? a.column - b.column : 0;
  return a.file === b.file ? a.line - b.line || columns : a.file < b.file ? -1 : 1;
}

/** A flag with all that was seen of it. */
export interface Tally {
  readonly entry: Entry;
  readonly usages: readonly (Usage & { readonly tagEdits: readonly FileEdit[] })[];
  /** It is a tri-state, and its `null` is no leak. */
  readonly isDeclared: boolean;
}

function tally(
  usages: Tally["usages"],
  getSettings: (file: string) => Settings,
  strict: boolean,
): Tally[] {
  const flag = usages[0]?.flag;
  const states = union(
    [],
    usages.flatMap((it) => [...getStates(it.flag.type)]),
  );
  const kind = classifyBoolean(states, []);
  if (!flag || kind === undefined) return [];
  const reads = usages.flatMap(({ read }): Read[] =>
    read
      ? [{ ...read.position, file: showPath(read.position.file), nullAs: NULL_AS[read.reading] }]
      : [],
  );
  const { file, line } = findInSchema(flag.position) ?? flag.position;
  const entry = {
    name: flag.name,
    file: showPath(file),
    line,
    type: ["boolean", ...without(states, ["true", "false"])].join(" | "),
    nullAs: getNullAs(
      flag,
      getSettings(usages.find(({ read }) => read)?.read?.position.file ?? flag.position.file),
      process.cwd(),
    ),
    reads: reads.sort(comparePlaces),
  };
  const isDeclared = kind === "tristate" && !usages.some(({ isLeaked }) => isLeaked);
  return isDeclared || (reads.length > 0 && (strict || hasConflict(entry)))
    ? [{ entry, usages, isDeclared }]
    : [];
}

/** Every flag that is worth listing. With `keep`, it is for writing tags: projects stay loaded, and their files go there. */
export function collectFlags(
  survey: Survey,
  configs: ReadonlyMap<string, Config>,
  options: Options,
  keep?: (visits: readonly Visit[]) => void,
): Tally[] {
  const getSettings = (file: string): Settings =>
    (configs.get(path.resolve(file)) ?? resolveConfig(options)).settings;
  const byDeclaration = new Map<string, Tally["usages"][number][]>();
  for (const groups of survey.projects(keep !== undefined)) {
    const seen: Visit[] = [];
    for (const group of groups) {
      if (keep) seen.push(...group);
      for (const [{ compiler }, visits] of groupBy(group, ({ project }) => project)) {
        const trees = visits.flatMap(({ file }) => compiler.sourceFile(file) ?? []);
        for (const { flag, ...rest } of findUsages(compiler, trees)) {
          const { declarations = [], ...plain } = flag;
          // One schema can be generated for several clients.
          const { file, line, column } = findInSchema(flag.position) ?? flag.position;
          const key = `${pathKey(file)}:${line}:${column}`;
          const value = keep && rest.read ? NULL_AS[rest.read.reading] : null;
          // Copied without the compiler's nodes, which would keep every project in memory.
          cached(byDeclaration, key, () => []).push({
            ...rest,
            flag: plain,
            tagEdits: value === null ? [] : buildTagEdits(declarations, value, compiler.enums),
          });
        }
      }
    }
    keep?.(seen);
  }
  return [...byDeclaration.values()].flatMap((usages) =>
    tally(usages, getSettings, options.strict),
  );
}

/** Prints each flag with its reads, and gives the exit code. */
export function audit(
  survey: Survey,
  configs: ReadonlyMap<string, Config>,
  options: Options,
): number {
  const entries = collectFlags(survey, configs, options)
    .map(({ entry }) => entry)
    .sort(
      (a, b) =>
        Number(hasConflict(b)) - Number(hasConflict(a)) ||
        b.reads.length - a.reads.length ||
        comparePlaces(a, b),
    );
  showProgress();
  const format =
    { json: JSON.stringify, markdown: formatAsMarkdown }[options.format] ?? formatAsStylish;
  print(`${format(entries)}\n`, options["output-file"]);
  return survey.conclude() ? 0 : 2;
}
