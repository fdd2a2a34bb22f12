import path from "node:path";
import type { LintedFile } from "../analysis/core/file.js";
import { catchUpWithDisk, explainLostChecker } from "../engines/native/index.js";
import type { NullChecks } from "../model/facts.js";
import { readSettings, type Settings, type TristateSettings } from "../model/settings.js";
import type { Node } from "../syntax/nodes.js";
import { Source } from "../syntax/source.js";
import { forgetPass } from "../util/memo.js";
import { type ActiveRule, createLintedFile } from "./definition.js";
import { type Context, getServices, openTypes } from "./open-types.js";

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
  readonly #rules: ActiveRule[] = [];
  #file: LintedFile | undefined;
  #finished = 0;
  #hasStarted = false;

  add(rule: ActiveRule): void {
    this.#rules.push(rule);
  }

  /** Only the first rule to call it does the work, and hears of a fault to report. */
  start(context: Context): Fault | undefined {
    if (this.#hasStarted) return undefined;
    this.#hasStarted = true;
    forming = undefined;
    return explainLostChecker(() => {
      const fault = this.#open(context);
      // Between two files the disk is looked at only now and then, but a fix must not be older than it.
      const hasFix = this.#rules.some(
        ({ name }) => this.#file?.findingsOf(name)?.some(({ fix }) => fix) ?? false,
      );
      return hasFix && catchUpWithDisk() ? this.#open(context) : fault;
    });
  }

  #open(context: Context): Fault | undefined {
    this.#file = getServices(context)?.tristateFile;
    if (this.#file) return undefined;
    forgetPass();
    const { settings: given, sourceCode, filename, cwd } = context;
    const settings = readSettings(given.tristate);
    const source = new Source(sourceCode, path.resolve(cwd, filename));
    const types = openTypes(context, settings.engine);
    if (!types) return undefined;
    if ("cause" in types) return { messageId: "noTypes", data: { ...types } };
    const assumeNullChecks =
      (given.tristate as TristateSettings | undefined)?.assumeNullChecks ??
      "tristateNative" in context.languageOptions.parserOptions;
    if (!hasNullChecks(types.nullChecks, { ...settings, assumeNullChecks }))
      return { messageId: "nullChecksOff", data: {} };
    types.prefetch(this.#rules.flatMap((it) => it.asks(source)));
    this.#file = createLintedFile(
      { source, cwd: getServices(context)?.tristateCwd ?? cwd, types, settings },
      this.#rules,
    );
    return undefined;
  }

  finish(judge: (file: LintedFile) => void): void {
    const file = this.#file;
    if (file)
      explainLostChecker(() => {
        judge(file);
      });
    if (++this.#finished < this.#rules.length) return;
    this.#file = undefined;
    forgetPass();
  }
}

// A linter creates all of a file's rules and then starts them, with no other file in between.
let forming: { readonly pass: Pass; readonly program: Node } | undefined;

export function joinPass(context: Context, rule: ActiveRule): Pass {
  // Told apart by the tree, since oxlint uses one `sourceCode` object for every file.
  const program = context.sourceCode.ast;
  if (forming?.program !== program) {
    forming = { pass: new Pass(), program };
  }
  forming.pass.add(rule);
  return forming.pass;
}
