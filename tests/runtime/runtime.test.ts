import fs from "node:fs";
import { inspect } from "node:util";
import { gzipSync } from "node:zlib";
import { minifySync } from "vite";
import { describe, expect, test } from "vitest";
import * as runtime from "../../src/runtime/index.js";
import { compileErrors } from "../support/compile.js";

const { and, assertTristate, isTristate, literals, match, not, OptionalBool, or } = runtime;
const STATES = [true, false, null];

test.each([
  [true, true, true, true],
  [true, false, false, true],
  [true, null, null, true],
  [false, true, false, true],
  [false, false, false, false],
  [false, null, false, null],
  [null, true, null, true],
  [null, false, false, null],
  [null, null, null, null],
])("%s and %s: `and` is %s, `or` is %s", (a, b, both, either) => {
  expect([and(a, b), or(a, b)]).toEqual([both, either]);
});

test("any number of operands", () => {
  expect([and(), or(), and(null, true, false), or(null, false, true)]).toEqual([
    true,
    false,
    false,
    true,
  ]);
});

test("not, match and the guard", () => {
  const cases = { true: () => "yes", false: () => "no", null: () => "unknown" };
  expect(STATES.map((it) => [not(it), match(it, cases), isTristate(it)])).toEqual([
    [false, "yes", true],
    [true, "no", true],
    [null, "unknown", true],
  ]);
  expect([undefined, 0, "true", Object(true)].filter(isTristate)).toEqual([]);
});

test.each([
  [undefined, "undefined"],
  ["true", '"true"'],
  [Number.NaN, "NaN"],
  [{ a: 1 }, '{"a":1}'],
  [{ a: 1n }, "[object Object]"],
  [Symbol("s"), "Symbol(s)"],
])("a bad value is a TypeError that shows it (%#)", (bad, shown) => {
  const box = new OptionalBool(true);
  const uses = [
    assertTristate,
    not,
    (it) => and(false, it),
    (it) => or(true, it),
    (it) => match(it, {}),
  ];
  for (const use of [
    ...uses,
    (it) => (box.value = it),
    (it) => box.equals(it),
    literals(1).parse,
  ]) {
    expect(() => use(bad)).toThrow(TypeError);
    expect(() => use(bad)).toThrow(`got ${shown}`);
  }
  expect(box.value).toBe(true);
});

describe("OptionalBool", () => {
  test("starts unknown, and checks what it is given", () => {
    expect(new OptionalBool().value).toBeNull();
    expect(() => new OptionalBool(1)).toThrow(TypeError);
  });

  test.each(STATES)("stands for %s", (state) => {
    const box = Object.assign(new OptionalBool(), { value: state });
    const matches = STATES.map((it) => it === state);
    expect(STATES.map((it) => box.equals(it))).toEqual(matches);
    expect(STATES.map((it) => box.equals(new OptionalBool(it)))).toEqual(matches);
    expect([`${box}`, inspect(box), JSON.stringify(box)]).toEqual(Array(3).fill(String(state)));
    expect([box == true, box == false]).toEqual(matches.slice(0, 2));
    expect(() => box < box).toThrow(TypeError);
    expect(() => Number(box)).toThrow(TypeError);
  });
});

test("literals", () => {
  const { values, has, parse } = literals("on", 0, null);
  expect([values, has(0), has(false), parse("on")]).toEqual([["on", 0, null], true, false, "on"]);
  expect(() => parse("off")).toThrow('Expected one of "on", 0, null, but got "off"');
});

test("the types narrow, and reject what they should", () => {
  const code = `import * as t from "../../../src/runtime/index.js";
    declare const raw: unknown;
    if (t.isTristate(raw)) raw satisfies t.Tristate;
    const sizes = t.literals("s", "m");
    if (sizes.has(raw)) raw satisfies "s" | "m";
    sizes.parse(raw) satisfies "s" | "m";
    t.match(null, { true: () => 1, false: () => "no", null: () => null }) satisfies number | string | null;
    // @ts-expect-error a case is missing
    t.match(null, { true: () => 1, false: () => 0 });
    // @ts-expect-error undefined is no tri-state
    t.and(true, undefined);
    // @ts-expect-error the result can be null
    t.not(true) satisfies boolean;
    // @ts-expect-error the payload is a tri-state
    new t.OptionalBool().value = 1;
    t.assertTristate(raw);
    raw satisfies t.Tristate;`;
  expect(compileErrors(code)).toEqual([]);
});

test("the build imports nothing, and is under 1 kB minified and gzipped", () => {
  const { code } = minifySync("runtime.js", fs.readFileSync("dist/src/runtime/index.js", "utf8"), {
    module: true,
  });
  expect(code).not.toMatch(/\b(?:import|require)\b/);
  expect(gzipSync(code).length).toBeLessThan(1000);
});
