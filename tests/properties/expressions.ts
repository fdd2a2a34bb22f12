import fc from "fast-check";
import { anyOf, layOut, layout, pick } from "./templates.js";

// `T` is the type under test. Parentheses are left to chance: any reading that compiles will do.

export const PRELUDE = `
import { firstOf, query, Store, stored } from "./values";
declare function out(...values: unknown[]): void;
declare function need<Value>(value: NoInfer<Value>): void;
declare function pass<Value>(value: Value): Value;
declare function must(test: unknown): asserts test;
declare function Panel(props: { children?: unknown }): JSX.Element;
type Checked = boolean & { brand: "checked" };
type Result = { ok: true; data: string } | { ok: false; error: string } | { ok: null };
type Reply = { ok: true; data: string } | { ok: false | null; data: null };
type Login = { ok: true; data: string } | { ok: false | null };
type Args = [sized: boolean, size: number] | [sized: null | undefined, size: undefined];
function hold<Value>(value: Value): [() => Value, (next: Value) => void] {
  return [() => value, (next) => { value = next; }];
}
function vote(on: boolean, off: unknown) { return on ? true : off ? false : null; }
class Holder<Value> {
  constructor(public field: Value) {}
  get getter(): Value { out("get"); return this.field; }
}
`;

const BOOLEANS = [true, false];
const TYPES = [
  { text: "boolean | null", states: [...BOOLEANS, null] },
  { text: "boolean | null", states: [...BOOLEANS, null] },
  { text: "boolean | null | undefined", states: [...BOOLEANS, null, undefined] },
  { text: "boolean | undefined", states: [...BOOLEANS, undefined] },
  { text: "Checked | null", states: [...BOOLEANS, null] },
  { text: "V", states: [...BOOLEANS, null] },
  { text: 'boolean | "mixed" | null', states: [...BOOLEANS, "mixed", null] },
];

const reference = pick(
  ...["a", "a", "b", "t", "row.p", "maybe?.p", "holder.field", "holder.getter", "result.ok"],
  ...["table.k", "table[·key]", "list[0]", "list[9]", "first", "alias", "leaked", "ok"],
  ...[
    "pair",
    "filled.p",
    "look.p",
    "bit",
    "loaded.p",
    "active",
    "login?.ok",
    "spare.p",
    "copied.p",
  ],
);
const operand = fc.oneof(
  { weight: 3, arbitrary: reference },
  pick(
    ...["pass(·a)", "list.shift()", "(a ·?? ·b)", "(maybe?.p ?? a)", "(out(0), ·a)", "(t = ·b)"],
    ...["(t = maybe?.p ?? a)", "(on ? a : b)", "(raw as T)", "parsed", "await ·a", "(a)", "(·b·)"],
    ...[
      "maybe?.read()",
      "maybe?.p",
      "rows[9]?.p",
      "(a satisfies T)",
      "({ p: a }).p",
      "[a, b][1]",
      "late",
    ],
  ),
  // These really hold `undefined`, 0 or 1, whatever their types say.
  pick(
    ...[
      "get()",
      "hold(table[key])[0]()",
      "hold(parsed)[0]()",
      "picked.pop()",
      "nested.inner.p",
      "twin.p",
    ],
    ...[
      "firstOf<T>([])",
      "firstOf([parsed])",
      "stored(on).p",
      "new Store().load({}, key).p",
      "cells.get(1)",
    ],
    ...[
      "new Holder(table[key]).field",
      "[parsed].map((it) => ({ it }))[0].it",
      "Object.values({ parsed })[0]",
    ],
    ...[
      "(await Promise.all([parsed, table[key]]))[on ? 0 : 1]",
      "await new Promise<T>((done) => done(parsed))",
    ],
    ...[
      "[0].reduce<T>(() => parsed, a)",
      "assigned.p",
      "((it: T) => it)(parsed)",
      "echo(table[key])",
      "vote(on, b)",
    ],
  ),
);

const nullish = pick("null", "null", "undefined", "void 0");
const loose = pick("==", "!=");
const comparison = anyOf(
  [
    "$operand ·$loose ·$nullish",
    "$operand$loose$nullish",
    "$nullish $loose ·$operand",
    "$operand $loose ·$boolean",
    "$operand $loose $operand",
  ],
  { operand, loose, nullish, boolean: pick("true", "false", "on") },
);

