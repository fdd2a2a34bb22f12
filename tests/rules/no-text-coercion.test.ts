import { expect, test } from "vitest";
import { linterFor } from "../support/lint.js";
import { temporaryProject, tsconfig } from "../support/project.js";
import { reports, testRule } from "../support/rule-tester.js";

const prelude = `/// <reference lib="dom" />
export declare const env: Record<string, string | undefined>, on: boolean;
declare const params: URLSearchParams, request: { query: typeof env; cookies: typeof env };
declare function useLocalStorage<Value>(key: string, first: Value): Value;\n`;
const coerced = (code, repair) => reports("test", code, { suggest: [repair] });

testRule("no-text-coercion", {
  prelude,
  valid: [
    "use(!!env.MAIL_HOST);",
    'use(env.CI === "true", !env.CI);',
    'use(env.TLS === "true"); if (!env.TLS) use("TLS is not set");',
    'localStorage.setItem("consent", String(on)); use(!localStorage.getItem("consent"));',
    'let text = ""; text = JSON.stringify(text); localStorage.setItem("a", text); use(!localStorage.getItem("a"));',
    'localStorage.setItem("seen", "true"); use(localStorage.getItem("seen") === "true", !!localStorage.getItem("seen"));',
    'use("/home?welcome=true", params.get("welcome") === "true", !!params.get("welcome"));',
    'sessionStorage.setItem("wide", String(on)); use(!!localStorage.getItem("wide"));',
    'use(env.LOUD === "true"); if (env.LOUD) use(JSON.parse(env.LOUD));',
    'useLocalStorage("name", "guest"); use(!!localStorage.getItem("name"));',
  ],
  invalid: [
    coerced(
      'useLocalStorage("a", on); const a = on ? localStorage.getItem("a") : null; use(«!!a»);',
      'a === "true"',
    ),
    coerced(
      'const read = (key: string) => env[key]; use(read("PAID") === "true", «!read("PAID")»);',
      '!read("PAID") || read("PAID") === "false"',
    ),
    coerced(
      'use(env.DEMO?.toLowerCase() === "true", «!!env.DEMO»);',
      '!!env.DEMO && env.DEMO !== "false"',
    ),
    coerced(
      'useLocalStorage("muted", false); use(«!!localStorage.getItem("muted")»);',
      'localStorage.getItem("muted") === "true"',
    ),
    coerced(
      "use(`/stock?sold=${on}`); const { sold } = request.query; use(«sold» ? 1 : 0);",
      'sold === "true"',
    ),
    coerced(
      'use(new URLSearchParams({ done: String(on) }), «!params.get("done")»);',
      'params.get("done") !== "true"',
    ),
    coerced(
      "document.cookie = `open=${on}; path=/`; use(«Boolean(request.cookies.open)»);",
      'request.cookies.open === "true"',
    ),
  ],
});

function lintWith(files, code) {
  const { root, read } = temporaryProject({
    "tsconfig.json": tsconfig(),
    "src/a.ts": `declare const env: Record<string, string>, query: typeof env;\nexport const it = ${code};`,
    ...files,
  });
  return linterFor({ engine: "native", root, preset: "recommended" })
    .verify(read("src/a.ts"), "src/a.ts")
    .map(({ message }) => /as (\S+) shows/.exec(message)[1]);
}

test.each([
  [{ ".env.example": "# Who may join\nCLOSED=false\n" }, [".env.example:2"]],
  [{ ".env.sample": '\uFEFFexport CLOSED = "true" # for now\r\n' }, [".env.sample:1"]],
  [{ ".env.template": "CLOSED=true", "src/.env.example": "CLOSED=true" }, ["src/.env.example:1"]],
  [{ ".env.example": "CLOSED=\n# CLOSED=true\nNOT_CLOSED=true\nCLOSED=true-ish" }, []],
  [{ ".env": "CLOSED=false", ".env.local": "CLOSED=false" }, []],
])("the files %j show a boolean at %j", (files, places) => {
  expect(lintWith(files, "!!env.CLOSED")).toEqual(places);
});

test("a link shows a boolean, unless it is in a test", () => {
  const link = 'export const link = "/a?open=false";';
  expect(lintWith({ "src/b.ts": link }, "!!query.open")).toEqual(["src/b.ts:1"]);
  expect(lintWith({ "src/b.test.ts": link, "tests/c.ts": link }, "!!query.open")).toEqual([]);
});
