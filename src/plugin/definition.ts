import type { LintedFile } from "../analysis/core/file.js";
import type { Finding } from "../fixes/findings.js";
import { Rewriter } from "../fixes/rewriter.js";
import type { FixPolicy } from "../model/settings.js";
import { getLiteralState, getSoleArgument, type Node } from "../syntax/nodes.js";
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
    /** The messages that ask for an explicit form, and claim no bug. */
    readonly discipline?: readonly NoInfer<MessageId>[];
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
  readonly discipline?: boolean;
}

/** A rule that is on, with its options applied. ESLint and the command line both run these. */
export interface ActiveRule {
  readonly name: string;
  asks(source: Source): readonly Node[];
  findings(file: LintedFile): Finding<string>[];
}

/** The value that a report is about, without the test or the fallback around it. */
function getSubject(node: Finding<string>["node"]): Finding<string>["node"] {
  if (node.type === "UnaryExpression") return getSubject(node.argument);
  if (node.type === "ConditionalExpression") return getSubject(node.test);
  if (
    node.type === "BinaryExpression" ||
    node.type === "LogicalExpression" ||
    node.type === "AssignmentExpression"
  )
    return getSubject(getLiteralState(node.left) === undefined ? node.left : node.right);
  const converted = node.type === "CallExpression" ? getSoleArgument(node, "Boolean") : undefined;
  return converted ? getSubject(converted) : node;
}

export function activateRule(definition: RuleDefinition, options: RuleOptions = {}): ActiveRule {
  const check = options.check ?? definition.meta.checks?.[0] ?? "";
  return {
    name: definition.name,
    asks: (source) => definition.asks?.(source, check) ?? [],
    findings(file) {
      const { discipline = [], yieldsTo = [] } = definition.meta;
      const unwanted = (options.discipline ?? file.settings.discipline) ? [] : discipline;
      const isTaken = ({ node }: Finding<string>): boolean =>
        yieldsTo.some(
          (rule) =>
            file.findingsOf(rule)?.some((it) => getSubject(it.node) === getSubject(node)) ?? false,
        );
      return [...definition.findings(file, check)].filter(
        (it) => !unwanted.includes(it.messageId) && !isTaken(it),
      );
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
