import { reports, testRule } from "../support/rule-tester.js";

const PARAMETERS =
  "team: { id: 1 } | null, name: string | undefined, note: { by: string | null } | undefined";
const inFunction = (body, parameters = PARAMETERS) =>
  `export function f(${parameters}) { ${body} }`;
const wrong = (body, ...suggest) => reports("wrong", inFunction(body), { suggest });

testRule("no-wrong-nullish", {
  valid: [
    inFunction("use(team === null, name === undefined, team == undefined);"),
    inFunction("use(name === null || name === undefined);"),
    inFunction("if (name === null) return; if (!name) return;"),
    inFunction("use(note !== undefined && note?.by !== null);"),
    inFunction("if (note?.by === null) use(note.by);"),
    inFunction("use(note?.by === undefined);"),
    inFunction("use(all[0] === undefined);", "all: (string | null)[]"),
    inFunction("const it = raw as string | undefined; use(it === null);", "raw: unknown"),
    inFunction("use(patch.due === null);", "patch: { due?: string | null }"),
    inFunction("if (!name || team === undefined) throw new Error();"),
    inFunction("// In spite of no-unnecessary-condition:\nuse(team === undefined);"),
    "export const f = <Value,>(it: Value | null) => it === undefined;",
  ],
  invalid: [
    wrong("return «team !== undefined»;", "team !== null && team !== undefined"),
    wrong('use(«typeof team === "undefined"»);', "team === null || team === undefined"),
    wrong("use(«null === name»);", "name === null || name === undefined"),
    wrong("use(«find() === undefined»);", "(find() ?? null) === null"),
    wrong(
      "const it = (JSON.parse('') as string | undefined) ?? null; use(«it !== undefined»);",
      "it !== null && it !== undefined",
    ),
    reports("chain", inFunction("return «note?.by !== null»;"), {
      suggest: ["note?.by !== null && note?.by !== undefined"],
    }),
    reports("chain", inFunction("return «note?.by === null»;"), {
      suggest: ["note?.by === null || note?.by === undefined"],
    }),
  ],
});

const withBody = (code) => `export function f(body: unknown) { ${code} }`;

testRule("no-wrong-nullish", {
  valid: [
    'if (body === null) return; return typeof body === "object" && (body as Date).getTime();',
    'return typeof body === "object" && (body as Date | null)?.getTime();',
    'return typeof body === "object" && (body as Date)?.getTime();',
    'if (typeof body !== "object") return; const date = body as Date; return date && date.getTime();',
    'return typeof body === "object" ? JSON.stringify(body as object) : String(body);',
  ].map(withBody),
  invalid: [
    reports("object", withBody('return «typeof body === "object"» && (body as Date).getTime();'), {
      suggest: ['typeof body === "object" && body !== null'],
    }),
    reports(
      "object",
      withBody('if («typeof body !== "object"») return; return (body as Date).getTime();'),
      {
        suggest: ['typeof body !== "object" || body === null'],
      },
    ),
  ],
});

const withRow = (members, before = "") =>
  `export function f() { let row: number | null; ${before} return { set: (it: number) => void (row = it), ${members} }; }`;

testRule("no-wrong-nullish", {
  valid: [
    withRow("has: () => row !== null", "row = null;"),
    withRow("has: () => row !== null", "const reset = () => void (row = null); reset();"),
    withRow("has() { row = probe() ? 1 : null; return row !== null; }"),
    withRow("has: () => row !== null && row !== undefined"),
    "export const f = (limit?: number | null) => limit !== null;",
    "export const f = (fault: unknown) => fault !== null;",
    'export const f = (fault?: unknown) => fault !== null && typeof fault === "object";',
    "export function f(fault?: any) { if (fault === undefined) return; use(fault !== null); }",
  ],
  invalid: [
    reports("unset", withRow("has: () => «row !== null»"), {
      suggest: ["row !== null && row !== undefined"],
    }),
    reports("unset", "export function f(fault?: unknown) { if («fault === null») use(); }", {
      suggest: ["fault === null || fault === undefined"],
    }),
  ],
});
