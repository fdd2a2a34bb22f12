import type { LintedFile } from "../../analysis/core/file.js";
import type { CompilerFile } from "../../compiler/compiler.js";
import { getTextIndex } from "../../compiler/text-index.js";
import { createTypes } from "../../plugin/answers.js";
import { createLintedFile } from "../../plugin/definition.js";
import { hasNullChecks } from "../../plugin/pass.js";
import { isComponent } from "../../projects/frameworks.js";
import type { Node } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import { createSeparatePass, type InPass } from "../../util/memo.js";
import type { Config } from "../config/config.js";
import type { Subject } from "../inputs/subjects.js";
import { parseWithOxc } from "./oxc-tree.js";

/** All that is known of a file before the checker is asked. */
interface Parsed {
  readonly source: Source;
  readonly asks: readonly Node[];
  readonly inPass: InPass;
  readonly config: Config;
}

interface Opened extends Parsed {
  readonly compiled: CompilerFile;
}

function open(subject: Subject, parsed: Parsed | undefined): Opened | undefined {
  const compiled = parsed && subject.project.open(subject.file, undefined);
  return compiled && { ...parsed, compiled };
}

/** Sets the checker to work on all that some files ask. What it returns waits for that. */
function askAhead(files: readonly Opened[]): (() => void) | undefined {
  const compiler = files[0]?.compiled.compiler;
  return compiler?.askAhead(
    files.flatMap(({ asks, compiled }) =>
      compiled.compiler === compiler ? asks.flatMap((node) => compiled.locate(node) ?? []) : [],
    ),
  );
}

/** A file with oxc's tree and its types, on which the rules can run. */
export interface Prepared {
  readonly file: LintedFile;
  readonly inPass: InPass;
}

/** A comment that may give one of these rules other options. */
export function mayConfigureRules(text: string): boolean {
  return /\/\*\s*eslint\s/.test(text);
}

/** The part of the work that needs no checker. Nothing for a file that is left to another parser. */
function parse({ compiler, file, text }: Subject, config: Config): Parsed | undefined {
  if (isComponent(file) || !hasNullChecks(compiler.nullChecks, config.settings)) return undefined;
  const source = mayConfigureRules(text) ? undefined : parseWithOxc(file, text);
  if (!source) return undefined;
  const inPass = createSeparatePass();
  const asks = inPass(() => config.active.flatMap((rule) => rule.asks(source)));
  return { source, asks: [...new Set(asks)], inPass, config };
}

function finish({ source, compiled, asks, inPass, config }: Opened): Prepared {
  const types = createTypes(compiled);
  types.prefetch(asks);
  const given = { source, types, cwd: process.cwd(), settings: config.settings };
  return { file: createLintedFile(given, config.active), inPass };
}

/** Each file of one project, prepared if oxc can read it. One group is parsed while the last is typed. */
export function* prepareAll<Each extends Subject>(
  groups: Iterable<readonly Each[]>,
  getConfig: (subject: Subject) => Config,
): Iterable<[Each, Prepared | undefined]> {
  const iterator = groups[Symbol.iterator]();
  const take = (): [Each, Parsed | undefined][] => {
    const group = (iterator.next().value as readonly Each[] | undefined) ?? [];
    group[0]?.compiler.expectTrees(group.map(({ file }) => file));
    return group.map((it) => [it, parse(it, getConfig(it))]);
  };
  for (let group = take(), next; group.length > 0; group = next) {
    const opened = group.map(([subject, parsed]) => open(subject, parsed));
    const wait = askAhead(opened.filter((it) => it !== undefined));
    next = take();
    // The rules will search the project's text, which takes no checker either.
    if (next[0]) getTextIndex(next[0][0].compiler);
    wait?.();
    for (const [index, [subject]] of group.entries())
      yield [subject, opened[index] && finish(opened[index])];
  }
}
