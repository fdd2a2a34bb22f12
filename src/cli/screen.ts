import { answersFor } from "../engines/answers.js";
import type { Compiler, CompilerFile } from "../engines/compiler.js";
import { Rewriter } from "../fixes/rewriter.js";
import plugin from "../index.js";
import { type InPass, once, separatePass } from "../memo.js";
import type { RuleDefinition } from "../plugin/create-rule.js";
import { hasNullChecks } from "../plugin/pass.js";
import { rules } from "../plugin/rules.js";
import type { Node } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import type { Project } from "../engines/engine.js";
import type { Options } from "./options.js";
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
export interface Parsed {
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

  /** The part of the work that needs no checker. Nothing for a file that only ESLint can judge. */
  parse({ compiler, file, text, noteImports }: Subject): Parsed | undefined {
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
    return { source, asks, inPass };
  }

  /** Which of some parsed files are clean. `meanwhile` runs as the checker works, and may not ask it. */
  clear(
    subjects: readonly Subject[],
    parsed: readonly (Parsed | undefined)[],
    meanwhile: () => void,
  ): boolean[] {
    const opened = subjects.map((subject, index): Opened | undefined => {
      const own = parsed[index];
      if (!own) return undefined;
      const compiled =
        own.asks.length > 0 ? subject.project.open(subject.file, undefined) : openOnDemand(subject);
      return compiled && { ...own, compiled };
    });
    const { compiler } = opened.find((it) => it !== undefined)?.compiled ?? {};
    const wait = compiler?.askAhead(
      opened.flatMap((it) =>
        it?.compiled.compiler === compiler
          ? it.asks.flatMap((node) => it.compiled.locate(node) ?? [])
          : [],
      ),
    );
    meanwhile();
    wait?.();
    return opened.map((it) => it?.inPass(() => this.#isClean(it)) ?? false);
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