const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3, depthSize: "small" },
    fc.oneof(operand, operand, comparison, pick("on")),
    anyOf(
      [
        ...["!·$e", "!$e", "!·!$e", "!($e)", "Boolean(·$e·)", "($e)", "$e ·&& ·$e", "$e && $e"],
        ...["$e || $e", "($e ·|| $e)", "$e ? $e : $e", "($e) ?? $e", "($e) === on", "on !== !$e"],
        ...["typeof!$e", "-Number(!$e) + 1", "(!$e).toString()", "`${$e}`", "void $e", "pass($e)"],
        ...["(!$e as boolean)", "(out(1), $e)", "(t &&= b)", "(t ||= ·b)", "!$e satisfies boolean"],
      ],
      { e: tie("expression") },
    ),
  ),
}));

/** A test of a reference, and then code that may count on how it narrowed. */
const narrowing = fc
  .tuple(
    reference,
    pick(
      "@",
      "!@",
      "!!@",
      "Boolean(@)",
      "@ != null",
      "@ == null",
      "@ == true",
      "@ == on",
      "@ && on",
      "(@ ?? b)",
    ),
    fc.array(
      pick(
        ...["need<true>(@)", "need<boolean>(@)", "need<false | null | undefined>(@)", "out(@)"],
        ...[
          "out(@ === false)",
          "out(@ ?? 1)",
          "out(maybe.p)",
          "out(result.data)",
          "out(data.length)",
        ],
        ...[
          "need<null | undefined>(@)",
          "need<T>(@)",
          "if (@) out(5)",
          "out(@ === true)",
          "out(!@)",
          "out({ copy: @ })",
          "out(login.data)",
          "@ = b",
          "out(2)",
          "out(3)",
        ],
      ),
      { minLength: 2, maxLength: 2 },
    ),
    pick(
      "if (?) { 1¶ } else { 2¶ }",
      "if (?) return out(4)¶ 2¶",
      "? && 1¶",
      "out(? ? 1 : 2)¶",
      "if (?) 1¶",
      "if (?) 1¶ 2¶",
      "? && (@ = true)¶ 2¶",
      "{ const is = ?¶ if (is) 1¶ else 2¶ }",
    ),
  )
  .map(([name, test, [one, two], shape]) =>
    shape
      .replace(
        /\?|[12]/g,
        (hole, at) => ({ 1: one, 2: two })[hole] ?? (at === shape.indexOf("?") ? test : hole),
      )
      .replaceAll("@", name),
  );

const statement = fc.oneof(
  { weight: 1, arbitrary: narrowing },
  {
    weight: 3,
    arbitrary: anyOf(
      [
        ...["out($e)¶", "if (·$e·) out(5)¶ else out(6)¶", "if (on) $e && out(7)¶", "$e && out(8)¶"],
        ...[
          "$e || out(9)¶",
          "out(14)¶!(a ?? b) && out(15)¶",
          "if (on) !(b ?? a) && out(16)¶",
          "$e¶",
          "while ($e) { out(10)¶ break¶ }",
          "for (; $e; ) break¶",
        ],
        ...[
          "do out(11)¶ while (n++ < 1 && ($e))¶",
          "{ const v = $e¶ out(v)¶ }",
          "if (on) return·$e¶",
        ],
        ...["{ let v = $e¶ v = on¶ out(v)¶ }", "t ·&&= ·b¶", "if (on) t ||= b¶ else out(12)¶"],
        ...["holder.field &&= b¶ out(holder.field)¶", "must($e)¶", "out((() => $e)())¶", "n++¶"],
        ...[
          "out(list.$method((item) => ·item))¶",
          "out(list.$method(item => $e))¶",
          "out({ ...($e && { n }) })¶",
        ],
        ...["out(rows.$method(function (it) { return it.p¶ }))¶", "out(list.$method(Boolean))¶"],
        ...["list.filter((item) => Boolean(item)).push(a)¶", "list.filter(item => item).push(a)¶"],
        ...[
          "out(<p>{$e && <b />}</p>)¶",
          "out(<p title={$e && 1} />)¶",
          "out(<Panel>{$e && 1}</Panel>)¶",
        ],
        ...["switch (on) { case !$e: out(13)¶ }", "need<T | boolean>($e)¶", "[n].forEach(out)¶"],
        ...["for (const each of picked) out($each)¶", "picked.forEach((each) => out($each))¶"],
        ...["{ const made = { v: $e || undefined }¶ made.v = false¶ out(made)¶ }"],
        ...["{ let v = vote(on, b) || null¶ v = false¶ out(v)¶ }", "t ||= true¶ need<true>(t)¶"],
        ...[
          "{ const g: (...args: Args) => unknown = (sized, size) => ($sized ? size.toFixed() : 0)¶ out(g(true, 1), g(null, undefined))¶ }",
        ],
      ],
      {
        e: expression,
        each: pick("each == null", "!each", "each ? 1 : 0"),
        sized: pick("sized", "sized != null", "!!sized"),
        method: pick("filter", "some", "every", "find", "findIndex"),
      },
    ),
  },
);

