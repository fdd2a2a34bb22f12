import { describe, expect, test } from "vitest";
import { compileErrors, execute } from "../../support/compile.js";
import { ENGINES, linterFor } from "../../support/lint.js";

const FILE = "view.tsx";
const SLOT = "let on: boolean | null = null;\nconst reset = () => { on = null; };";

const NARROWED = {
  "a tag":
    "export const f = (it: { Icon?: (() => object) | null }) => it.Icon != null && <it.Icon />;",
  "the owner of a tag": `export function f(text: string) {
    const tab = JSON.parse(text) as { on: Tri; Body: () => object } | undefined;
    return tab?.on ? <tab.Body /> : null;
  }`,
  "a tag that is destructured": `type Tab = { on: true; Body: () => object } | { on: false | null; Body: null };
    export function f(text: string) { const { on, Body } = JSON.parse(text) as Tab; return on ? <Body /> : null; }`,
  "the next round of a loop that moves the owner": `interface Link { size: number; next?: Link | null }
    export function f(link: Link) { if (link.next) do { use(link.next.size); link = link.next; } while (link.next != null); }`,
  "the update of a loop": `export function f(it: { step?: number | null }) {
      for (let at = 0; ; at += it.step) if (it.step == null) break;
    }`,
  "a default above the case": `export function f(it: { name?: string | null }) {
      switch (true) { default: return it.name.length; case it.name == null: return 0; }
    }`,
  "a test after a comma":
    "export const f = (it?: string | null) => ((use(), it != null) ? it.length : 0);",
  "a test that is compared":
    "export const f = (it?: string | null) => ((it == null) === false ? it.length : 0);",
  "a constant that a function above it uses": `export function f(it: { readonly name?: string | null }) {
      const size = () => (isNamed ? it.name.length : 0); const isNamed = it.name != null; return size();
    }`,
  "a chain in a constant that a function above it uses": `export function f(text: string) {
      const it = JSON.parse(text) as { on: Tri; id: 1 } | undefined;
      const id = () => (isOff ? 0 : it.id); const isOff = !it?.on; return id();
    }`,
  "a function that is called on the spot": `export function f(it: { name?: string | null }) {
      (() => { if (it.name == null) throw new Error(); })(); return it.name.length;
    }`,
  "a key in backticks":
    "export const f = (it: { name?: string | null }) => (it[`name`] != null ? it.name.length : 0);",
  "an owner under a constant key": `const KEY = "row";
    export const f = (it: { row: { name?: string | null } }) => (it.row.name != null ? it[KEY].name.length : 0);`,
  "the predicate of a parameter with a default": `type Result = { error: string; code: 1 } | { error: null };
    const hasFailed = (it: Result = { error: null }) => it.error != null;
    export const f = (all: Result[], on: Tri) => all.filter(hasFailed).map((it) => (on ? it.code : 0));`,
  "a discriminant under a constant key": `const KEY = "error";
    export const f = (it: { error: Error; code: 1 } | { error?: null; data: 2 }) => (it[KEY] != null ? it.code : it.data);`,
  "a later negation": `export function f(text: string) {
      const it = JSON.parse(text) as { on: Tri };
      if (it.on) { const isOff: false = !it.on; use(isOff); }
    }`,
  ...Object.fromEntries(
    [
      "const { user, token } = auth; return user?.on ? token.length : 0;",
      "const user = auth.user; if (!user?.on) return; return auth.token.length;",
      "const { user, token } = JSON.parse('') as typeof auth; return user?.on ? token.length : 0;",
    ].map((body) => [
      `the root of a chain in ${body}`,
      `export function f(auth: { user: { on: boolean }; token: string } | { user: null; token: null }) { ${body} }`,
    ]),
  ),
  "the callee of a chain": `export const f = ({ check, id }: { check: () => boolean; id: string } | { check?: undefined; id?: undefined }) =>
      check?.() ? id.length : 0;`,
  ...Object.fromEntries(
    ["const { name } = it?.user; return name.length;", "return (use(), it.user).name.length;"].map(
      (body) => [
        `an owner in ${body}`,
        `export function f(it: { user: { name?: string | null } }) { if (it.user.name == null) return; ${body} }`,
      ],
    ),
  ),
  "import.meta": `declare global { interface ImportMeta { env: { URL?: string | null } } }
    export const size = import.meta.env.URL != null ? import.meta.env.URL.length : 0;`,
};

