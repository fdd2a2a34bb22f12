import { findCallsTo } from "../syntax/calls.js";
import { getFinalName, isFunction, isNamed } from "../syntax/nodes.js";
import { describesOtherInput } from "./inputs.js";
import { getNameIn, type Library, type TextCoercion, type TypedFile } from "./library.js";

const PACKAGE = "class-transformer";
// A transform can read the original, and a column is filled from a database.
const TAKES_OVER = /^(?:Transform|\w*Column)$/;

function findCoercions(file: TypedFile): TextCoercion[] {
  return findCallsTo(file.source, "Type").flatMap((node) => {
    const [callback] = node.arguments;
    const member = node.parent.type === "Decorator" ? node.parent.parent : undefined;
    if (
      !isFunction(callback) ||
      !isNamed(callback.body, "Boolean") ||
      member?.type !== "PropertyDefinition"
    )
      return [];
    const names = member.decorators.map(({ expression: it }) =>
      getFinalName(it.type === "CallExpression" ? it.callee : it),
    );
    const isCoerced =
      !names.some((it) => TAKES_OVER.test(it ?? "")) && !describesOtherInput(file.source, member);
    return isCoerced && getNameIn(file, node.callee, PACKAGE) === "Type" ? [{ node }] : [];
  });
}

export const classTransformer: Library = { package: PACKAGE, findCoercions };
