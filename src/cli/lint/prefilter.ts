import { answersFor } from "../../plugin/answers.js";
import type { Compiler, CompilerFile } from "../../compiler/compiler.js";
import { cluesOf } from "../../compiler/text-index.js";
import { Rewriter } from "../../fixes/rewriter.js";
import plugin from "../../index.js";
import { type InPass, once, separatePass } from "../../util/memo.js";
import type { RuleDefinition } from "../../plugin/create-rule.js";
import { hasNullChecks } from "../../plugin/pass.js";
import { rules } from "../../../rules/index.js";
import type { Node } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import type { Project } from "../../compiler/engine.js";
import type { Options } from "../config/options.js";
import { quickParse, specifiersIn } from "./quick-parse.js";

/** A text, and a project that holds it. */
export interface Subject {
  /** Its first use may wait for the file's tree from the compiler. */
  readonly project: Project;
  /** That project's, as far as can be told without the tree. */
  readonly compiler: Compiler;
  readonly file: string;
  readonly text: string;
  /** As it is on disk, where it has not been fixed. */
  readonly source?: { readonly text: string };
  /** Hears of the modules that the text names, where a parse has shown them all. */
  readonly noteImports?: (specifiers: readonly string[]) => void;
}

interface ActiveRule {
  readonly definition: RuleDefinition<string, string>;
  readonly check: string;
}

/** All that is known of a file before the checker is asked. */
interface Parsed {
  readonly source: Source;
  readonly asks: readonly Node[];
  readonly inPass: InPass;
}

interface Opened extends Parsed {
  readonly compiled: CompilerFile;
}

function activeRules(preset: "recommended" | "strict"): ActiveRule[] {
  return Object.entries(rules).flatMap(([name, rule]) => {
    const entry = plugin.configs[preset].rules?.[`tristate/${name}`];
    const options = (Array.isArray(entry) ? entry[1] : undefined) as { check?: string } | undefined;
    const definition: ActiveRule["definition"] = rule.definition;
    const check = options?.check ?? definition.meta.checks?.[0] ?? "";
    return entry === undefined ? [] : [{ definition, check }];
  });
}

/** Such a file all but surely needs its tree, which can so be ordered before it is parsed. */
function hasCondition({ text }: Subject): boolean {
  return /\n[ \t]*if ?\(/.test(text);
}

/** Puts off the compiler's tree, which a file with no questions seldom needs. */
function openOnDemand(subject: Subject): CompilerFile {
  const { compiler, file } = subject;
  const opened = once(() => subject.project.open(file, undefined));
  return {
    compiler,
    locate(node) {
      if (opened()?.compiler !== compiler) throw new RangeError(`${file} has just changed.`);
      return opened()?.locate(node);
    },
  };
}

function open(subject: Subject, parsed: Parsed | undefined): Opened | undefined {
  if (!parsed) return undefined;
  const compiled =
    parsed.asks.length > 0 ? subject.project.open(subject.file, undefined) : openOnDemand(subject);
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
export class Screen {
  readonly #options: Options;
  readonly #rules: readonly ActiveRule[];

  constructor(options: Options) {
    this.#options = options;
    this.#rules = activeRules(options.strict ? "strict" : "recommended");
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
      if (next[0]) cluesOf(next[0].compiler);
      wait?.();
      const verdicts = opened.map((it) => it?.inPass(() => this.#isClean(it)) ?? false);
      for (const [index, subject] of group.entries()) yield [subject, verdicts[index] === true];
      group = next;
    }
  }

  /** Parses some files, and orders the trees that they will need from the checker. */
  #prepare(group: readonly Subject[]): (Parsed | undefined)[] {
    const order = (wanted: readonly Subject[]): void =>
      group[0]?.compiler.expectTrees(wanted.map(({ file }) => file));
    const likely = group.filter(hasCondition);
    order(likely);
    const parsed = group.map((it) => this.#parse(it));
    order(group.filter((it, index) => !likely.includes(it) && parsed[index]?.asks.length !== 0));
    return parsed;
  }

  /** The part of the work that needs no checker. Nothing for a file that only ESLint can judge. */
  #parse({ compiler, file, text, noteImports }: Subject): Parsed | undefined {
    if (!hasNullChecks(compiler.nullChecks, this.#options.settings)) return undefined;
    // A comment may configure a rule.
    const source = text.includes("tristate/") ? undefined : quickParse(file, text);
    if (!source) return undefined;
    // In JavaScript, comments and calls can import too.
    if (source.isTypeScript) noteImports?.(specifiersIn(source));
    const inPass = separatePass();
    const asks = inPass(() =>
      this.#rules.flatMap(({ definition, check }) => [
        ...(definition.asks?.(source, check) ?? []),
        ...(definition.slowAsks?.(source, check) ?? []),
      ]),
    );
    return { source, asks: [...new Set(asks)], inPass };
  }

  #isClean({ source, compiled, asks }: Opened): boolean {
    const types = answersFor(compiled);
    const file = {
      source,
      types,
      cwd: process.cwd(),
      settings: this.#options.settings,
      rules: this.#rules.map(({ definition }) => definition.name),
      rewriter: new Rewriter(source),
    };
    try {
      types.prefetch(asks);
      return this.#rules.every(
        ({ definition, check }) =>
          definition.findings(file, check)[Symbol.iterator]().next().done === true,
      );
    } catch {
      // A rule has begun to write a fix, for which this tree lacks tokens. A real fault recurs in ESLint.
      return false;
    }
  }
}
