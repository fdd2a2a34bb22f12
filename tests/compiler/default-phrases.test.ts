import { expect, test } from "vitest";
import { documentsDefault } from "../../src/compiler/default-phrases.js";
import { indexText } from "../../src/compiler/text-index.js";

test.each([
  ["@default true", true],
  ["DEFAULT: true", true],
  ["Defaults To TRUE.", true],
  ["@defaultValue `true`", true],
  ["Defaults\n     * to\n     * true.", true],
  ["@default\n   * ```ts\n   * true\n   * ```", true],
  ["Enabled By Default.", true],
  ["On unless set to false.", true],
  ["NULL MEANS ON", true],
  ["true (Default)", true],
  ["@default false", false],
  ["Not enabled by default.", false],
  ["Defaults to true in production.", false],
])("the text index and its reader agree on %j", (words, isOn) => {
  const comment = `/** ${words} */`;
  expect(documentsDefault(comment, true)).toBe(isOn);
  for (const file of ["/src/look.ts", "/node_modules/look/index.d.ts"]) {
    const { declared } = indexText(`interface Look { ${comment}\n rounded?: boolean }`, file);
    expect(declared.has("rounded")).toBe(isOn);
  }
});
