// The ways in which text names a flag's default. The text index and its reader both use these.

/** A phrase has one of these words, so a search of a whole file need only look around them. */
export const PHRASE_WORDS = "default|unless|means|counts as";

function buildPhrasePattern(value: string, synonyms: string): RegExp {
  const after = String.raw`\bdefault(?:s|Value| value)?\b\W{0,12}(?:(?:to|is|ts)\W{1,12})?${value}\b`;
  const before = String.raw`(?<!(?:not|n't) )\b(?:${value}|${synonyms})\W? (?:by default|\(default\)|unless (?:\w+ )?(?:set to )?\W?(?:false|true))`;
  const meant = String.raw`\b(?:null|undefined|absent|unset)\W? (?:means|counts as) \W?(?:${value}|${synonyms})\b`;
  // "Defaults to true in production" promises nothing.
  return new RegExp(
    String.raw`(?:${after}|${before}|${meant})(?![\x60'",]*[ \t]+\(?(?:if|when|in|on|for|unless)\b)`,
    "i",
  );
}

const [ON, OFF] = [
  buildPhrasePattern("true", "enabled|on"),
  buildPhrasePattern("false", "disabled|off"),
];
const SCHEMA_DEFAULT =
  /[.@]\$?[dD]efault(?:To|Fn)?\(\s*(?:\(\)\s*=>\s*)?(true|false)\s*\)|\bdefault(?:Value)?:\s*(true|false)\b/g;

export function documentsDefault(comment: string, value: boolean): boolean {
  return (value ? ON : OFF).test(comment.replace(/\s*\n\s*\*?\s*/g, "\n"));
}

/** `.default(true)` in a schema's chain, or the like in a decorator. */
export function hasSchemaDefault(code: string, value = true): boolean {
  return [...code.matchAll(SCHEMA_DEFAULT)].some((it) => it.includes(String(value)));
}