const OBSERVED = {
  "a getter behind one of several keys": `class Counter { reads = 0; plain?: string | null; get name(): string | null | undefined { this.reads++; return "a"; } }
    const read = (it: Counter, key: "name" | "plain") => [it[key] != null && it[key].length, it.reads];
    export const f = () => read(new Counter(), "name");`,
  "a getter behind an abstract property": `abstract class Base { abstract on: Tri | undefined; isOpen() { return this.on == null; } }
    class Counter extends Base { reads = 0; get on() { this.reads++; return true; } }
    export function f() { const it = new Counter(); return [it.isOpen(), it.reads]; }`,
  "an owner that has become another member": `class Job {
      state: { kind: "done"; ok: Tri } | { kind: "idle" } = { kind: "done", ok: null };
      stop() { this.state = { kind: "idle" }; }
      isOpen() { if (this.state.kind === "idle") return; this.stop(); return this.state.ok == null; }
    }
    export const f = () => new Job().isOpen();`,
  ...Object.fromEntries(
    [
      "const { held } = it; return held ? 1 : 2;",
      "return it.list[0] ? 1 : 2;",
      "return it.table[key] ? 1 : 2;",
      "const { state } = it; return state.on ? 1 : 2;",
      "const state = it.state; return state.on ? 1 : 2;",
      "return ((state: { on: Tri }) => (state.on ? 1 : 2))(it.state);",
      "const read = (state: { on: Tri }) => (state.on ? 1 : 2); return read(it.state);",
      "const { absent } = it; return absent == null;",
      "const { empty } = it; return empty == null;",
    ].map((body) => [
      `a write after the narrowing, in ${body}`,
      `interface It {
        held: Tri | string; list: (Tri | string)[]; table: Record<"a" | "b", Tri | string>;
        state: { step: 1; on: Tri } | { step: 2; on: string }; absent?: Tri; empty?: Tri;
      }
      function spoil(it: It) {
        it.held = it.list[0] = it.table.a = "a"; it.state = { step: 2, on: "a" }; it.absent = undefined; it.empty = null;
      }
      function g(it: It, key: "a" | "b", other: Tri) {
        if (typeof it.held === "string" || typeof it.list[0] === "string" || typeof it.table[key] === "string") return;
        if (it.state.step === 2 || it.absent === undefined || it.empty === null || other) return;
        spoil(it); ${body}
      }
      export const f = () => g({ held: null, list: [null], table: { a: null, b: null }, state: { step: 1, on: null }, absent: null }, "a", null);`,
    ]),
  ),
  "a null that is stored after the narrowing": `${SLOT}
    const it: { on: Tri } = { on: true }, clear = () => { it.on = null; };
    function fill() { if (it.on === null) return; clear(); if (on === null) on = it.on; }
    export function f() { fill(); return on === null; }`,
  "a test on the right of ??": `${SLOT}
    export const fill = () => (on ??= probe());
    const read = (given?: boolean) => ((given ?? on === null) ? 1 : on);
    export const f = () => read(false);`,
  ...Object.fromEntries(
    [
      "const { a = on } = { a: reset() }; return a;",
      "switch (1) { default: return on; case (reset(), 2) as number: return; }",
      "return [`${sly}`, on];",
      "return [+sly, on];",
      "return [sly.size, on];",
    ].map((body) => [
      `a reset in ${body}`,
      `${SLOT}
      const sly: { size: number; toString(): string } = { get size() { reset(); return 1; }, toString() { reset(); return "1"; } };
      export function f() { on ??= probe(); ${body} }`,
    ]),
  ),
  "a predicate that reads its own result": `export function f() {
      const seen: Tri[] = [], rows: { on: Tri; up?: { on: Tri } }[] = [{ on: true, up: { on: null } }];
      rows.filter(function isOn(it): Tri { if (it.up) seen.push(isOn(it.up)); return it.on; });
      return seen;
    }`,
  "an any that reaches a listener": `const listeners: ((row: { on: Tri }) => number)[] = [(row) => (row.on ? 1 : 2)];
    export const f = (event: { data: any } = { data: { on: 1 } }) => listeners.map((it) => it(event.data));`,
  "an override that returns any": `abstract class Base { abstract read(): Tri; label() { return this.read() ? 1 : 2; } }
    class Stored extends Base { row: any = { on: 1 }; read(): Tri { return this.row.on; } }
    export const f = () => new Stored().label();`,
  "an override that is inferred as any": `class Base { read(): Tri { return null; } label() { return this.read() ? 1 : 2; } }
    class Stored extends Base { raw: any = 1; override read() { return this.raw; } }
    export const f = () => new Stored().label();`,
  "a function with two names": `const label = function own(on: Tri) { return on ? 1 : 2; };
    export const f = () => label(JSON.parse("1"));`,
  "a look-up by a pattern": `const answers: Tri[] = [], [first] = answers;
    const isOpen = (on: Tri) => on == null, other = isOpen;
    export const f = () => other(first);`,
  "a write by another run of the same function": `let on: Tri | undefined = null;
    function put(next: Tri | undefined): unknown { on = next; if (on === undefined) return; put(undefined); return on == null; }
    export const f = () => put(true);`,
  "an object that fails the instanceof of its type": `class Retry { times = 1; }
    const count = (it?: Retry | boolean) => (it instanceof Retry ? it.times : it ? 1 : 0);
    export const f = () => count({ times: 5 });`,
  ...Object.fromEntries(
    ["row.on!", "[true].slice(1)[0] ?? null"].map((value) => [
      `the null in ${value}`,
      `const isOpen = (on?: boolean) => on == null, row: { on: Tri } = { on: null };
      export const f = () => isOpen(${value});`,
    ]),
  ),
  "a cast that is bound": `function read(on: Tri) { return on ? 1 : 2; }
    export const f = () => read.bind(null, 1 as any)();`,
  "a static field of the same name": `class Cache {
      private on: boolean | null = null; static on: string | null = null;
      get() { if (this.on === null) this.on = probe(); return this.on; }
      static isEmpty() { return this.on === null; }
    }
    export const f = () => [Cache.isEmpty(), ((it: Tri) => !it)(null)];`,
  "a reset before a finally": `${SLOT}
    let seen: unknown;
    function stop(): void { reset(); throw new Error(); }
    function fill() { on ??= probe(); try { stop(); on = true; } finally { seen = on; } }
    export function f() { try { fill(); } catch { return seen; } }`,
  "a reset in a getter that a pattern reads": `${SLOT}
    const clock = { get now() { reset(); return 1; } };
    export function f() { on ??= probe(); const { now } = clock; return [now, on]; }`,
  "a callback that is run as text": `const send = (fn: () => unknown) => new Function(\`return (\${fn})()\`)();
    export const f = () => send(() => { let on: boolean | null = null; const get = () => (on ??= Math.abs(1) > 0); return get(); });`,
  "a field that is read before it is set": `class Cache { first = this.get(); private on: boolean | null = null; get() { this.on ??= probe(); return this.on; } }
    export const f = () => new Cache().first;`,
  "an instance that skipped its constructor": `class Cache { private on: boolean | null = null; get() { return (this.on ??= probe()); } }
    export function f() { const made: Cache = Object.create(Cache.prototype); return made.get(); }`,
  "the rest of an instance": `class Cache { private on: boolean | null = null; id = 1; get() { return (this.on ??= probe()); } }
    export function f() { const { id, ...rest } = new Cache(); return [id, rest]; }`,
};

