import type { ESLint, Linter } from "eslint";
import type { Engine } from "../../compiler/engine.js";
import { buildSchemaTag, findInSchema } from "../../libraries/prisma-schema.js";
import type { FileEdit } from "../../model/facts.js";
import { createIgnoreTest } from "../../projects/ignores.js";
import { isInPackage, isWithin, pathKey, showPath } from "../../projects/paths.js";
import { withoutBom } from "../../projects/source-files.js";
import { groupBy } from "../../util/memo.js";
import { type Config, resolveConfig } from "../config/config.js";
import type { Options } from "../config/options.js";
import { applyEdits, fixInMemory, type Linted } from "../fix/rounds.js";
import { type Change, createChange, formatDiff, listChanges, writeChanges } from "../fix/write.js";
import { readSource } from "../inputs/files.js";
import { isGenerated } from "../inputs/generated.js";
import { splitIntoGroups } from "../inputs/subjects.js";
import { formatCount } from "../inputs/summary.js";
import type { Survey, Visit } from "../inputs/survey.js";
import { createResult, withMessages } from "../lint/results.js";
import { createLint, type Lint } from "../lint/runner.js";
import { Suppressions } from "../lint/suppressions.js";
import { notify, print } from "../output/terminal.js";
import { collectFlags, type Tally } from "./collect.js";
import { makePrintable } from "./entries.js";
import { findDisputed } from "./objections.js";

/** What every read takes an absent value for, where nobody has said so yet. */
function findAgreement({ entry, isDeclared }: Tally): boolean | undefined {
  const [value, ...others] = new Set(entry.reads.map(({ nullAs }) => nullAs));
  const isOpen = isDeclared && entry.nullAs === undefined && others.length === 0;
  return isOpen ? (value ?? undefined) : undefined;
}

function buildEdits({ usages }: Tally, value: boolean): FileEdit[] {
  const column = usages[0] && findInSchema(usages[0].flag.position);
  const edits = column
    ? [buildSchemaTag(column, value) ?? []].flat()
    : usages.flatMap((it) => it.tagEdits);
  return [...groupBy(edits, ({ file, range }) => `${pathKey(file)}:${range[0]}`).values()].flatMap(
    (it) => it.slice(0, 1),
  );
}

function formatSetting({ usages, entry }: Tally, value: boolean): string {
  const file = showPath(usages[0]?.flag.position.file ?? entry.file);
  const name = /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file)?.[1];
  return JSON.stringify({ from: name ?? file, name: entry.name, value });
}

