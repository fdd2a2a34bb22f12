import { closest, type FunctionNode, isFunction, isNamed, type Node } from "../../syntax/nodes.js";
import { getReferenceKey, getRoot } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import type { LintedFile } from "../core/file.js";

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
export function findFalseOption({ source, types }: LintedFile, text: Node): Node | undefined {
  const root = getRoot(text);
  const isGiven =
    root === text || /\.(?:currentT|t)arget\.value$/.test(getReferenceKey(text) ?? "");
  if (!isGiven || root.type !== "Identifier") return undefined;
  const fn = closest(
    text,
    (it): it is FunctionNode => isFunction(it) && isNamed(it.params[0], root.name),
  );
  return (fn ? findHandledElements(source, fn) : [])
    .flatMap(({ range }) => source.within("JSXAttribute", range))
    .find(
      ({ name, value }) =>
        source.textOf(name) === "value" &&
        (value?.type === "JSXExpressionContainer"
          ? types.spellsBoolean(value.expression)
          : value?.type === "Literal" && value.value === "false"),
    );
}
