import { describe, expect, test } from "vitest";
import { compileErrors } from "../support/compile.js";
import { ENGINES, linterFor } from "../support/lint.js";

const PRELUDE = `import { firstOf, query, stored, Stateful, withVote } from "./values";
interface Row { on: Tri }
declare const table: Record<string, Tri>, words: Record<string, string>, rows: Row[], raw: any;
declare function load(): Promise<Row[]>;
declare function useState<State>(first: State): [State, (next: State) => void];
declare function useMemo<Value>(make: () => Value): Value;
declare class Model { assign(part: Partial<this>): void }
declare function deferred<Value>(first: Value): { promise: Promise<Value>; resolve: (it: Value) => void };
declare function listen(handler: (row: Row) => void): void;
`;

// `@` is the value. A proved one gets both short forms, and a missing one still gets `=== true`.
const CASES = {
  proved: [
    "[row, null].filter((it): it is Row => it !== null).forEach(({ on }) => use(@on))",
    "function g(it: Row | Error) { if (it instanceof Error) return; const { on } = it; use(@on) }",
    "class It { on: Tri = null } function g(it: object) { if (it instanceof It) { const { on } = it; use(@on) } }",
    "function g(mixed: { on: Tri; other: any }[]) { const all: Row[] = mixed; all.forEach(({ on }) => use(@on)) }",
    "const [on, set] = useState<Tri>(null); rows.map((it) => it.on).forEach(set); use(@on)",
    "Array.from([row.on], (on: Tri) => use(@on))",
    "for (const on of Array.from({ length: 2 }, () => row.on)) use(@on)",
    "function pick(key: 1 | 2): Tri { switch (key) { case 1: return true; case 2: return null; } } const on = pick(1); use(@on)",
    "function pick(key: 1 | 2): Tri { switch (key) { case 1: return true; default: return null; } } const on = pick(rows.length as 1); use(@on)",
    "use(@row.on)",
    "for (const it of rows) use(@it.on)",
    "rows.filter((it) => it.on === null).forEach(({ on }) => use(@on))",
    "(await load()).map((it) => use(@it.on))",
    "const [on, set] = useState<Tri>(null); set(probe()); use(@on)",
    "const on = useMemo(() => row.on); use(@on)",
    "const both = { on: row.on, other: raw }; use(@both.on)",
    "const [, on] = [raw, row.on] as const; use(@on)",
    "const list: Tri[] = []; list.push(row.on); for (const on of list) use(@on)",
    "const on = (raw as Row[]).length > 0 ? [raw as Row].some(probe) : null; use(@on)",
    "listen((it) => use(@it.on))",
    "const { on } = rows[0] ?? { on: null }; use(@on)",
    "const { on } = { ...row }; use(@on)",
    "const next = { ...row, [rows.join()]: probe() }; const { on } = next; use(@on)",
    "function get(): Tri; function get(): Tri { return null; } const on = get(); use(@on)",
    "let on: Tri = row.on; while (probe()) { const copy: Tri = on; on = copy; } use(@on)",
  ],
  missing: [
    "const all: ((on: Tri) => void)[] = [(on) => use(@on)]; for (const it of all) it(rows[0]?.on)",
    "const all: ((on: Tri) => void)[] = [(on) => use(@on)]; for (const it of all) it(part.on!)",
    "class It { state: { step: 1; on: Tri } | { step: 2 } = { step: 2 }; reset() { this.state = { step: 2 }; } put() { if (this.state.step !== 1) return; this.reset(); const { on } = this.state; use(@on); } }",
    "const { on } = { ...row, ...table }; use(@on)",
    "const [on, set] = useState<Tri>(null); void Promise.resolve(table.a).then(set); use(@on)",
    "const { promise, resolve: done } = deferred<Tri>(null); done(table.a); const on = await promise; use(@on)",
    "withVote(table, (on) => use(@on))",
    "function show(on: Tri) { use(@on); } withVote(table, show)",
    "class It extends Stateful<Row> { state: Row = { on: null }; put() { this.clear(); const { on } = this.state; use(@on); } }",
    "class It extends Model { on: Tri = null; } const it = new It(); it.assign({ on: undefined }); const { on } = it; use(@on)",
    "class It extends Model { on: Tri = null; put() { this.assign({}); const on = this.on; use(@on); } }",
    "Array.from({ length: 2 }, (on: Tri) => use(@on))",
    "const size = { length: 2 }, show = (on: Tri) => use(@on); Array.from(size, show)",
    "const size = { length: 2 }; for (const on of Array.from<Tri>(size)) use(@on)",
    "function pick(key: 1 | 2): Tri { switch (key) { case 1: return true; case 2: return null; } } const on = pick(rows.length as 1); use(@on)",
    "const pick = (): Tri => { try { switch (table.a) { case true: case false: return true; case null: return null; } } finally { use(); } }; const on = pick(); use(@on)",
    "const [on] = useState(table.a); use(@on)",
    "const [on, set] = useState<Tri>(null); set(table.a); use(@on)",
    "const on = firstOf([row.on]); use(@on)",
    "class It { on: Tri = null; load() { this.on = table.a; } } const { on } = new It(); use(@on)",
    "const list: Tri[] = []; const add = (to: Tri[]) => to.push(table.a); add(list); for (const on of list) use(@on)",
    "for (const on of Object.values(part)) use(@on)",
    "const list = [row.on]; delete list[0]; for (const on of list) use(@on)",
    "const list: Tri[] = []; list[rows.length] = row.on; for (const on of list) use(@on)",
    "const clear = (it: { on?: Tri }) => { it.on = undefined; }; clear(row); const on = row.on; use(@on)",
    "const { on } = { ...row, ...part }; use(@on)",
    "const { on } = rows[0] ?? {}; use(@on)",
    "function at<Value>(list: Value[], visit: (it: Value) => void) { visit(list[1]); } at([row.on], (on) => use(@on))",
    "const entries: Record<string, Tri> = { ...part }; for (const on of Object.values(entries)) use(@on)",
    "const next = { ...row, [rows.join()]: undefined }; const { on } = next; use(@on)",
    "function get(): Tri; function get(other?: Tri) { return other; } const on = get(); use(@on)",
    "const few: Record<'on', Tri> = table; const { on } = few; use(@on)",
    "class It { get on(): Tri { return null; } } const { on } = structuredClone(new It()); use(@on)",
    "const pairs: [Tri][] = []; const [on] = pairs[0] || []; use(@on)",
    "const copy = { ...rows[0], seen: true }; const { on } = copy; use(@on)",
    "const all = { show: ({ on }: Row) => use(@on) }; all.show.call(all, { ...rows[0] })",
    "const all = { show: ({ on }: Row) => use(@on) }; all.show.call(all, rows[0] ?? {})",
    "for (const on of new Array<Tri>(3)) use(@on)",
    "const all = { show: (on: Tri) => use(@on) }; all.show.call(all, table['a'])",
    "const show = (on: Tri) => use(@on); show(table.a)",
    "let on: Tri = row.on; [on] = [table.a]; use(@on)",
  ],
  unproved: [
    "const isRow = (it: object): it is Row => 'id' in it; for (const it of [part]) if (isRow(it)) { const { on } = it; use(@on) }",
    "const isRow = (it: any): it is Row => 'id' in it; function g(loose: any) { if (isRow(loose)) { const { on } = loose; use(@on) } }",
    "const isRow = (it: any): it is Row => 'id' in it; [part].filter(isRow).forEach(({ on }) => use(@on))",
    "const isRow = (it: any): it is Row => 'id' in it; function g(all: any[]) { if (all.every(isRow)) all.forEach(({ on }) => use(@on)) }",
    "const all: ((it: Row) => void)[] = []; all.push(({ on }) => use(@on)); for (const it of query<Row>('')) for (const show of all) show(it)",
    "const isRow = (it: object): it is Row => 'id' in it; if (isRow(part)) { const { on } = part; use(@on) }",
    "class It { isRow(): this is Row { return 'on' in this; } put() { if (!this.isRow()) return; const { on } = this; use(@on); } }",
    "function check(it: object): asserts it is Row {} check(part); const { on } = part; use(@on)",
    "const isRow = (it: Partial<Row>): it is Row => 'id' in it; [part].filter(isRow).forEach(({ on }) => use(@on))",
    "const isRow = (it: Partial<Row>): it is Row => 'id' in it, all = [part]; if (all.every(isRow)) all.forEach(({ on }) => use(@on))",
    "async function get(): Promise<Tri> { return Promise.resolve(raw); } const on = await get(); use(@on)",
    "const get = (body: { json(): Promise<any> }): Promise<Tri> => body.json(); async function g(body: { json(): Promise<any> }) { const on = await get(body); use(@on) }",
    "async function g(body: Promise<any> | null) { const held: Promise<Tri> | null = body; const on = await held; use(@on) }",
    "async function g(body: Promise<{ on: any }>) { const held: Promise<Row> = body; const { on } = await held; use(@on) }",
    "function g(loose: { on: any }[]) { const all: Row[] = loose; all.forEach(({ on }) => use(@on)) }",
    "async function g(loose: Promise<{ all: Map<1, { on: any }> }>) { const held: Promise<{ all: Map<1, Row> }> = loose; (await held).all.forEach(({ on }) => use(@on)) }",
    "const [on, set] = useState<Tri>(null); void Promise.resolve(raw).then(set); use(@on)",
    "let on: Tri = row.on; const set = (next: Tri) => { on = next; }; await Promise.resolve(raw).then(set); use(@on)",
    "const on = await new Promise<Tri>((done) => Promise.resolve(raw).then(done)); use(@on)",
    "const { on } = { ...row, ...words }; use(@on)",
    "const { on } = { ...row, ...(probe() ? words : null) }; use(@on)",
    "const { on } = Object.assign({}, row, words); use(@on)",
    "const all = { show: ({ on }: Row) => use(@on) }; all.show.call(all, { ...row, ...words })",
    "function show<Extra extends object>(extra: Extra) { const { on } = { ...row, ...extra }; use(@on); }",
    "const { on } = new Proxy(row, { get: () => 1 }); use(@on)",
    "for (const { on } of query<Row>('')) use(@on)",
    "const show = (it: Row) => use(@it.on); (raw as Row[]).forEach(show)",
    "function each(visit: (it: Row) => void) { visit(JSON.parse('')); } each((it) => use(@it.on))",
    "const show = useMemo(() => (on: Tri) => use(@on)); show(raw())",
    "const on = stored(true).p; use(@on)",
    "const it = rows[0] ?? { on: 1 }; use(@it.on)",
    "const next = { ...row, [rows.join()]: 'yes' }; use(@next.on)",
    "const all = { show: ({ on }: Row) => use(@on) }; all.show.call(all, { ...row, [rows.join()]: 1 })",
    "const all = { show: (on: Tri) => use(@on) }; Object.values(all).map((it) => it(JSON.parse('').on))",
    "for (const key of Object.keys(row) as 'on'[]) { const on = row[key]; use(@on) }",
    "JSON.parse('', (key, on: Tri) => use(@on))",
    "const revive = (key: string, on: Tri) => use(@on); use(JSON.stringify(row, revive))",
    "class Base { load() { Object.assign(this, { on: 1 }); } } class It extends Base { on: Tri = null; } const { on } = new It(); use(@on)",
    "const all = { show: ({ on }: Row) => use(@on) }; all.show.call(all, rows[0] ?? { on: 1 })",
    "const list: Tri[] = raw as any[]; list.forEach((on) => use(@on))",
    "const get = (): Promise<Row> => Promise.resolve<any>(1); const { on } = await get(); use(@on)",
    "Object.assign(row, { on: 1 }); use(@row.on)",
    "(row as any).on = 1; use(@row.on)",
    "const list: Tri[] = []; const wide: unknown[] = list; wide.push(1); for (const on of list) use(@on)",
    "const on = await new Promise<Tri>((done) => done(raw)); use(@on)",
    "function* g(): Generator<1, void, Tri> { const on = yield 1; use(@on) }",
  ],
};

