import { reports, testRule } from "../support/rule-tester.js";

// The other libraries are many packages each, so tests/consumers installs them.
const prelude = `/// <reference lib="dom" />
import type { Kysely } from "kysely";
declare const db: Kysely<{ notes: { id: string; title: string } }>;\n`;
const remove = (filter) => `db.deleteFrom("notes").where((it) => it.and(${filter}));`;
const inFunction = (body) =>
  `export async function f(request: Request, title: string, id?: string) { ${body} }`;
const guard = (test) => `if (${test}) throw new Error("id is missing");\n`;
const BODY = "const body: { id: string } = await request.json();";

testRule("no-vanishing-filter", {
  prelude,
  valid: [
    remove("{ title }"),
    `if (!id) return; ${remove("{ id }")}`,
    `const row = structuredClone(id); if (row) ${remove("{ id }")}`,
    'db.selectFrom("notes").where((it) => it.and({ id, title }));',
    `${BODY} if (!body.id) return; ${remove("{ id: body.id }")}`,
    `${BODY} use(body); ${remove("{ id: body.id }")}`,
  ].map(inFunction),
  invalid: [
    reports("filter", inFunction(`«»${remove("{ id }")}`), {
      suggest: [guard("id === undefined")],
    }),
    reports("key", inFunction(`«»${remove("{ id, title }")}`), {
      suggest: [guard("id === undefined")],
    }),
    reports("filter", inFunction(`${BODY} «»${remove("{ id: body.id }")}`), {
      suggest: [guard("body.id === null || body.id === undefined")],
    }),
  ],
});
