// oxc has no guard against deep nesting, and a stack that overflows there ends the whole process.
const DEEPEST = 1500;
const SHORTEST_DEEP_TEXT = 6000;
const NESTS = /[([{]|[)\]}]|[;,]|=>|[?.!+&|]|\b(?:else\s+if|if)\b/g;

/** A rough count of brackets, chained operators and `else if` arms. Too high a guess only costs time. */
export function mayBeTooDeep(text: string): boolean {
  if (text.length < SHORTEST_DEEP_TEXT) return false;
  const outer: [base: number, arms: number, depth: number][] = [];
  let [base, arms, depth] = [0, 0, 0];
  for (const [token] of text.matchAll(NESTS)) {
    if ("([{".includes(token)) {
      outer.push([base, arms, depth]);
      [base, arms, depth] = [base + arms + depth + 1, 0, 0];
    } else if (")]}".includes(token)) [base, arms, depth] = outer.pop() ?? [0, 0, 0];
    else if (token === ";" || token === ",") depth = 0;
    else if (token.endsWith("if")) [arms, depth] = [token === "if" ? 0 : arms + 1, 0];
    else depth++;
    if (base + arms + depth > DEEPEST) return true;
  }
  return false;
}
