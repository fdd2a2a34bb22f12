import { reports, testRule } from "../../support/rule-tester.js";

const PARAMETERS = "a: { on: Tri }, b: { on: boolean }, x: Tri, env: { LOUD: string }";
const inFunction = (body) => `export function f(${PARAMETERS}) { ${body} }`;
const bug = (kind, body, ...suggest) => reports(kind, inFunction(body), { suggest });
const plain = (body, fix, ...suggest) => reports("merged", inFunction(body), { fix, suggest });

testRule("no-truthiness", {
  valid: [],
  invalid: [
    bug("overridden", "const defaults = b; return «a.on || defaults.on»;", "a.on ?? defaults.on"),
    bug("overridden", "return «a.on ? a.on : b.on»;", "a.on ?? b.on"),
    bug("overridden", "const config = b; if («a.on || config.on») use();", "a.on ?? config.on"),
    bug("overridden", 'use(«x || env.LOUD === "1"»);', 'x ?? env.LOUD === "1"'),
    bug("overridden", "const getDefault = probe; use(«x || getDefault()»);", "x ?? getDefault()"),
    bug("storedAsAbsent", "a.on = «x || null»;", "x ?? null"),
    bug("storedAsAbsent", "use({ on: «x || undefined» });", "x ?? undefined"),
    bug("storedAsFalse", "const copy: typeof a = { on: «!!a.on» }; use(copy);", "a.on"),
    bug("presence", "if («x») return x; return probe();", "x !== null", "x === true"),
    bug("presence", "if («!x») return; use(String(x));", "x === null", "x !== true"),
    bug("gap", "if («!x») x = probe(); use(x);", "x === null", "x !== true"),
    bug("gap", "if («!a.on») { a.on = true; }", "a.on === null", "a.on !== true"),
    bug("gap", "«x ||= probe()»;", "x ??= probe()"),
    bug("gap", "x = «x || probe()»;", "x ?? probe()"),
    bug("swallowed", "x ||= true; const yes: true = x; use(yes);"),
    bug("absentIsOn", "use(a.on ?? true); if («!a.on») use();", "a.on === false", "a.on !== true"),

    plain("if («x» || b.on) use();", "x === true", "x !== false"),
    plain("const only: true | null = «x» || null; use(only);", "x === true", "x !== false"),
    plain("b.on = «!!a.on»;", "a.on === true", "a.on !== false"),
    plain("if («!x») x = true; else x = false;", "x !== true", "x === false", "x === null"),
    plain(
      "if («!a.on») { use(); a.on = true; }",
      "a.on !== true",
      "a.on === false",
      "a.on === null",
    ),
    plain("return «!!x» === b.on;", "(x === true)", "(x !== false)"),
  ],
});