const FIXED = {
  proved: ["@ === true ? 1 : 0", "@ === null"],
  missing: ["@ === true ? 1 : 0", "@ === null || @ === undefined"],
  unproved: ["@ ? 1 : 0", /=== undefined|\?\? null/],
};

describe.each(ENGINES)("on the %s engine", (engine) => {
  const linter = linterFor({ engine, preset: "strict" });

  describe.each(Object.keys(CASES))("a value that is %s", (verdict) => {
    test.each(CASES[verdict])("%s", (body) => {
      const [, value] = /@([\w.]+)/.exec(body);
      ["@ ? 1 : 0", "@ == null"].forEach((form, index) => {
        const code = `${PRELUDE}export async function f(row: Row, part: Partial<Row>) { ${body.replace(/@[\w.]+/, form.replace("@", value))} }`;
        const expected = FIXED[verdict][index];
        const { output } = linter.fix(code);
        expect(output).toMatch(
          typeof expected === "string" ? `use(${expected.replaceAll("@", value)})` : expected,
        );
        expect([code, output].flatMap((it) => compileErrors(it))).toEqual([]);
      });
    });
  });

  test.each([
    ["proved", "<View on={row.on} />"],
    ["proved", "<View on other={raw} />"],
    ["proved", "<View {...row}>text</View>"],
    ["missing", "<View on={rows[0]?.on} />"],
    ["missing", "<View {...row} {...part} />"],
    ["missing", "<View on={table.a}></View>"],
    ["unproved", "<View on={raw.on} />"],
    ["unproved", "query<Row>('').map((it) => <View {...it} />)"],
    ["unproved", "<Wrap>{raw.on}</Wrap>"],
  ])("a component's value is %s beside %s", (verdict, tag) => {
    const component = tag.startsWith("<Wrap")
      ? "function Wrap({ children: on }: { children: Tri })"
      : "function View({ on }: Row & { other?: unknown; children?: string })";
    ["on ? 1 : 0", "on == null"].forEach((form, index) => {
      const code = `${PRELUDE}${component} { use(${form}); return null; }
        export const f = (row: Row, part: Partial<Row>) => ${tag};`;
      const expected = FIXED[verdict][index];
      expect(linter.fix(code, "view.tsx").output).toMatch(
        typeof expected === "string" ? `use(${expected.replaceAll("@", "on")})` : expected,
      );
    });
  });

  test.each([
    [
      "const on: Tri = raw; if (!on) return; const yes: true = on;",
      "the narrowing of an unproved value",
    ],
    [
      "const on: Tri = raw; if (on) return; use(on === true as boolean);",
      "what is left of an unproved value",
    ],
    ["const job: Row | undefined = raw; if (job?.on) use(job.on.valueOf);", "an unproved owner"],
    ["const run: (() => Tri) | undefined = raw; if (run?.()) use(run.name);", "a callee"],
    [
      "const on = login?.on; const same = on; if (same) use(login.user);",
      "an alias of a discriminant",
    ],
    [
      "const vote = () => (probe() ? true : probe() ? false : null); let it = vote() || 1; it = false;",
      "a literal that widens",
    ],
  ])("no safe fix where code depends on it: %s", (body) => {
    const code = `${PRELUDE}export function f(login?: { on: true; user: 1 } | { on: false | null }) { ${body} }`;
    expect(compileErrors(code)).toEqual([]);
    expect(linter.fix(code)).toMatchObject({
      fixed: false,
      messages: [
        {
          ruleId: `tristate/${body.includes("job.on.valueOf") ? "no-lost-false" : "no-truthiness"}`,
        },
      ],
    });
  });

  test("no message or label advises a second call", () => {
    const code = `export function f(next: () => Tri | undefined, word: () => boolean | "true" | "false") {
      use(word() ? 1 : 0, [1].filter(word));
      const it = next(); if (next() != null && it) use();
    }`;
    const texts = linter
      .verify(code)
      .flatMap(({ message, suggestions = [] }) => [
        message,
        ...suggestions.map(({ desc }) => desc),
      ]);
    expect(texts).toContainEqual(expect.stringContaining('[true, "true"].includes(word())'));
    expect(
      texts.filter((it) => /`[^`]*(\w+\(\))[^`]*\1[^`]*`/.test(it.replace(/^.*?Write/, ""))),
    ).toEqual([]);
  });
});
