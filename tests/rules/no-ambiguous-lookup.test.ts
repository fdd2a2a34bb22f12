import { reports, testRule } from "../support/rule-tester.js";

const using = (table, body) => `export function f(cache: ${table}, key: string) { ${body} }`;
const NULLS = "Map<string, string | null>";
const RECORD = "Record<string, string | null>";
const ambiguous = (table, body, ...suggest) =>
  reports("ambiguous", using(table, body), { suggest });

testRule("no-ambiguous-lookup", {
  valid: [
    using(NULLS, "return cache.has(key) && cache.get(key) == null;"),
    using(RECORD, "for (const name in cache) use(cache[name] == null);"),
    using(RECORD, "return Object.keys(cache).filter((name) => cache[name] != null);"),
    using("Map<string, number>", "if (!cache.get(key)) cache.set(key, Date.now());"),
    using(NULLS, "if (cache.get(key) === undefined) cache.set(key, find());"),
    using(NULLS, "return cache.get(key) ?? null;"),
    using(
      "Map<string, object | string | null>",
      'const hit = cache.get(key); return hit !== null && typeof hit === "object";',
    ),
    using(NULLS, 'if (!cache.get(key)) cache.set("other", find());'),
    using(NULLS, "let hit = cache.get(key); hit = find(); return hit == null;"),
    using("Map<string, object>", "if (!cache.get(key)) cache.set(key, {});"),
    using("Map<string, boolean>", "if (cache.get(key)) return; cache.set(key, true);"),
    using("Record<string, number>", "if (!cache[key]) { cache[key] = 0; } cache[key] ||= 0;"),
    using("Record<string, any>", "cache[key] ??= find();"),
    using("{ get(key: string): string | null }", "return cache.get(key) == null;"),
    using("{ name?: string | null }", "return cache.name == null;"),
    using("(string | null)[]", "return cache[0] == null;"),
  ],
  invalid: [
    ambiguous(
      RECORD,
      "if («cache.name != null») return; cache.name satisfies null;",
      "cache.name !== undefined",
    ),
    ambiguous(
      `Readonly${NULLS}`,
      "return «cache.get(key) == null»;",
      "cache.get(key) === undefined",
      "!cache.has(key)",
    ),
    ambiguous(
      NULLS,
      "return «(cache.get(key) ?? null) !== null»;",
      "cache.get(key) !== undefined",
      "cache.has(key)",
    ),
    ambiguous(
      NULLS,
      "const hit = cache.get(key); return «hit === null || hit === undefined»;",
      "hit === undefined",
      "!cache.has(key)",
    ),
    ambiguous(
      NULLS,
      "let hit = cache.get(key); if («!hit») cache.set(key, (hit = find())); return hit;",
      "hit === undefined",
    ),
    ambiguous(
      "Map<string, boolean>",
      "const hit = cache.get(key); if («hit») return hit; cache.set(key, probe()); return false;",
      "hit !== undefined",
    ),
    ambiguous(
      "Map<string, number>",
      "if («!cache.get(key)») cache.set(key, Math.abs(1));",
      "cache.get(key) === undefined",
      "!cache.has(key)",
    ),
    ambiguous(
      "Map<string, string | undefined>",
      "if («cache.get(key) === undefined») cache.set(key, find()?.trim());",
      "!cache.has(key)",
    ),
    ambiguous(
      NULLS,
      "const hit = «cache.get(key) ?? find()»; cache.set(key, hit);",
      "cache.has(key) ? cache.get(key)! : find()",
    ),
    ambiguous(
      "Map<string, boolean>",
      "if (cache.get(key)) return true; cache.set(key, probe()); return false;",
    ),
    reports(
      "ambiguous",
      "export function f<V>(all: Map<1, V>, make: () => V): V { const hit = all.get(1); if («hit !== undefined) return hit»; const made = make(); all.set(1, made); return made; }",
      { suggest: ["all.has(1)) return hit!"] },
    ),
    ambiguous(
      RECORD,
      "return «cache.name == null»;",
      "cache.name === undefined",
      '!Object.hasOwn(cache, "name")',
    ),
    ambiguous(
      RECORD,
      "«cache[key] ??= find();»",
      "if (cache[key] === undefined) cache[key] = find();",
      "if (!Object.hasOwn(cache, key)) cache[key] = find();",
    ),
  ],
});
