import type { JSONSchema, TSESLint } from "@typescript-eslint/utils";
import type { LintedFile } from "../analysis/core/file.js";
import { type Finding, SUGGESTION_MESSAGE, toReport } from "../fixes/findings.js";
import { documentationUrl } from "../util/package.js";
import { FAULT_MESSAGES, joinPass } from "./pass.js";
import { FIX_POLICIES, type FixPolicy } from "../model/settings.js";
import type { Node } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";

export interface RuleDefinition<MessageId extends string, Check extends string> {
  readonly name: string;
  readonly meta: {
    readonly type: "problem" | "suggestion";
    readonly description: string;
    readonly messages: Readonly<Record<MessageId, string>>;
    /** The values of the `check` option, default first. */
    readonly checks?: readonly [Check, ...Check[]];
    readonly reportsOnly?: true;
  };
  /** The nodes whose types the rule will want. All rules' nodes go to the engine in one batch. */
  asks?(source: Source, check: Check): readonly Node[];
  /** The same, for nodes that are few and slow to find. They are sought while the checker works. */
  slowAsks?(source: Source, check: Check): readonly Node[];
  findings(file: LintedFile, check: Check): Iterable<Finding<MessageId>>;
}

interface RuleOptions<Check extends string> {
  readonly check?: Check;
  readonly fix?: FixPolicy;
}

export type Rule<
  MessageId extends string = string,
  Check extends string = string,
> = TSESLint.RuleModule<
  MessageId | "write" | keyof typeof FAULT_MESSAGES,
  [RuleOptions<Check>?],
  { requiresTypeChecking: true }
> & {
  /** For the command line, which runs it first on a cheaper tree. */
  readonly definition: RuleDefinition<MessageId, Check>;
};

function schemaFor({
  checks,
  reportsOnly,
}: RuleDefinition<string, string>["meta"]): JSONSchema.JSONSchema4[] {
  const properties: Record<string, JSONSchema.JSONSchema4> = {};
  if (checks) {
    properties.check = { type: "string", enum: [...checks], description: "How much to report." };
  }
  if (!reportsOnly) {
    const description = "What `--fix` applies. Overrides `settings.tristate.fix`.";
    properties.fix = { type: "string", enum: [...FIX_POLICIES], description };
  }
  return reportsOnly && !checks
    ? []
    : [{ type: "object", properties, additionalProperties: false }];
}

export function createRule<MessageId extends string, Check extends string = never>(
  definition: RuleDefinition<MessageId, Check>,
): Rule<MessageId, Check> {
  const { type, description, messages, checks, reportsOnly } = definition.meta;
  return {
    definition,
    meta: {
      type,
      docs: {
        description,
        requiresTypeChecking: true,
        url: documentationUrl(`rules/${definition.name}`),
      },
      ...(!reportsOnly && { fixable: "code", hasSuggestions: true }),
      schema: schemaFor(definition.meta),
      ...(checks && { defaultOptions: [{ check: checks[0] }] }),
      messages: {
        ...messages,
        ...SUGGESTION_MESSAGE,
        ...FAULT_MESSAGES,
      },
    },
    create(context) {
      const options = context.options[0] ?? {};
      const check = (options.check ?? checks?.[0]) as Check;
      const pass = joinPass(context, {
        name: definition.name,
        asks: (source) => definition.asks?.(source, check) ?? [],
        slowAsks: (source) => definition.slowAsks?.(source, check) ?? [],
      });
      return {
        Program() {
          const fault = pass.start(context);
          if (fault) context.report({ loc: { line: 1, column: 0 }, ...fault });
        },
        "Program:exit"() {
          pass.finish((file) => {
            const given = options.fix ?? file.settings.fix;
            // Code that was written without null checks holds nulls that its types do not show.
            const policy = given === "safe" && file.types.nullChecks !== "on" ? "off" : given;
            for (const finding of definition.findings(file, check)) {
              context.report(toReport(finding, policy));
            }
          });
        },
      };
    },
  };
}
