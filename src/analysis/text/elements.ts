import { closest, type FunctionNode, isFunction, isNamed, type Node } from "../../syntax/nodes.js";
import { getReferenceKey, getRoot } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";

const SPELLS_FALSE = /^\{?\s*(?:["'`]false["'`]|(?:String\()?false\)?)\s*\}?$/;

/** The elements that a function handles the changes of: in place, or by its name. */
function findHandledElements(source: Source, fn: FunctionNode): Node[] {
  const holder = fn.parent.type === "CallExpression" ? fn.parent.parent : fn.parent;
  const name = fn.id ?? (holder.type === "VariableDeclarator" ? holder.id : undefined);
  return (name?.type === "Identifier" ? source.named(name.name) : [fn]).flatMap(({ parent }) => {
    const attribute = parent.type === "JSXExpressionContainer" ? parent.parent : undefined;
    return attribute?.type === "JSXAttribute" &&
      /^on\w*(?:Change|Input|Select)/.test(source.textOf(attribute.name))
      ? [attribute.parent.parent]
      : [];
  });
}

/** The `value="false"` of the element that gives a handler this text, as `event.target.value` or as its parameter. */
export function findFalseOption(source: Source, text: Node): Node | undefined {
  const root = getRoot(text);
  const isGiven =
    root === text || /\.(?:currentT|t)arget\.value$/.test(getReferenceKey(text) ?? "");
  if (!isGiven || root.type !== "Identifier" || !source.text.includes("false")) return undefined;
  const fn = closest(
    text,
    (it): it is FunctionNode => isFunction(it) && isNamed(it.params[0], root.name),
  );
  return (fn ? findHandledElements(source, fn) : [])
    .flatMap(({ range }) => source.within("JSXAttribute", range))
    .find(
      ({ name, value }) =>
        source.textOf(name) === "value" && value && SPELLS_FALSE.test(source.textOf(value)),
    );
}