// Each comes after those that it uses.
const LOCALS = {
  t: "let t = pass<T>(b)",
  n: "let n = 0",
  late: "let late!: T",
  key: 'const key = on ? "k" : "absent"',
  raw: "const raw: unknown = on ? a : 1",
  row: "const row: { p: T } = { p: a }",
  rows: "const rows = [row]",
  spare: "const spare = rows[on ? 0 : 1] ?? { p: b ? 1 : undefined }",
  copied: "const copied = { ...rows[on ? 0 : 1] }",
  holder: "const holder = new Holder<T>(a)",
  list: "const list: T[] = [a, b]",
  first: "const [, , first] = list",
  maybe:
    "const maybe = pass<{ p: T; read(): T } | undefined>(on ? { p: a, read: () => pass(b) } : undefined)",
  table: "const table: Record<string, T> = { k: b }",
  parsed: 'const parsed: T = JSON.parse(on ? "1" : "null")',
  alias: "const alias = maybe?.p",
  leaked: "const leaked = maybe && maybe.p === b",
  pair: "const [pair] = [table[key], 0]",
  get: "const [get, set] = hold<T>(a); set(on ? parsed : table[key])",
  picked: "const picked: T[] = []; picked.push(table[key], parsed)",
  cells: "const cells = new Map<1, T>(); cells.set(1, parsed)",
  filled: "const filled = new Holder({ p: a }).field; filled.p = table[key]",
  twin: "const twin: { p: T } = { p: a }; { const same = twin; same.p = parsed }",
  nested: "const nested = { inner: { p: on ? parsed : table[key] } }",
  look: "const look = { ...row, ...pass<{ p?: T }>(on ? { p: undefined } : {}) }",
  assigned: "const assigned = { p: a }; Object.assign(assigned, { p: 1 })",
  bit: "const [{ bit }] = query<{ bit: T }>(on ? '[{\"bit\":1}]' : '[{\"bit\":0}]')",
  loaded: "const loaded = new Store(); loaded.load({ k: true }, key)",
  echo: "const echo = (it: T) => it",
  login: 'const login = pass<Login | undefined>(on ? { ok: b === true, data: "" } : undefined)',
  active: "const active = login?.ok",
  "ok|data":
    'const { ok, data } = pass<Reply>(on ? { ok: true, data: "" } : { ok: null, data: null })',
};

/** Finds the forms through which a value can get round its type. */
export const BREAKS_A_TYPE =
  /JSON|Object\.|Store|\b(?:as|late|raw|rows|list|table|look|stored|query)\b/;

function withLocals(body) {
  return Object.entries(LOCALS).reduceRight(
    (code, [name, line]) =>
      new RegExp(`(?<![.\\w])(?:${name})\\b`).test(code) ? `${line};\n${code}` : code,
    /\b(?:t|list)\b/.test(body) ? `${body};\nout(t, list);` : body,
  );
}

export const expressionProgram = fc
  .record({
    type: pick(...TYPES),
    body: fc.array(statement, { minLength: 1, maxLength: 3 }),
    exported: pick(
      "@ || false",
      "Boolean(@)",
      "!!@",
      "!@",
      "@ == null",
      "@ != null",
      "@ == true",
      "{ const is = Boolean(@); return is }",
    ),
    use: pick(
      ".includes(false)",
      ".includes(null)",
      ".map((it): boolean => it)",
      ".map((it): true => it)",
    ),
    hasExport: fc.nat(3).map((it) => it === 0),
    layout,
  })
  .map(({ type, body, exported, use, hasExport, layout }) => ({
    // A second file, which counts on what an export does or does not narrow.
    writeUser: (name) =>
      hasExport
        ? `import { ${name}Is } from "./view"; [true, false, null].filter(${name}Is)${use};`
        : "",
    write: (name) =>
      `export async function ${name}<V extends boolean | null>(a: T, b: T, on: boolean, result: Result) {
${withLocals(layOut(body.join(""), layout, name))}
}
${hasExport ? `export const ${name}Is = (v: boolean | null) => ${exported.replace("@", "v")};` : ""}`.replace(
        /\bT\b/g,
        type.text,
      ),
    async drive(fn, observe, _out, extraStates = []) {
      const states = [...type.states, ...extraStates];
      for (const a of states) {
        for (const b of states) {
          for (const on of BOOLEANS) {
            const result = { ok: b === true || (b === false ? false : null), data: "data" };
            await observe(() => fn(a, b, on, result));
          }
        }
      }
    },
    toString() {
      return this.write("f");
    },
  }));
