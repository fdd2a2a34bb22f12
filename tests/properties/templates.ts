import fc from "fast-check";

// In a template, `·` is a gap where a comment can go, and `¶` ends a statement.

export const pick = (...values) => fc.constantFrom(...values);

/** Fills each `$name` in a template from the arbitrary of that name. */
function template(text, parts) {
  const holes = [...text.matchAll(/\$(\w+)/g)].map(([, name]) => parts[name]);
  return fc.tuple(...holes).map((values) => {
    const queue = values.values();
    return text.replace(/\$\w+/g, () => queue.next().value);
  });
}

export const anyOf = (templates, parts) => fc.oneof(...templates.map((it) => template(it, parts)));

const gap = fc.oneof(
  { weight: 14, arbitrary: pick("") },
  pick(" ", "\n", " /* # */ ", " // #\n", " /* #\n*/ "),
);

/** Writes out a template's gaps and statement ends. Each comment gets a number of its own. */
export function layOut(text, { gaps, end }, label) {
  let count = 0;
  return text
    .replaceAll("return·", "return ")
    .replace(/·/g, () => gaps[count++ % gaps.length].replace("#", `${label}.${count}`))
    .replaceAll("¶", end);
}

export const layout = fc.record({
  gaps: fc.array(gap, { minLength: 1, maxLength: 7 }),
  end: pick(";\n", "\n"),
});
