import fc from "fast-check";
import { expect, test } from "vitest";
import { compileErrors, execute } from "../support/compile.js";
import { applyEdits, linterFor } from "../support/lint.js";
import { BREAKS_A_TYPE, expressionProgram, PRELUDE } from "./expressions.js";
import { slotProgram } from "./slots.js";

const PROGRAMS = Number(process.env.FUZZ_PROGRAMS ?? 250);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
// Programs share a file, since a compile costs much the same for one as for many.
const BATCH = 50;
const FILE = "view.tsx";
const SEPARATOR = "\n// next program\n";

const join = (programs) =>
  [PRELUDE, ...programs.map((it, index) => it.write(`f${index}`))].join(SEPARATOR);
const joinUsers = (programs) =>
  ["", ...programs.map((it, index) => it.writeUser?.(`f${index}`) ?? "")].join(SEPARATOR);
const indexAt = (code, position) => code.slice(0, position).split(SEPARATOR).length - 2;

/** The compiler can emit broken JavaScript for odd code that it accepts. */
function runs(programs) {
  try {
    execute(join(programs));
    return true;
  } catch (error) {
    if (error.name !== "SyntaxError") throw error;
    return false;
  }
}

/** Generated code is often ill-typed. Only what compiles is a fair input. */
function compiling(programs) {
  const code = join(programs);
  const broken = new Set(
    compileErrors(code, FILE, joinUsers(programs)).map(({ text, start }) => indexAt(text, start)),
  );
  if (broken.size > 0) return compiling(programs.filter((_, index) => !broken.has(index)));
  return runs(programs) ? programs : programs.filter((it) => runs([it]));
}

function expectToCompile(code, original, user) {
  const [programs, originals] = [code, original].map((text) => text.split(SEPARATOR));
  const [error] = compileErrors(code, FILE, user);
  const index = error && indexAt(error.text, error.start) + 1;
  const context =
    error &&
    `at ${error.text.slice(error.start, error.start + 40)}\nin ${programs[index]}\nfrom ${originals[index]}`;
  expect.soft(error?.message, context).toBeUndefined();
}

/** Every value and side effect of each program, in order. */
async function behaviourOf(code, programs, extraStates) {
  let trace;
  const out = (...values) =>
    void trace.push(
      JSON.stringify(values, (_, it) =>
        it === undefined || typeof it === "symbol" ? `<${String(it)}>` : it,
      ),
    );
  const exported = execute(code, {
    out,
    need: out,
    pass: (value) => (out("pass"), value),
    must(value) {
      out(value);
      if (!value) throw new RangeError();
    },
    Panel: "Panel",
    h: (tag, props, ...children) => [
      tag,
      props,
      tag === "Panel" ? children : children.filter((it) => (it ?? false) !== false && it !== true),
    ],
  });
  const observe = (run) => run().then(out, (error) => out("threw", error.name));
  const traces = [];
  for (const [index, program] of programs.entries()) {
    traces.push((trace = []));
    await program.drive(exported[`f${index}`], observe, out, extraStates);
  }
  return traces;
}

/** Tries one suggestion in each program at a time, until all have been tried. */
function expectSuggestionsToCompile(code, messages) {
  const queues = new Map();
  for (const { fix } of messages.flatMap(({ suggestions = [] }) => suggestions)) {
    const index = indexAt(code, fix.range[0]);
    queues.set(index, [...(queues.get(index) ?? []), fix]);
  }
  while ([...queues.values()].some((queue) => queue.length > 0)) {
    expectToCompile(
      applyEdits(
        code,
        [...queues.values()].flatMap((queue) => queue.splice(0, 1)),
      ),
      code,
    );
  }
}

async function checkFixes(programs, rules, extraStates = []) {
  const code = join(programs);
  const linter = linterFor(rules);
  const messages = linter.verify(code, FILE);
  expect(linterFor({ ...rules, engine: "native" }).verify(code, FILE)).toEqual(messages);
  const { output, messages: left } = linter.fix(code, FILE);

  expectToCompile(output, code, joinUsers(programs));
  expect(left.filter(({ fix, fatal }) => fix ?? fatal)).toEqual([]);
  const comments = code.match(/\/[*/] f\d+\.\d+\s/g) ?? [];
  expect(comments.filter((comment) => !output.includes(comment))).toEqual([]);
  const [before, after] = [code, output].map((text) => text.split(SEPARATOR).slice(1));
  const [was, is] = [
    await behaviourOf(code, programs, extraStates),
    await behaviourOf(output, programs, extraStates),
  ];
  was.forEach((trace, index) =>
    expect
      .soft(is[index].join("\n") === trace.join("\n"), `${before[index]} became ${after[index]}`)
      .toBe(true),
  );
  return { code, messages, changed: after.filter((text, index) => text !== before[index]).length };
}

/** Runs a check on batches until enough programs have compiled, and gives the share that changed. */
async function fuzz(program, count, check) {
  let [tried, changed] = [0, 0];
  for (let round = 0; tried < count; round++) {
    const batch = fc.sample(program, {
      seed: SEED * 100_000 + round,
      numRuns: BATCH,
      unbiased: true,
    });
    const programs = compiling(batch);
    changed += await check(programs);
    tried += programs.length;
  }
  if (process.env.FUZZ_PROGRAMS) console.info(`${tried} programs, ${changed} rewritten`);
  return changed / tried;
}

test("safe fixes of expressions compile, keep behaviour and comments, and settle", async () => {
  const share = await fuzz(expressionProgram, PROGRAMS, async (programs) => {
    const { code, messages, changed } = await checkFixes(programs, { preset: "strict" });
    expectSuggestionsToCompile(code, messages);
    return changed;
  });
  expect(share).toBeGreaterThan(0.4);
}, 0);

test('under trust "none", they keep behaviour for `undefined`, 0 and 1 from any caller', async () => {
  const rules = { preset: "strict", settings: { trust: "none" } };
  const check = async (programs) => (await checkFixes(programs, rules, [undefined, 0, 1])).changed;
  expect(await fuzz(expressionProgram, PROGRAMS / 3, check)).toBeGreaterThan(0.2);
}, 0);

test('under trust "types", they keep behaviour where every value has its type', async () => {
  const rules = { preset: "strict", settings: { trust: "types" } };
  const honest = expressionProgram.filter((it) => !BREAKS_A_TYPE.test(it.write("f")));
  const check = async (programs) => (await checkFixes(programs, rules)).changed;
  expect(await fuzz(honest, PROGRAMS / 3, check)).toBeGreaterThan(0.4);
}, 0);

test("the safe sentinel rewrite does too", async () => {
  const rules = { "tristate/prefer-sentinel": ["error", { check: "all" }] };
  const share = await fuzz(slotProgram("boolean"), PROGRAMS / 2, async (programs) => {
    await checkFixes(programs, { preset: "strict" });
    return (await checkFixes(programs, { rules })).changed;
  });
  expect(share).toBeGreaterThan(0.1);
}, 0);

test("the suggested sentinel rewrite compiles", async () => {
  const rules = { "tristate/prefer-sentinel": "error" };
  const linter = linterFor({ rules, settings: { fix: "unsafe" } });
  const types = ["boolean | null", "string | null", "number | undefined"];
  const share = await fuzz(fc.oneof(...types.map(slotProgram)), PROGRAMS / 2, (programs) => {
    const { output } = linter.fix(join(programs), FILE);
    expectToCompile(output, join(programs));
    return output.split(SEPARATOR).filter((text) => text.includes("typeof UNSET")).length;
  });
  expect(share).toBeGreaterThan(0.2);
}, 0);
