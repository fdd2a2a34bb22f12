import fc from "fast-check";

// Programs of several files, in which a value makes its way to a test in `sink.ts`.

/** Each gives an expression of the type `Tri` from the text `json`. The first is honest. */
const ORIGINS = [
  '(json === "null" ? null : json === "true")',
  "JSON.parse(`{${json && '\"on\":'}${json}}`).on",
  "(JSON.parse(`[${json}]`) as Tri[])[0]",
  '(json ? { a: json === "true" } : ({} as Record<string, Tri>)).a',
];

/** Each is a file that exports `pass`, in some way by which a value comes back out. */
const HOPS = [
  "export const pass = (on: Tri): Tri => on;",
  "const wrap = (on: Tri) => ({ on }); export function pass(it: Tri) { const { on } = wrap(it); return on; }",
  "let last: Tri = null; export function pass(on: Tri) { last = on; return read(); } const read = () => last;",
  "class Box { constructor(readonly held: Tri) {} } export const pass = (on: Tri) => new Box(on).held;",
  "function inner(on: Tri, done: (it: Tri) => Tri) { return done(on); } const outer = (on: Tri) => inner(on, (it) => it); export { outer as pass };",
  "export function pass(on: Tri, left = 2): Tri { return left > 0 ? pass(on, left - 1) : on; }",
];

/** `sink.ts` with a test at `@`, and the code that hands it `value` and gives the result. */
const SINKS = [
  [
    "export const table = { a: (on: Tri) => @(on) };",
    'import { table } from "./sink";',
    'const key = "a".trim() as "a"; return table[key](value);',
  ],
  [
    "export function f() { let seen = 0; return [(on: Tri) => (seen = @(on)), () => seen] as const; }",
    'import { f } from "./sink";',
    "const [put, read] = f(); put(value); return read();",
  ],
  ["export const f = (on: Tri) => @(on);", 'import { f } from "./sink";', "return f(value);"],
  [
    "export default function (on: Tri) { return @(on); }",
    'import g from "./sink";',
    "return g(value);",
  ],
  [
    "export function f(on: Tri) { return @(on); }",
    'import * as all from "./sink";',
    "return all.f(value);",
  ],
  [
    "export function f(on: Tri) { return @(on); }",
    'import { f as g } from "./sink";',
    "return [value].map(g)[0];",
  ],
  [
    "export const f = ({ on }: { on: Tri }) => @(on);",
    'import { f } from "./sink";',
    "return f({ on: value });",
  ],
  [
    "export class It { f(on: Tri) { return @(on); } }",
    'import { It } from "./sink";',
    "return new It().f(value);",
  ],
  [
    "export class It { constructor(private on: Tri) {} f() { return @(this.on); } }",
    'import { It } from "./sink"; class Sub extends It {}',
    "return new Sub(value).f();",
  ],
  [
    "export class It { on: Tri = null; f() { return @(this.on); } }",
    'import { It } from "./sink";',
    "const it = new It(); it.on = value; return it.f();",
  ],
  [
    "export class It { on: Tri = null; f() { return @(this.on); } }",
    'import { It } from "./sink";',
    "return Object.assign(new It(), { on: value }).f();",
  ],
  [
    "export class It { seen = 0; set on(on: Tri) { this.seen = @(on); } }",
    'import { It } from "./sink";',
    "const it = new It(); it.on = value; return it.seen;",
  ],
  [
    "export const state: { on: Tri } = { on: null }; export const f = () => @(state.on);",
    'import { f, state } from "./sink";',
    "state.on = value; return f();",
  ],
  [
    "export const all: Tri[] = []; export const f = () => all.map((on) => @(on)).pop();",
    'import { all, f } from "./sink";',
    "all.push(value); return f();",
  ],
  [
    "export interface Store { load(): Tri } export const stores = new Map<1, Store>(); export function f() { const on = stores.get(1)!.load(); return @(on); }",
    'import { f, type Store, stores } from "./sink";',
    "class Disk implements Store { load() { return value; } } stores.set(1, new Disk()); return f();",
  ],
  [
    "export interface Handler { take(on: Tri): number } export const handler: Handler = { take: (on) => @(on) };",
    'import { handler, type Handler } from "./sink"; const use = (it: Handler, on: Tri) => it.take(on);',
    "return use(handler, value);",
  ],
];

const TESTS = ["($1 ? 1 : 0)", "(!$1 ? 1 : 0)", "($1 == null ? 1 : 0)", "($1 == true ? 1 : 0)"];
const TRI = "type Tri = boolean | null;\n";

export const callerProgram = fc
  .record({
    origin: fc.constantFrom(...ORIGINS),
    hops: fc.array(fc.constantFrom(...HOPS), { maxLength: 2 }),
    sink: fc.constantFrom(...SINKS),
    test: fc.constantFrom(...TESTS),
  })
  .map(({ origin, hops, sink: [sink, imports, body], test }) => ({
    isHonest: origin === ORIGINS[0],
    files: {
      "sink.ts": TRI + sink.replace(/@\(([\w.]+)\)/, test),
      ...Object.fromEntries(hops.map((text, index) => [`hop${index}.ts`, TRI + text])),
      "main.ts": [
        imports,
        ...hops.map((_, index) => `import { pass as pass${index} } from "./hop${index}";`),
        `${TRI}export function run(json: string) {`,
        `const value: Tri = ${hops.reduce((inner, _, index) => `pass${index}(${inner})`, origin)};`,
        `${body} }`,
      ].join("\n"),
    },
  }));
