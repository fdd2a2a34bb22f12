import type { Engine } from "../../compiler/engine.js";
import { type Sighting, sightingsIn } from "../../analysis/flags/usages.js";
import { nullAsOf } from "../../analysis/flags/null-as.js";
import { cached, groupBy } from "../../util/memo.js";
import { pathKey, shownPath } from "../../projects/paths.js";
import type { Sources } from "../inputs/sources.js";
import { booleanKind, statesOf, union, without } from "../../model/states.js";
import type { Options } from "../config/options.js";
import { Survey } from "../inputs/survey.js";
import { showProgress } from "../output/terminal.js";
import { type Entry, hasConflict, type Read } from "./entries.js";
import { asMarkdown } from "./markdown.js";
import { asStylish } from "./stylish.js";

const NULL_AS = { off: false, on: true, apart: null };

function byPlace(a: Read | Entry, b: Read | Entry): number {
  const columns = "column" in a && "column" in b ? a.column - b.column : 0;
  return a.file === b.file ? a.line - b.line || columns : a.file < b.file ? -1 : 1;
}

function entryOf(sightings: readonly Sighting[], { settings, strict }: Options): Entry[] {
  const flag = sightings[0]?.flag;
  const states = union(
    [],
    sightings.flatMap((it) => [...statesOf(it.flag.type)]),
  );
  const kind = booleanKind(states, []);
  if (!flag || kind === undefined) return [];
  const reads = sightings.flatMap(({ read }): Read[] =>
    read
      ? [{ ...read.position, file: shownPath(read.position.file), nullAs: NULL_AS[read.reading] }]
      : [],
  );
  const entry = {
    name: flag.name,
    file: shownPath(flag.position.file),
    line: flag.position.line,
    type: ["boolean", ...without(states, ["true", "false"])].join(" | "),
    nullAs: nullAsOf(flag, settings, process.cwd()),
    reads: reads.sort(byPlace),
  };
  const isDeclared = kind === "tristate" && !sightings.some(({ isLeaked }) => isLeaked);
  return isDeclared || (reads.length > 0 && (strict || hasConflict(entry))) ? [entry] : [];
}

/** Prints each flag with its reads, and gives the exit code. */
export function audit(engine: Engine, sources: Sources, options: Options): number {
  const survey = new Survey(engine, sources, options.settings);
  const byDeclaration = new Map<string, Sighting[]>();
  for (const groups of survey.projects(false)) {
    for (const group of groups) {
      for (const [{ compiler }, visits] of groupBy(group, ({ project }) => project)) {
        const trees = visits.flatMap(({ file }) => compiler.sourceFile(file) ?? []);
        for (const { flag, ...rest } of sightingsIn(compiler, trees)) {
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
    .flatMap((sightings) => entryOf(sightings, options))
    .sort(
      (a, b) =>
        Number(hasConflict(b)) - Number(hasConflict(a)) ||
        b.reads.length - a.reads.length ||
        byPlace(a, b),
    );
  showProgress();
  const print = { json: JSON.stringify, markdown: asMarkdown }[options.format] ?? asStylish;
  process.stdout.write(`${print(entries)}\n`);
  return survey.conclude() ? 0 : 2;
}
