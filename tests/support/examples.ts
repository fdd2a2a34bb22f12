import fs from "node:fs";

// An example begins `// ✗` or `// ✓`, and may go on with the `check` that it needs.
const EXAMPLE = /```tsx?\n(\/\/ ([✗✓])(?: with check: "(\w+)")?.*\n[^]*?)```/g;

/** The examples on a rule's page. Those that import a library are run by the consumer tests. */
export function readExamples(rule) {
  return [...fs.readFileSync(`docs/rules/${rule}.md`, "utf8").matchAll(EXAMPLE)].map(
    ([, text, mark, check]) => ({
      // A page's marks leave out the rule, and may go on with a remark.
      text: text.replace(/\/\/ ←.*/g, `// ← ${rule}`),
      mark,
      check,
      needsLibrary: /^import .* from "(?!\.)/m.test(text),
    }),
  );
}

/** The examples that need a library, as files whose marks name the rule. */
export function asMarkedFiles(...rules) {
  const files = rules.flatMap((rule) =>
    readExamples(rule)
      .filter(({ needsLibrary }) => needsLibrary)
      .map(({ text }, index) => [`src/${rule}-${index}.tsx`, text]),
  );
  return Object.fromEntries(files);
}
