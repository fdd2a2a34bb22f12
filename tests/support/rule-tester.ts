import path from "node:path";
import { RuleTester } from "@typescript-eslint/rule-tester";
import { afterAll, describe, expect, it } from "vitest";
import { rules } from "../../rules/index.js";
import { compileErrors, FIXTURES } from "./compile.js";
import { ENGINES, parserOptionsFor } from "./lint.js";

Object.assign(RuleTester, { afterAll, describe, it });

/**
 * A case with one report. In `code`, «…» marks what gets rewritten, and `fix` and each of
 * `suggest` is what takes its place. With no marks, they are the whole result.
 */
export function reports(messageId, code, { fix, suggest = [], ...rest } = {}) {
  const result = (text) => (code.includes("«") ? code.replace(/«[^]*»/, () => text) : text);
  const suggestions = suggest.map((text) => ({ messageId: "write", output: result(text) }));
  return {
    code: code.replace(/[«»]/g, ""),
    output: fix === undefined ? null : result(fix),
    errors: [{ messageId, suggestions }],
    ...rest,
  };
}

/** Nearly every case declares its own flag, and would repeat this suggestion. The audit's tests have it. */
function withoutTagSuggestion(rule) {
  const isTag = ({ data }) => data.code.includes("@nullAs");
  const create = (context) => {
    const report = (it) =>
      context.report({ ...it, suggest: it.suggest?.filter((own) => !isTag(own)) });
    return rule.create(Object.create(context, { report: { value: report } }));
  };
  return { ...rule, create };
}

/** Runs a rule's cases on both engines, and checks that every input and result compiles. */
export function testRule(name, { prelude = "", valid, invalid }) {
  const withPrelude = (code) => (code === null ? null : prelude + code);
  const prepare = (given, engine) => {
    const {
      file = "file.ts",
      settings,
      check,
      output,
      errors,
      ...rest
    } = typeof given === "string" ? { code: given } : given;
    return {
      ...rest,
      name: rest.code,
      code: withPrelude(rest.code),
      filename: path.join(FIXTURES, file),
      settings: { tristate: { engine, ...settings } },
      ...(check && { options: [{ check }] }),
      ...(errors && {
        output: Array.isArray(output) ? output.map(withPrelude) : withPrelude(output),
        errors: errors.map(({ suggestions = [], ...error }) => ({
          ...error,
          suggestions: suggestions.map((it) => ({ ...it, output: withPrelude(it.output) })),
        })),
      }),
    };
  };

  describe.each(ENGINES)("%s engine", (engine) => {
    new RuleTester({ languageOptions: { parserOptions: parserOptionsFor(engine) } }).run(
      name,
      withoutTagSuggestion(rules[name]),
      {
        valid: valid.map((it) => prepare(it, engine)),
        invalid: invalid.map((it) => prepare(it, engine)),
      },
    );
  });

  it(`the cases of ${name} compile, before and after`, () => {
    const failures = [...valid, ...invalid].flatMap((given) => {
      const { code, filename, output, errors = [] } = prepare(given);
      const results = errors.flatMap(({ suggestions }) => suggestions.map((it) => it.output));
      return [code, output ?? [], results]
        .flat()
        .flatMap((text) =>
          compileErrors(text, path.basename(filename)).map(
            ({ message }) => `${message}\n${text.slice(prelude.length)}`,
          ),
        );
    });
    expect(failures).toEqual([]);
  });
}
