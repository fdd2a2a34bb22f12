import path from "node:path";
import { getNullAs } from "../../analysis/flags/null-as.js";
import { findUsages, type Usage } from "../../analysis/flags/usages.js";
import type { Settings } from "../../model/settings.js";
import { classifyBoolean, getStates, union, without } from "../../model/states.js";
import { pathKey, showPath } from "../../projects/paths.js";
import { cached, groupBy } from "../../util/memo.js";
import { type Config, resolveConfig } from "../config/config.js";
import type { Options } from "../config/options.js";
import type { Survey } from "../inputs/survey.js";
import { print, showProgress } from "../output/terminal.js";
import { type Entry, hasConflict, type Read } from "./entries.js";
import { formatAsMarkdown } from "./markdown.js";
import { formatAsStylish } from "./stylish.js";

const NULL_AS = { off: false, on: true, apart: null };

function comparePlaces(a: Read | Entry, b: Read | Entry): number {
  const columns = "column" in a && "column" in b ? a.column - b.column : 0;
  return a.file === b.file ? a.line - b.line || columns : a.file < b.file ? -1 : 1;
}

function getEntry(
  usages: readonly Usage[],
  getSettings: (file: string) => Settings,
  strict: boolean,
): Entry[] {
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
  const entry = {
    name: flag.name,
    file: showPath(flag.position.file),
    line: flag.position.line,
    type: ["boolean", ...without(states, ["true", "false"])].join(" | "),
    nullAs: getNullAs(
      flag,
      getSettings(usages.find(({ read }) => read)?.read?.position.file ?? flag.position.file),
      process.cwd(),
    ),
    reads: reads.sort(comparePlaces),
  };
  const isDeclared = kind === "tristate" && !usages.some(({ isLeaked }) => isLeaked);
  return isDeclared || (reads.length > 0 && (strict || hasConflict(entry))) ? [entry] : [];
}

/** Prints each flag with its reads, and gives the exit code. */
export function audit(
  survey: Survey,
  configs: ReadonlyMap<string, Config>,
  options: Options,
): number {
  const getSettings = (file: string): Settings =>
    (configs.get(path.resolve(file)) ?? resolveConfig(options)).settings;
  const byDeclaration = new Map<string, Usage[]>();
  for (const groups of survey.projects(false)) {
    for (const group of groups) {
      for (const [{ compiler }, visits] of groupBy(group, ({ project }) => project)) {
        const trees = visits.flatMap(({ file }) => compiler.sourceFile(file) ?? []);
        for (const { flag, ...rest } of findUsages(compiler, trees)) {
          const { name, position, type, tag } = flag;
          const key = `${pathKey(position.file)}:${position.line}:${position.column}`;
          // Copied without the compiler's nodes, which would keep every project in memory.
          cached(byDeclaration, key, () => []).push({
            ...rest,
            flag: { name, position, type, tag },
          });
        }
      }
    }
  }
  const entries = [...byDeclaration.values()]
    .flatMap((usages) => getEntry(usages, getSettings, options.strict))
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
