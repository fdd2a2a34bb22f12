import { describe, expect, test } from "vitest";
import { applyEdits, ENGINES, linterFor } from "../../support/lint.js";

const PRELUDE = `type T = boolean | null;
declare function send(value: unknown): void;
declare const user: { on: T }, team: { on: boolean }, org: { on: T }, item: { on?: boolean };
declare const settings: { on: boolean }, text: string;
const SITE = Object.freeze({ on: true as boolean });
`;

describe.each(ENGINES)("%s engine", (engine) => {
  const verify = (body, settings = {}, preset = "recommended") =>
    linterFor({ engine, preset, settings }).verify(
      `${PRELUDE}export async function f(x: T) { ${body} }`,
    );
  const summarize = (body, ...rest) =>
    verify(body, ...rest).map(
      ({ messageId, fix }) => `${messageId}${fix ? ` => ${fix.text}` : ""}`,
    );

  test.each([
    ["return item.on || team.on;", []],
    ["return user.on || team.on;", ["merged"]],
    ["if (user.on || org.on) send(1);", ["merged", "merged"]],
    ["return item.on || SITE.on;", ["overridden"]],
    ["return item.on || settings.on;", ["overridden"]],
    ["const defaultOn = !text; return item.on || defaultOn;", ["overridden"]],
    ["const isDefault = !text; return x || isDefault;", ["merged => x === true"]],
    ["if (!user.on) throw new Error(); return { on: user.on };", ["merged => user.on !== true"]],
    ["return item.on ? item.on : team.on;", ["overridden"]],
    ["let seen = x; if (!seen) seen = true; return seen;", ["merged => seen !== true"]],
    ["if (!x) x = true; return x;", ["gap"]],
    ["if (!user.on) user.on = true;", ["gap"]],
    ["return { on: user.on ? user.on : false };", ["merged => user.on === true"]],
    ["return x ? x : false;", ["merged => x === true"]],
    ["if (x) return x; return false;", ["merged => x === true"]],
    ["if (x) send(x);", ["presence"]],
    ["if (x) { send(1); send(x); }", ["merged => x === true"]],
    ["return { ...(item.on && { on: item.on }) };", ["presence"]],
    ["return { ...(item.on && { on: item.on, text }) };", []],
  ])("claims only what the code shows: %s", (body, expected) => {
    expect(summarize(body)).toEqual(expected);
  });

  test("where it may be an override, the first suggestion keeps the behaviour", () => {
    const body = "return user.on || team.on;";
    const [{ suggestions }] = verify(body);
    const code = `${PRELUDE}export async function f(x: T) { ${body} }`;
    expect(
      suggestions.slice(0, 2).map(({ fix }) => /return (.*);/.exec(applyEdits(code, [fix]))[1]),
    ).toEqual(["user.on === true || team.on", "user.on ?? team.on"]);
  });

  test.each([
    ["/** Null until it is checked. */", "merged"],
    ["/** Whether it is non-null. */", "merged => row.on !== true"],
    ["/** @type {boolean | null} */", "merged => row.on !== true"],
  ])("a comment that gives null a meaning withholds the fix: %s", (comment, expected) => {
    expect(summarize(`return (row: {\n${comment}\non: T }) => !row.on;`)).toEqual([expected]);
  });

  test.each([
    [
      "const may = async () => { const it = await find(); return it && it.admin; }; return !(await may());",
      0,
    ],
    ["return !(await find().then((it) => it && it.admin));", 0],
    [
      "const may = async (it: { n: number } | null) => it && it.n > 1; return may(null).then((it) => !it);",
      0,
    ],
    ["return find().then((it) => it && it.admin).then((may) => !may);", 0],
    [
      "const may = async () => { const it = await find(); return it ? it.admin : null; }; return !(await may());",
      1,
    ],
    ["return !(await find().then((it) => (it ? it.admin : null)));", 1],
  ])("a null that only leaks is followed through promises: %s", (body, count) => {
    const find = "const find = async () => (text ? { admin: text > 'a' } : null);";
    expect(verify(find + body)).toHaveLength(count);
  });

  test.each([
    ["return !!parsed().on;", "proved", ["merged"]],
    ["return Boolean(text && parsed().on);", "proved", ["merged"]],
    ["return parsed().on || false;", "proved", ["merged"]],
    ["return parsed().on == null;", "proved", ["loose"]],
    ["return !parsed().on;", "proved", ["merged"]],
    ["return !parsed().on;", "types", ["merged => parsed().on !== true"]],
    ["return parsed().on == null;", "types", ["loose => ==="]],
    ["return !x;", "none", ["merged => (x ?? false)"]],
    ["return user.on == null;", "none", ["loose => user.on === null || user.on === undefined"]],
    ["return x == true;", "none", ["coerces"]],
  ])("%s under trust %s", (body, trust, expected) => {
    expect(
      summarize(`const parsed = () => JSON.parse(text) as { on: T }; ${body}`, { trust }),
    ).toEqual(expected);
  });

  test("a conversion into a nullable field has its repair", () => {
    const [{ suggestions }] = verify("user.on = Boolean(org.on); return user.on;");
    expect(suggestions.map(({ fix }) => fix.text)).toEqual(["org.on"]);
  });

  test("one place gets one report, and a test inside it keeps its own", () => {
    const body =
      "const table: Record<string, T> = {}; return () => { if (table[text] == null) table[text] = x ? null : user.on; };";
    expect(summarize(body)).toEqual(["ambiguous", "merged => x === true"]);
  });

  test("without discipline, only the claims are left", () => {
    const body = "return [x || true, !user.on, org.on == null];";
    expect(summarize(body)).toHaveLength(3);
    expect(summarize(body, { discipline: false })).toEqual(["swallowed"]);
    expect(summarize(body, {}, "bugs")).toEqual(["swallowed"]);
  });
});

test.each([
  ["const value = item[key]; if (value) copy[key] = value;", 1],
  ["if (item[key]) copy[key] = item[key];", 1],
  ["return { ...(item[key] && { [key]: item[key] }) };", 1],
  ["if (item[key]) copy[other] = item[key];", 0],
])("a flag that is copied under its computed key: %s", (body, count) => {
  const code = `export function f(item: { a?: boolean; b?: boolean }, copy: typeof item, key: "a" | "b", other: typeof key) { ${body} }`;
  expect(linterFor({ preset: "recommended" }).verify(code)).toHaveLength(count);
});
