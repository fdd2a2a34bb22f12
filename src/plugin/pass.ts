import path from "node:path";
import { type Context, expectFile, openTypes } from "./open-types.js";
import type { LintedFile } from "../analysis/core/file.js";
import { Rewriter } from "../fixes/rewriter.js";
import { forgetPass } from "../util/memo.js";
import type { NullChecks } from "../model/facts.js";
import { readSettings, type Settings } from "../model/settings.js";
import type { Node } from "../syntax/nodes.js";
import { Source } from "../syntax/source.js";

interface Asker {
  readonly name: string;
  asks(source: Source): readonly Node[];
  slowAsks(source: Source): readonly Node[];
}

export const FAULT_MESSAGES = {
  nullChecksOff:
    "The tristate rules need `strictNullChecks`. Turn it on, or set " +
    "`settings.tristate.assumeNullChecks` and use the native engine.",
  noTypes: "The tristate rules have no types for this file: {{cause}}. {{remedy}}",
};

/** What keeps every rule from a file. */
interface Fault {
  readonly messageId: keyof typeof FAULT_MESSAGES;
  readonly data: Readonly<Record<string, string>>;
}

export function hasNullChecks(nullChecks: NullChecks, { assumeNullChecks }: Settings): boolean {
  return nullChecks === "on" || (nullChecks === "assumed" && assumeNullChecks);
}

/** What the rules share while one text is linted. */
class Pass {
  readonly #askers: Asker[] = [];
  #file: LintedFile | undefined;
  #slowAsks: Node[] = [];
  #finished = 0;
  #hasStarted = false;

  add(asker: Asker): void {
    this.#askers.push(asker);
  }

  /** Only the first rule to call it does the work, and hears of a fault to report. */
  start(context: Context): Fault | undefined {
    if (this.#hasStarted) return undefined;
    this.#hasStarted = true;
    forming = undefined;
    forgetPass();
    const { settings: given, sourceCode, filename, cwd } = context;
    const settings = readSettings(given.tristate);
    // In this order, the linter has work of its own whenever the native checker is busy.
    const source = new Source(sourceCode, path.resolve(cwd, filename));
    const asks = this.#askers.flatMap((it) => it.asks(source));
    const types = openTypes(context, settings.engine);
    if (!types) return undefined;
    if ("cause" in types) return { messageId: "noTypes", data: { ...types } };
    if (!hasNullChecks(types.nullChecks, settings)) return { messageId: "nullChecksOff", data: {} };
    types.askAhead(asks);
    this.#slowAsks = this.#askers.flatMap((it) => it.slowAsks(source));
    const rules = this.#askers.map(({ name }) => name);
    this.#file = { source, cwd, types, settings, rules, rewriter: new Rewriter(source) };
    return undefined;
  }

  finish(judge: (file: LintedFile) => void): void {
    if (this.#file) {
      this.#file.types.prefetch(this.#slowAsks.splice(0));
      judge(this.#file);
    }
    if (++this.#finished < this.#askers.length) return;
    this.#file = undefined;
    forgetPass();
  }
}

// A linter creates all of a file's rules and then starts them, with no other file in between.
let forming: { readonly pass: Pass; readonly program: Node } | undefined;

export function joinPass(context: Context, asker: Asker): Pass {
  if (!forming) expectFile(context);
  // Told apart by the tree, since oxlint uses one `sourceCode` object for every file.
  const program = context.sourceCode.ast;
  if (forming?.program !== program) {
    forming = { pass: new Pass(), program };
  }
  forming.pass.add(asker);
  return forming.pass;
}
