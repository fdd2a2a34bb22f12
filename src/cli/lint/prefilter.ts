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

/**
 * Runs the rules on a cheap tree, to find the few files in which they have anything to say. It only
 * ever clears a file: all that is printed comes from ESLint.
 */
export class Prefilter {
  readonly #getConfig: (subject: Subject) => Config;

  constructor(getConfig: (subject: Subject) => Config) {
    this.#getConfig = getConfig;
  }

  /** Each file of one project, and whether it is clean. One group is parsed while the last is typed. */
  *sift<Each extends Subject>(groups: Iterable<readonly Each[]>): Iterable<[Each, boolean]> {
    const iterator = groups[Symbol.iterator]();
    const take = (): readonly Each[] =>
      (iterator.next().value as readonly Each[] | undefined) ?? [];
    let group = take();
    let parsed = this.#prepare(group);
    while (group.length > 0) {
      const opened = group.map((it, index) => open(it, parsed[index]));
      const wait = askAhead(opened.filter((it) => it !== undefined));
      const next = take();
      parsed = this.#prepare(next);
      // The rules will search the project's text, which takes no checker either.
      if (next[0]) getTextIndex(next[0].compiler);
      wait?.();
      const verdicts = opened.map((it) => it?.inPass(() => this.#isClean(it)) ?? false);
      for (const [index, subject] of group.entries()) yield [subject, verdicts[index] === true];
      group = next;
    }
  }

  /** Parses some files, and orders the trees that they will need from the checker. */
  #prepare(group: readonly Subject[]): (Parsed | undefined)[] {
    group[0]?.compiler.expectTrees(group.map(({ file }) => file));
    return group.map((it) => this.#parse(it));
  }

  /** The part of the work that needs no checker. Nothing for a file that only ESLint can judge. */
  #parse(subject: Subject): Parsed | undefined {
    const { compiler, file, text } = subject;
    const config = this.#getConfig(subject);
    if (isComponent(file) || !hasNullChecks(compiler.nullChecks, config.settings)) return undefined;
    // A comment may configure a rule.
    const source = text.includes("tristate/") ? undefined : parseWithOxc(file, text);
    if (!source) return undefined;
    const inPass = createSeparatePass();
    const asks = inPass(() => config.active.flatMap((rule) => rule.asks(source)));
    return { source, asks: [...new Set(asks)], inPass, config };
  }

  #isClean({ source, compiled, asks, config }: Opened): boolean {
    const types = createTypes(compiled);
    const file = createLintedFile(
      { source, types, cwd: process.cwd(), settings: config.settings },
      config.active,
    );
    try {
      types.prefetch(asks);
      return config.active.every(({ name }) => file.findingsOf(name)?.length === 0);
    } catch {
      // A rule has begun to write a fix, for which this tree lacks tokens. A real fault recurs in ESLint.
      return false;
    }
  }
}