/** Tags take the way of fixes, and so are compiled before they are written. */
function tagSources(visits: readonly Visit[], edits: readonly FileEdit[], lint: Lint): Change[] {
  const byFile = groupBy(edits, ({ file }) => pathKey(file));
  const files = visits.map((visit): Linted => {
    const own =
      visit.spellings.map((it) => byFile.get(pathKey(it))).find((it) => it !== undefined) ?? [];
    const messages = own.map(({ range, text }): Linter.LintMessage => {
      const lines = visit.text.slice(0, range[0]).split("\n");
      const place = { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
      return {
        ...place,
        ruleId: "@nullAs",
        severity: 1,
        message: "",
        fix: { range: [...range], text },
      };
    });
    return { ...visit, result: createResult(visit.file, messages) };
  });
  const fixed = fixInMemory(files, function* (groups) {
    for (const [subject, result] of lint(groups))
      yield [
        subject,
        withMessages(
          result,
          result.messages.filter(({ fatal }) => fatal),
        ),
      ];
  });
  fixed.refusals.forEach(notify);
  return listChanges(files, fixed);
}

function tagSchemas(edits: readonly FileEdit[]): Change[] {
  return [...groupBy(edits, ({ file }) => file)].flatMap(([file, own]) => {
    const source = readSource(file);
    if (source.isUtf8) return createChange(file, source, applyEdits(withoutBom(source.text), own));
    notify(`${showPath(file)} is not valid UTF-8, so it is never rewritten.`);
    return [];
  });
}

const countTags = (text: string): number => text.split("@nullAs").length;

/** Writes or prints a tag for each flag whose reads agree, in the files that were `wanted`. Gives the exit code. */
export async function writeTags(
  survey: Survey,
  engine: Engine,
  configs: ReadonlyMap<string, Config>,
  wanted: ReadonlySet<string>,
  options: Options,
): Promise<number> {
  // A bug is one whether or not the project has its rule on.
  const preset = resolveConfig({ ...options, bugs: false, strict: false, levels: new Map() });
  const getConfig = (file: string): Config => configs.get(file) ?? preset;
  const lint = createLint(
    ({ spellings }) => ({
      ...preset,
      settings: { ...getConfig(spellings[0]).settings, discipline: true },
    }),
    engine,
  );
  const hasBaseline = !new Suppressions([...configs.keys()], getConfig).isEmpty;
  const [visits, results]: [Visit[], ESLint.LintResult[]] = [[], []];
  const tallies = collectFlags(survey, configs, options, (own) => {
    for (const [visit, result] of lint(splitIntoGroups(own))) {
      if (result.fatalErrorCount > 0) survey.noteUnparsed(visit.file);
      visits.push(visit);
      results.push({
        ...result,
        source: result.suppressedMessages.length > 0 ? visit.text : result.source,
      });
    }
  });
  // The reads that went unseen may be the ones that disagree.
  if (!survey.conclude()) return 2;

  const writable = new Set(
    visits
      .filter(
        ({ spellings: [file], source }) =>
          wanted.has(file) && source.isUtf8 && getConfig(file).settings.fix !== "off",
      )
      .flatMap(({ spellings }) => spellings.map(pathKey)),
  );
  const isSchema = ({ file }: FileEdit): boolean => file.endsWith(".prisma");
  const mayTagSchemas = writable.size > 0;
  const canWrite = (edit: FileEdit): boolean =>
    isSchema(edit)
      ? mayTagSchemas && isWithin(process.cwd(), edit.file)
      : writable.has(pathKey(edit.file));
  const isIgnored = createIgnoreTest();
  const isForeign = ({ file }: FileEdit): boolean =>
    isInPackage(file) || isIgnored(file) || isGenerated(readSource(file).text);
  const disputed = findDisputed(tallies, results);
  // A setting takes in each flag of that name in its file or package.
  const hasNamesake = (tally: Tally, value: boolean): boolean =>
    tallies.some(
      (it) =>
        it.entry.reads.length > 0 &&
        formatSetting(it, value) === formatSetting(tally, value) &&
        (findAgreement(it) !== value || disputed.has(it)),
    );
  const [edits, settings, notes]: [FileEdit[], Set<string>, string[]] = [[], new Set(), []];
  for (const tally of tallies) {
    const value = findAgreement(tally);
    if (value === undefined) continue;
    const { name, file, line } = tally.entry;
    const leave = (reason: string): number =>
      notes.push(`\n  - ${makePrintable(`${name} (${file}:${line})`)}: ${reason}`);
    const own = buildEdits(tally, value);
    if (tally.usages.some(({ flag }) => flag.explainsNull === true))
      leave("its comment speaks of `null`");
    else if (disputed.has(tally)) leave("it has a report that may be a bug");
    else if (own.length === 0)
      leave(
        file.endsWith(".prisma")
          ? "its comment speaks of `null`; if that is a tag, run `prisma generate`"
          : "its declaration cannot take the tag",
      );
    else if (own.every(canWrite)) edits.push(...own);
    else if (own.some(isForeign) && !hasNamesake(tally, value))
      settings.add(formatSetting(tally, value));
    else leave("it is declared in a file that this run may not write");
  }

  const schemas = tagSchemas(edits.filter(isSchema));
  const changes = [...tagSources(visits, edits, lint), ...schemas];
  const diff = options.diff ? await formatDiff(changes) : "";
  const written = options.diff ? [] : await writeChanges(changes);
  const count = written.reduce(
    (sum, it) => sum + countTags(it.output) - countTags(it.source.text),
    0,
  );
  if (options.diff) print(diff, options["output-file"]);
  else notify(`wrote ${formatCount(count, "tag")} in ${formatCount(written.length, "file")}.`);
  if (notes.length > 0)
    notify(`left ${formatCount(notes.length, "flag")} whose reads agree:${notes.join("")}`);
  if (settings.size > 0) {
    const list = [...settings].join(",\n    ");
    notify(
      `for the flags that are generated or installed, add to settings.tristate:\n  "nullAs": [\n    ${list}\n  ]`,
    );
  }
  if (written.some((it) => schemas.includes(it)))
    notify("run `prisma generate`, so that the client has the new tags.");
  if (count > 0 && hasBaseline)
    notify("a tag can settle recorded errors. Run with --prune-suppressions.");
  return options.diff ? Number(diff !== "") : written.length < changes.length ? 2 : 0;
}
