import { reports, testRule } from "../support/rule-tester.js";

const updating = (body, row = "due: string | null; end: string | null") =>
  `export function f(row: { ${row} }, patch: { due?: string | null }) { ${body} }`;
const cannotClear = (body, ...suggest) => reports("cannotClear", updating(body), { suggest });
const EXPLICIT = "patch.due !== undefined ? patch.due : row.due";

testRule("no-merged-nullish", {
  valid: [
    updating("return { due: patch.due ?? row.end };"),
    updating("return { end: patch.due ?? row.due };"),
    updating("return { due: patch.due ?? null };"),
    updating("return { due: patch.due ?? row.due };", "due?: string | null"),
    updating("if (patch.due != null) row.due = patch.due;", "due: string"),
    updating("if (!patch.due || !row.end) return; row.due = patch.due;"),
    updating("if (patch.due !== undefined) row.due = patch.due;"),
    updating("if (patch.due === null) use(); if (patch.due != null) row.end = patch.due;"),
    updating("if (patch.due != null) row.due = patch.due; if (patch.due === null) row.due = null;"),
    "export const f = (a: { due: Tri }, b?: { due: Tri }) => ({ due: b?.due ?? a.due });",
  ],
  invalid: [
    cannotClear("if (patch && «patch.due») row.due = patch.due;", "patch.due !== undefined"),
    cannotClear(
      "return { ...row, ...(«patch.due != null» && { due: patch.due }) };",
      "patch.due !== undefined",
    ),
    cannotClear("const next = «patch.due ?? row.due»; row.due = next;", EXPLICIT),
    cannotClear("row.due = «patch.due ?? row.due» ?? null;", `(${EXPLICIT})`),
    cannotClear(
      'if («typeof patch.due !== "undefined" && patch.due !== null») row.due = patch.due;',
      "patch.due !== undefined",
    ),
    cannotClear("if (patch.due != null) { row.due = patch.due; use(row.due.length); }"),
    cannotClear("return { due: «patch.due ?? row.due» };", EXPLICIT),
    cannotClear("row.due = «patch.due ?? row.due»;", EXPLICIT),
    cannotClear(
      "const { due } = patch; row.due = «due ?? row.due»;",
      "due !== undefined ? due : row.due",
    ),
    cannotClear("row.due = «patch.due == null» ? row.due : patch.due;", "patch.due === undefined"),
    cannotClear("if («patch.due != null») row.due = patch.due;", "patch.due !== undefined"),
    cannotClear("if («patch.due == null») return; row.due = patch.due;", "patch.due === undefined"),
    cannotClear(
      "if («(patch.due ?? null) !== null») row.due = patch.due!;",
      "patch.due !== undefined",
    ),
    cannotClear(
      "if (probe() && «patch.due !== undefined && patch.due !== null») row.due = patch.due;",
      "patch.due !== undefined",
    ),
    cannotClear("if (patch.due != null) { row.due = patch.due; use(patch.due.length); }"),
  ],
});

const withRecord = (name, read = "input.note") =>
  `export function f(input: { size?: number; note?: string | null }) {
    const ${name}: Record<string, unknown> = {};
    if (${read}) ${name}.note = input.note;
    return ${name};
  }`;

testRule("no-merged-nullish", {
  valid: [withRecord("query")],
  invalid: [
    reports("cannotClear", withRecord("patch", "«input.note != null»"), {
      suggest: ["input.note !== undefined"],
    }),
  ],
});
