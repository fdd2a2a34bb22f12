import { describe, expect, test } from "vitest";
import { ENGINES, linterFor } from "../support/lint.js";
import { reports, testRule } from "../support/rule-tester.js";

const PARAMETERS = `x: Tri, on: boolean, raw: any, data: Record<string, unknown>,
  to: { on?: boolean; title?: string }, from: { on?: boolean; title?: string }`;
const inFunction = (body) => `export function f(${PARAMETERS}) { ${body} }`;
const bug = (kind, body, ...suggest) => reports(kind, inFunction(body), { suggest });
const GIVEN = (it) => [`${it} !== undefined`, `${it} === true`];

testRule("no-lost-false", {
  valid: [
    "if (x) use(); use(from.title || true, on || probe());",
    "let seen = on; seen ||= true; use(seen);",
    'use({ ...(from.on && { log: "all" }), ...(from.on ? { trace: true } : {}) });',
    "use({ ...(on && { on }) });",
    "const event = { defaultPrevented: on }; use(from.on || event.defaultPrevented);",
    "to.on = from.on || to.on;",
    "const failed = { on, x }; failed.on = from.on || failed.on; to.title = from.title || to.title;",
    "if (raw.title) to.title = raw.title; if (raw.on) data.on = raw.on;",
    "if (raw.on) { to.on = raw.on; use(); }",
    "if (x === true) return 1; if (!x) return 0;",
    "if (x === true) return 1; if (!x) return 0; throw new Error();",
    "const job = { x }; if (!job.x) return 0; use(job); if (!job.x) return 1;",
    "if (!x) return 0; use(x !== null && on);",
    "if (x === null) return 2; if (!x) return 0; return 1;",
  ].map(inFunction),
  invalid: [
    bug("swallowed", "use(«on || true»);", "on ?? true"),
    bug("swallowed", "use(«raw.ssl || true»);", "raw.ssl ?? true"),
    bug("swallowed", "use(«from.on || true»);", "from.on ?? true"),
    bug(
      "overridden",
      "const override = from; use(«override.on || to.on»);",
      "override.on ?? to.on",
    ),
    bug(
      "overridden",
      "const [open, _open] = [from.on, on]; use(«open || _open»);",
      "open ?? _open",
    ),
    bug("swallowed", "use(«Boolean(from.on) || true»);", "from.on ?? true"),
    bug("swallowed", "use(«!!from.on || true»);", "from.on ?? true"),
    bug("swallowed", 'use(«from.title === "true" || true»);', 'from.title !== "false"'),
    bug("swallowed", 'use(from.title === "a" || true);'),
    bug(
      "overridden",
      "use({ title: from.title || to.title, on: «from.on || to.on» });",
      "from.on ?? to.on",
    ),
    bug("unreachable", "if («!x») return 0; if (x) return 1; return 2;", "x === false"),
    bug("gap", "«x ||= probe()»;", "x ??= probe()"),
    bug("storedAsAbsent", "use({ on: «x || undefined» });", "x ?? undefined"),
    bug("presence", "use({ ...(«from.on» ? { is_on: from.on } : {}) });", ...GIVEN("from.on")),
    bug("presence", "use({ ...(«from.on» && { is_on: from.on }) });", ...GIVEN("from.on")),
    bug(
      "overridden",
      "to.title = from.title ?? to.title; to.on = «from.on || to.on»;",
      "from.on ?? to.on",
    ),
    bug("presence", "if («raw.on») to.on = raw.on;", "raw.on !== null && raw.on !== undefined"),
    bug(
      "presence",
      "if («data.on») to.on = data.on as boolean;",
      "data.on !== null && data.on !== undefined",
    ),
    bug("unreachable", "if (x === true) return 1; if («!x») return 0; return 2;", "x === false"),
    bug("unreachable", "return x ? 1 : «!x» ? 0 : 2;", "x === false"),
    bug("unreachable", "if («!x») return 0; if (x === null) return 2; return 1;", "x === false"),
  ],
});

describe.each(ENGINES)("on the %s engine", (engine) => {
  const lint = (body, rules) =>
    linterFor({ engine, preset: "recommended", rules }).verify(inFunction(body));

  test("a place gets one report, which is no-truthiness's where this rule is off", () => {
    const listRules = (rules) => lint("use(x || true);", rules).map(({ ruleId }) => ruleId);
    expect(listRules()).toEqual(["tristate/no-lost-false"]);
    expect(listRules({ "tristate/no-lost-false": "off" })).toEqual(["tristate/no-truthiness"]);
  });

  test("a flag that can only be switched on has no safe fix, and its last suggestion copies it", () => {
    const [{ ruleId, fix, suggestions }] = lint("const query = { x: on }; if (x) query.x = true;");
    expect([ruleId, fix]).toEqual(["tristate/no-truthiness", undefined]);
    expect(suggestions.at(-1).fix.text).toBe("x !== null) query.x = x");
  });
});
