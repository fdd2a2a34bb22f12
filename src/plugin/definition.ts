import type { LintedFile } from "../analysis/core/file.js";
import type { Finding } from "../fixes/findings.js";
import { Rewriter } from "../fixes/rewriter.js";
import type { FixPolicy } from "../model/settings.js";
import { contains, type Node } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import { cached } from "../util/memo.js";

export interface RuleDefinition<MessageId extends string = string, Check extends string = string> {
  readonly name: string;
  readonly meta: {
    readonly type: "problem" | "suggestion";
    /** Its level in `recommended`. In `strict`, every rule is an error. */
    readonly recommended: "error" | "warn" | "off";
    readonly description: string;
    readonly messages: Readonly<Record<MessageId, string>>;
    /** The values of the `check` option, default first. `strict` sets `"all"`. */
    readonly checks?: readonly [Check, ...Check[]];
    readonly reportsOnly?: true;
    /** The rules that say more about a place. Where one of them reports it, this rule does not. */
    readonly yieldsTo?: readonly string[];
  };
  /** The nodes whose types the rule will want. All rules' nodes go to the engine in one batch. */
  asks?(source: Source, check: Check): readonly Node[];
  findings(file: LintedFile, check: Check): Iterable<Finding<MessageId>>;
}

export interface RuleOptions {
  readonly check?: string;
  readonly fix?: FixPolicy;
}

/** A rule that is on, with its options applied. ESLint and the prefilter both run these. */
export interface ActiveRule {
  readonly name: string;
  asks(source: Source): readonly Node[];
  findings(file: LintedFile): Finding<string>[];
}

export function activateRule(definition: RuleDefinition, options: RuleOptions = {}): ActiveRule {
  const check = options.check ?? definition.meta.checks?.[0] ?? "";
  return {
    name: definition.name,
    asks: (source) => definition.asks?.(source, check) ?? [],
    findings(file) {
      const isTaken = ({ node: { range } }: Finding<string>): boolean =>
        (definition.meta.yieldsTo ?? [])
          .flatMap((rule) => file.findingsOf(rule) ?? [])
          .some(({ node }) => contains(node.range, range) || contains(range, node.range));
      return [...definition.findings(file, check)].filter((it) => !isTaken(it));
    },
  };
}

export function createLintedFile(
  given: Pick<LintedFile, "source" | "types" | "settings" | "cwd">,
  rules: readonly ActiveRule[],
): LintedFile {
  const known = new Map<string, Finding<string>[] | undefined>();
  const file: LintedFile = {
    ...given,
    rewriter: new Rewriter(given.source),
    findingsOf: (name) =>
      cached(known, name, () => rules.find((it) => it.name === name)?.findings(file)),
  };
  return file;
}
