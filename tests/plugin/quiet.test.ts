import { describe, expect, test } from "vitest";
import { compileErrors } from "../support/compile.js";
import { ENGINES, linterFor } from "../support/lint.js";

const PRELUDE = `type Mark = boolean | "indeterminate";
type User = { admin: boolean } | null;
type Patch = { title?: string; due?: string | null };
declare function Box(props: { onCheckedChange?(mark: Mark): void; render?(mark: Mark): unknown }): JSX.Element;
declare function useCallback<Fn>(fn: Fn): Fn;
declare function select<Value>(pick: (state: { user: User }) => Value): Value;
declare function computed<Value>(make: () => Value): { value: Value };
declare function update(args: { data: Patch }): void;
declare function createRow(data: Patch): void;
declare const localStorage: { getItem(key: string): string | null };
declare const user: User, patch: Patch, row: { due: string | null }, table: Record<string, string | null>;
`;

// Correct code, and the nearest code that is not. «right|wrong» marks where they differ.
const PAIRS = [
  ["no-truthiness", "use(<Box «onCheckedChange|render»={(mark) => use(!!mark)} />);"],
  [
    "no-truthiness",
    "const set = useCallback((mark: Mark) => use(!mark)); use(<Box «onCheckedChange|render»={set} />);",
  ],
  [
    "no-truthiness",
    'export const f = (on?: "true" | "false") => (on ? use(«on === "true"|1») : 0);',
  ],
  ["no-truthiness", 'export const f = (on: boolean | "false") => use(«|!»(on || undefined));'],
  ["no-truthiness", "export const f = (x: Tri) => (x ? 1 : «x === false|probe()» ? 0 : 2);"],
  ["no-truthiness", "use(select«|<Tri>»((state) => state.user && state.user.admin) ? 1 : 0);"],
  [
    "no-truthiness",
    "const is = computed(() => «user && user.admin|(user ? user.admin : null)»); use(!is.value);",
  ],
  [
    "no-truthiness",
    "const get = () => [«user && user.admin|user ? user.admin : null», 1] as const; use(!get()[0]);",
  ],
  [
    "no-lost-false",
    "export const f = (a: { on?: boolean }, b: { on«?|»: boolean }) => (a.on ? a.on : b.on);",
  ],
  [
    "no-lost-false",
    "export function f(a: { on?: boolean }, b: typeof a) { if (a.on) { «use(); use(); |»b.on = a.on; } }",
  ],
  [
    "no-lost-false",
    "export const f = (it: string | number | Tri | Patch) => (it ? «Object|JSON.stringify»(it) : 0);",
  ],
  [
    "prefer-sentinel",
    "let slot: string | null = null; export const f = () => (slot ??= probe() ? «String(1)|find()» : null);",
  ],
  [
    "prefer-sentinel",
    'const read = () => «localStorage.getItem("a")|find()»; let slot: string | null = null; export const f = () => (slot ??= read());',
  ],
  [
    "prefer-sentinel",
    "let slot: string | null = null; export function f() { const known = slot; if (known) return known; return (slot = «String(1)|find()»); }",
  ],
  [
    "prefer-sentinel",
    "export class A { constructor(private slot: string | null = null) {} f() { return (this.slot ??= «String(1)|find()»); } }",
  ],
  [
    "prefer-sentinel",
    "export function f(list: «string|(string | null)»[], { item = null }: { item?: string | null }) { if (item !== null) list.push(item); }",
  ],
  ["no-box-truthiness", "const may = (): Boolean => «probe()|new Boolean(1)»; use(!may());"],
  [
    "no-box-truthiness",
    "export const f = (on: boolean | { current: boolean }) => (on ? use(«on|1») : 0);",
  ],
  [
    "no-box-identity",
    "let last = { value: true }; export function f() { const mine = { value: false }; «last = mine; |»return last === mine; }",
  ],
  [
    "no-ambiguous-lookup",
    'export const f = (key: string) => (table[key] == null ? "-" : «table[key].trim()|"+"»);',
  ],
  [
    "no-ambiguous-lookup",
    "export function f(seen: Record<string, boolean>) { «|return »seen[find()!] ||= probe(); }",
  ],
  ["no-merged-nullish", "«createRow|use»({ due: patch.due ?? row.due });"],
  [
    "no-merged-nullish",
    "export function f() { const to: Patch = {}; if (patch.due != null) to.due = patch.due; «use(to)|update({ data: to })»; }",
  ],
  [
    "no-merged-nullish",
    "update({ data: { title: «String(1)|patch.title», due: patch.due ?? null } });",
  ],
  [
    "no-merged-nullish",
    "update({ data: { title: patch.title, due: patch.due« | ?? undefined» } });",
  ],
  [
    "no-merged-nullish",
    "export function f() { if (patch.due) row.due = patch.due; «else use();|» }",
  ],
];

describe.each(ENGINES)("on the %s engine", (engine) => {
  const linter = linterFor({ engine, preset: "recommended" });

  test.each(PAIRS)("%s tells the two apart: %s", (rule, pair) => {
    const [right, wrong] = ["$1", "$2"].map(
      (side) => `${PRELUDE}${pair.replace(/«(.*?)\|(.*?)»/, side)}\nexport {};`,
    );
    const rulesFor = (code) => linter.verify(code, "view.tsx").map(({ ruleId }) => ruleId);
    expect([right, wrong].flatMap((code) => compileErrors(code, "view.tsx"))).toEqual([]);
    expect([rulesFor(right), rulesFor(wrong)]).toEqual([[], [`tristate/${rule}`]]);
  });

  test.each(PAIRS)("nothing reports what a suggestion of %s wrote: %s", (_, pair) => {
    const code = `${PRELUDE}${pair.replace(/«.*?\|(.*?)»/, "$1")}\nexport {};`;
    const [{ suggestions = [] }] = linter.verify(code, "view.tsx");
    const results = suggestions.map(
      ({ fix }) => code.slice(0, fix.range[0]) + fix.text + code.slice(fix.range[1]),
    );
    expect(
      results.flatMap((it) => [...linter.verify(it, "view.tsx"), ...compileErrors(it, "view.tsx")]),
    ).toEqual([]);
  });
});
