import { reports, testRule } from "../support/rule-tester.js";

// The other libraries are many packages each, so tests/consumers installs them.
const prelude = `import type { Kysely } from "kysely";
declare const db: Kysely<{ notes: { done: Tri; kept: boolean; tag: string | null } }>;\n`;
const select = (rest) => `db.selectFrom("notes")${rest};`;

testRule("no-null-blind-filter", {
  prelude,
  valid: [
    '.where("kept", "!=", true)',
    '.where("done", "=", false)',
    '.where("done", "is not", true)',
    '.where("tag", "!=", "old")',
    '.where("done", "!=", true).where("done", "is not", null)',
  ].map(select),
  invalid: [
    reports("negation", select('.where(«"done", "!=", true»)'), {
      suggest: ['"done", "=", false', '(eb) => eb("done", "!=", true).or("done", "is", null)'],
    }),
    reports("negation", 'db.deleteFrom("notes").where(«"done", "!=", true»);', {
      suggest: ['"done", "=", false'],
    }),
    reports("nullValue", select('.where("tag", «"="», null)'), { suggest: ['"is"'] }),
  ],
});