describe.each(ENGINES)("on the %s engine, --fix keeps", (engine) => {
  const linter = linterFor({ engine, preset: "strict" });
  function fixed(code) {
    expect(linter.verify(code, FILE)).not.toEqual([]);
    const { output } = linter.fix(code, FILE);
    expect([code, output].flatMap((it) => compileErrors(it, FILE))).toEqual([]);
    return output;
  }

  test.each(Object.entries(NARROWED))("the narrowing of %s", (_, code) => {
    expect(fixed(code)).not.toContain("??");
  });

  test.each(Object.entries(OBSERVED))("the result with %s", (_, code) => {
    const resultOf = (text) => execute(text, { probe: () => true }).f();
    expect(resultOf(fixed(code))).toEqual(resultOf(code));
  });

  test.each([
    "const mock = { hoist: (make: () => unknown) => make() }; mock.hoist(() => { use(mock); let on: boolean | null = null; return () => (on ??= probe()); }); export {};",
    "const Cache = class { private on: boolean | null = null; isOn() { return (this.on ??= probe()); } }; use(new Cache()); export {};",
    "type Empty = null; let on: boolean | null = null as Empty; export const f = () => (on ??= probe());",
    "declare const jest: { mock(make: () => unknown): void }; let mockOn: boolean | null = null; jest.mock(() => () => (mockOn ??= probe())); export {};",
    "declare function read<Value = string>(): Value; export function f(on: Tri) { const it = { on: on || read() }; it.on = null; }",
  ])("all of %s", (code) => {
    expect(fixed(code)).toBe(code);
  });

  test.each(["// @ts-expect-error\n\n", 'import "./values"; // @ts-expect-error\n'])(
    "the target of %j",
    (head) => {
      const code = `${head}const size: number = "";\nlet on: boolean | null = null;\nexport const f = () => (on ??= probe());`;
      expect(fixed(code)).toContain("Symbol(");
    },
  );

  test("a private field that a base class can see", () => {
    const code = `export class Cache extends Map { private on: boolean | null = null; isOn() { return (this.on ??= probe()); } }`;
    expect(fixed(code)).toBe(code);
  });

  test.each([
    "use(new Cache());",
    "const cache = new Cache(); use({ cache });",
    "function make() { return new Cache(); } use(make());",
    "class Holder { cache = new Cache(); } use(new Holder());",
    "const cache = new Cache(), same = cache; use(same);",
    "use(Cache);",
    "class Shown extends Cache { show() { use(this); } }",
  ])("a private field of an instance that is passed on: %s", (use) => {
    const code = `export class Cache { private on: boolean | null = null; isOn() { return (this.on ??= probe()); } }`;
    expect(fixed(`${code} new Cache().isOn();`)).toContain("Symbol(");
    expect(fixed(`${code} export const one = new Cache(); one.isOn();`)).toContain("Symbol(");
    expect(fixed(code + use)).toBe(code + use);
  });

  test.each([
    "return [on].filter((it) => { if (probe()) return it; });",
    "return [on].filter((it) => { if (probe()) return; return it; });",
    "try { return Boolean(on); } catch { use(); }",
    "if (probe()) return; return Boolean(on);",
    "return ((on || false) as Tri) ?? true;",
    "const it = on || false; if (it) { let own = on; own = null; }",
    "const row = probe() ? { on, id: 1 } : null, it = row?.on || false; if (!it) return; const log = { by: row?.id }; log.by = undefined;",
    "const it = !(on || false); if (it) return; let own = on; own = null;",
    "switch (true) { case on || false: { let own = on; own = null; } }",
    "class Cache { private static on: boolean | null = null; static get() { return (Cache.on ??= probe()); } static none(): typeof Cache.on { return null; } } use(!on);",
    "if (on === true) return; (() => { on &&= probe(); })(); use(((it: Tri) => !it)(null));",
    'const it = { on }, KEY = "on"; it[KEY] = false; it.on &&= probe(); use(!on);',
    "const 𠮷 = on; return!𠮷;",
    "function isOn(it: Tri | undefined = false) { return Boolean(it); } if (isOn(on)) use(on === false);",
    'const all = ["", null].filter((it) => it !== null || (on && it !== null)); all.push(null);',
    "function fail(): never { throw new Error(); } return (it?: { on: boolean }) => { if (it?.on) fail(); let own = it?.on; own = true; };",
    "return (it: Record<string, Tri>) => (it.a ?? false) != it.b;",
    "return (it?: Tri) => (it ?? undefined) == on;",
    "const other = on; return ((other || false) as Tri) ?? use(other);",
  ])("the build in %s", (body) => {
    expect(compileErrors(fixed(`export function f(on: Tri) { ${body} }`), FILE)).toEqual([]);
  });

  test.each(["let it = on; it = null;", "const it = { on }; it.on = false;"])(
    "the wide type, and offers nothing that loses it, in %s",
    (body) => {
      const code = `export function f(on: Tri) { if (Boolean(on)) { ${body} } }`;
      expect(fixed(code)).toBe(code);
      expect(linter.verify(code, FILE).flatMap(({ suggestions = [] }) => suggestions)).toEqual([]);
    },
  );

  test.each([
    "let it = !on ? on : 1; it = null;",
    "const get = () => (probe() ? true : probe() ? false : null), it = { on: (probe() && get()) || undefined }; it.on = false;",
    "return (it?: { on: true; id: 1 } | { on: false | null }) => { const is = Boolean(it?.on); if (is) if (it?.on) use(); else use(it?.on); };",
    "const is = !!on; if (is) if (on) use(); else use(on === true);",
    "return (it: { on: true } | { on: false | null }) => { if (Boolean(it.on)) it.on = null; };",
    "return (it: { on: true; is: 1 } | { on: false | null; is: 2 }) => (Boolean(it.on) ? it.is === 2 : 0);",
    "if ((use(), on) != null) { const known: boolean = on; }",
    "return (it: { on: Tri }) => use(!it.on && (it.on as boolean));",
    ...["null", "undefined", "void use()", "(use(), null)"].map(
      (last) => `if ((JSON.parse("1") as Tri) ?? ${last}) use();`,
    ),
    'use(((JSON.parse("1") as Tri) ?? null) == null);',
    "use((on ?? null) || true);",
    ...["must(slot); if (slot !== null)", "if (isKnown(slot) && slot !== null)"].map(
      (guard) => `function must(it: unknown): asserts it {}
      const isKnown = <T,>(it: T | undefined): it is T => it !== undefined;
      let slot: number | undefined | null = null;
      return [(next: () => number | undefined) => (slot ??= next()), () => { ${guard} use(slot.toFixed()); }];`,
    ),
  ])("suggestions compiling in %s", (body) => {
    const code = `export function f(on?: Tri) { ${body} }`;
    const reports = linter.verify(code, FILE);
    const edits = reports
      .flatMap(({ fix, suggestions = [] }) => [fix ?? [], ...suggestions.map((it) => it.fix)])
      .flat();
    const texts = edits.map(
      ({ range, text }) => code.slice(0, range[0]) + text + code.slice(range[1]),
    );
    expect(reports).not.toEqual([]);
    expect(texts.flatMap((it) => compileErrors(it, FILE))).toEqual([]);
  });

  test("the only use of a type", () => {
    const code = "type Flag = Tri;\nexport const f = (on: Tri): boolean => Boolean<Flag>(on);";
    expect(fixed(code)).toBe(code);
  });
});
