import type { Parse } from "../../plugin/parser.js";

/** Lets `eslint-disable` comments name the rules as the project's config does. */
export function withPrefix(parse: Parse, prefix: string): Parse {
  if (prefix === "tristate") return parse;
  const rename = (word: string): string =>
    word.startsWith(`${prefix}/`) ? `tristate${word.slice(prefix.length)}` : word;
  return (code, options) => {
    const parsed = parse(code, options);
    for (const comment of parsed.ast.comments)
      comment.value = comment.value.replace(/[^\s,"']+/g, rename);
    return parsed;
  };
}
