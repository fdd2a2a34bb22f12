import fc from "fast-check";
import { anyOf, layOut, layout, pick } from "./templates.js";

// `@` is the slot, and `T` is what is computed for it.

const isEmpty = pick(
  "@ ·=== ·null",
  "@ == null",
  "null === @",
  "!(@ !== null)",
  "(@ === null || @ === undefined)",
  "!@",
);
const isFilled = pick(
  "@ !== ·null",
  "@ != null",
  "on && @ !== null && @ !== undefined",
  "@",
  "@ === true",
);
const value = pick("next()", "·next()", "await next()", "on ? next() : next()");

const { statement } = fc.letrec((tie) => {
  const parts = { isEmpty, isFilled, value, s: tie("statement") };
  return {
    statement: fc.oneof(
      { maxDepth: 2, depthSize: "small" },
      anyOf(
        [
          ...[
            "if ($isEmpty) @ = $value¶",
            "if ($isEmpty) { @ = $value¶ } out(@)¶",
            "@ ·??= $value¶",
          ],
          ...[
            "return (@ ??= $value)¶",
            "return @ ?? (@ = $value)¶",
            "if ($isFilled) return @¶ @ = $value¶",
          ],
          ...[
            "@ = ·null¶",
            "@ = $value¶",
            "out($isEmpty)¶",
            "out(@ ?? on)¶",
            "if ($isEmpty) return 2¶ need<T>(@)¶",
          ],
          ...[
            "if ($isFilled) out(@.toString())¶",
            "out(@ === false)¶",
            "if ($isEmpty && on) @ = $value¶",
          ],
          ...["out((@ ??= $value), 3)¶", "if ($isEmpty) { @ = $value¶ } disturb()¶ out(@)¶"],
          ...[
            "$isEmpty && (@ = $value)¶",
            "@ = @ ?? $value¶",
            "must($isFilled)¶",
            ";[0].forEach(out)¶",
            "out($isFilled ? @ : 4)¶",
          ],
        ],
        parts,
      ),
      anyOf(
        [
          ...[
            "if (on) { $s } else { $s }",
            "for (const _ of [1, 2]) { $s }",
            "while ($isEmpty) { $s break¶ }",
          ],
          ...[
            "try { $s } catch { $s } finally { out(5)¶ }",
            "switch (on) { case true: $s break¶ default: $s }",
          ],
          ...[
            "{ $s $s }",
            "out(@)¶",
            "out(@?.toString())¶",
            "@ ||= $value¶",
            "[1].forEach(() => { out($isEmpty)¶ })¶",
          ],
        ],
        parts,
      ),
    ),
  };
});

const body = fc.array(statement, { minLength: 1, maxLength: 3 }).map((it) => it.join(""));

const asFunctions = (bodies, slot) =>
  `{
  const disturb = () => { if (resets) @ = null; };
  return [${bodies.map((it) => `async (on: boolean) => {\n${it}\n}`).join(", ")}];
}`.replaceAll("@", slot);

const asClass = (name, bodies, field, slot) => `
class ${name}Class {
  ${field}: T | null = null;
  constructor(readonly next: () => T, readonly resets: boolean) {}
${bodies
  .map(
    (it, index) =>
      `  async m${index}(on: boolean) {\nconst next = this.next, disturb = () => { if (this.resets) @ = null; };\n${it}\n}`,
  )
  .join("\n")
  .replaceAll("@", slot)}
}
export function ${name}(next: () => T, resets: boolean) {
  const it = new ${name}Class(next, resets);
  return [${bodies.map((_, index) => `it.m${index}.bind(it)`).join(", ")}];
}
`;

const HOMES = [
  (name, bodies) => `
let ${name}Slot: T | null = null;
export function ${name}(next: () => T, resets: boolean) ${asFunctions(bodies, `${name}Slot`)}
`,
  (name, bodies) => `
export function ${name}(next: () => T, resets: boolean) {
  let slot: T | null = null;
  ${asFunctions(bodies, "slot")}
}
`,
  (name, bodies) => asClass(name, bodies, "#slot", "this.#slot"),
  (name, bodies) => asClass(name, bodies, "private slot", "this.slot"),
];

export function slotProgram(type) {
  return fc
    .record({
      home: pick(...HOMES),
      bodies: fc.array(body, { minLength: 1, maxLength: 2 }),
      canReset: fc.boolean(),
      calls: fc.array(fc.tuple(fc.nat(1), fc.boolean(), fc.boolean()), {
        minLength: 8,
        maxLength: 8,
      }),
      layout,
    })
    .map(({ home, bodies, canReset, calls, layout }) => ({
      write: (name) =>
        layOut(home(name, bodies), layout, name)
          .replace(/if \((?:this\.)?resets\) \S+ = null;/g, (reset) => (canReset ? reset : ""))
          .replace(/\bT\b/g, type),
      async drive(make, observe, out) {
        let answer = false;
        const methods = make(() => (out("computed"), answer), true);
        for (const [index, on, next] of calls) {
          answer = next;
          await observe(() => methods[index % methods.length](on));
        }
      },
      toString() {
        return this.write("f");
      },
    }));
}
