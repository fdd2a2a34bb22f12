import { getSiblings, isFunction, type Node } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import { type Edit, insertAt } from "./rewriter.js";
import { getNewLineAt, getStyle } from "./style.js";
import { getParentheses } from "./surroundings.js";
import { findStartWithComments } from "./top-of-file.js";

/** The statement or arrow body that a node stands in, if it runs whenever that does. */
function findHost(node: Node): Node | undefined {
  const { parent } = node;
  if (!parent) return undefined;
  if (/(?:Statement|Declaration)$/.test(node.type) && !parent.type.startsWith("Export"))
    return node;
  if (isFunction(parent)) return parent.body === node ? node : undefined;
  const isConditional =
    (parent.type === "ConditionalExpression" && parent.test !== node) ||
    (parent.type === "LogicalExpression" && parent.right === node) ||
    /^(?:AssignmentPattern|ClassBody|DoWhile|For(?!In|Of)|SwitchCase|While)/.test(parent.type);
  return isConditional ? undefined : findHost(parent);
}

/** Adds a statement that runs just before a node, and only where that runs. */
export function insertStatementBefore(
  source: Source,
  node: Node,
  statement: string,
): Edit[] | undefined {
  const host = findHost(node);
  if (!host || host.parent?.type.startsWith("For") === true) return undefined;
  const { semicolon, indent } = getStyle(source);
  const isBody = isFunction(host.parent);
  const [start, end] =
    (isBody ? getParentheses(source, host).at(-1) : undefined)?.range ?? host.range;
  const line = getNewLineAt(source, host.parent && isBody ? host.parent.range[0] : start);
  if (isBody) {
    const inner = line + indent;
    return [
      insertAt(start, `{${inner}${statement}${semicolon}${inner}return `),
      insertAt(end, `${semicolon}${line}}`),
    ];
  }
  if (!getSiblings(host)) return [insertAt(start, `{ ${statement}; `), insertAt(end, " }")];
  const mustEnd = /^[([`+\-/<]/.test(source.textOf(host));
  return [
    insertAt(findStartWithComments(source, host), statement + (mustEnd ? ";" : semicolon) + line),
  ];
}
