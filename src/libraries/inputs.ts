import { closest, type Node } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";

const OTHER_INPUT = /check_?box|form_?data|(?<![a-z])(?:rows?|db|database|sqlite|mysql)(?![a-z])/i;

/** Whether some words speak of a database row or a checkbox, neither of which sends "false". */
export function namesOtherInput(words: string): boolean {
  return OTHER_INPUT.test(words.replace(/([a-z])([A-Z])/g, "$1_$2"));
}

/** The same, for the names of a field and of what declares it, and the comment on its line or above. */
export function describesOtherInput(source: Source, field: Node): boolean {
  const holder = closest(
    field,
    (it) => it.type === "VariableDeclarator" || it.type === "ClassDeclaration",
  );
  const [name, key] = [
    holder && "id" in holder ? holder.id : undefined,
    "key" in field ? field.key : undefined,
  ];
  const above = source.text.slice(0, field.range[0]).slice(-300);
  const comments = [
    /(?:\/\/.*|\*\/)\s*$/.test(above) ? /(?:\/\/.*|\/\*(?:(?!\/\*)[^])*)\s*$/.exec(above)?.[0] : "",
    /^.*?(\/\/.*)/.exec(source.text.slice(field.range[1], field.range[1] + 200))?.[1],
  ];
  return namesOtherInput(
    [name && source.textOf(name), key && source.textOf(key), ...comments].join(" "),
  );
}
