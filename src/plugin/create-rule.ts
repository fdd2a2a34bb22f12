import type { JSONSchema, TSESLint } from "@typescript-eslint/utils";
import type { Rule } from "eslint";
import { fitToAttributes } from "../fixes/attributes.js";
import { SUGGESTION_MESSAGE, toReport } from "../fixes/findings.js";
import { FIX_POLICIES } from "../model/settings.js";
import { getDocumentationUrl } from "../util/package.js";
import { activateRule, type RuleDefinition, type RuleOptions } from "./definition.js";
import { FAULT_MESSAGES, joinPass } from "./pass.js";
import { isDisabledInMarkup } from "./template-comments.js";

type DefinedRule = TSESLint.RuleModule<string, [RuleOptions?], { requiresTypeChecking: true }> & {
  readonly definition: RuleDefinition;
};

export function getDefinition(rule: Rule.RuleModule): RuleDefinition {
  return (rule as unknown as DefinedRule).definition;
}

function getSchemaFor({ checks, reportsOnly }: RuleDefinition["meta"]): JSONSchema.JSONSchema4[] {
  const properties: Record<string, JSONSchema.JSONSchema4> = {};
  if (checks) {
    properties.check = { type: "string", enum: [...checks], description: "How much to report." };
  }
  if (!reportsOnly) {
    const description = "What `--fix` applies. Overrides `settings.tristate.fix`.";
    properties.fix = { type: "string", enum: [...FIX_POLICIES], description };
  }
  properties.discipline = {
    type: "boolean",
    description: "Whether to report what claims no bug. Overrides `settings.tristate.discipline`.",
  };
  return [{ type: "object", properties, additionalProperties: false }];
}

export function createRule<MessageId extends string, Check extends string = never>(
  definition: RuleDefinition<MessageId, Check>,
): Rule.RuleModule {
  const { type, description, messages, checks, reportsOnly } = definition.meta;
  const rule: DefinedRule = {
    definition,
    meta: {
      type,
      docs: {
        description,
        requiresTypeChecking: true,
        url: getDocumentationUrl(`rules/${definition.name}`),
      },
      ...(!reportsOnly && { fixable: "code", hasSuggestions: true }),
      schema: getSchemaFor(definition.meta),
      ...(checks && { defaultOptions: [{ check: checks[0] }] }),
      messages: {
        ...messages,
        ...SUGGESTION_MESSAGE,
        ...FAULT_MESSAGES,
      },
    },
    create(context) {
      const options = context.options[0] ?? {};
      const pass = joinPass(context, activateRule(definition, options));
      return {
        Program() {
          const fault = pass.start(context);
          if (fault) context.report({ loc: { line: 1, column: 0 }, ...fault });
        },
        "Program:exit"() {
          pass.finish((file) => {
            const given = options.fix ?? file.settings.fix;
            for (const finding of file.findingsOf(definition.name) ?? []) {
              if (isDisabledInMarkup(file.source, context.id, finding.node)) continue;
              const isInDoubt =
                given === "safe" && finding.fix !== undefined && !file.types.areSound();
              context.report(
                toReport(fitToAttributes(file.source, finding), isInDoubt ? "off" : given),
              );
            }
          });
        },
      };
    },
  };
  // typescript-eslint's rule type describes the same object, but `defineConfig` rejects it.
  return rule as unknown as Rule.RuleModule;
}
