import { access, type Code } from "../../fixes/code.js";
import { getObjects, isNullable } from "../../model/states.js";
import {
  getEnclosingFunction,
  getFinalName,
  isEquality,
  needsType,
  type Node,
  unwrap,
  withWrappers,
} from "../../syntax/nodes.js";
import { findConstant, findMentions, isWritten } from "../../syntax/references.js";
import { isCondition } from "../../syntax/truthiness.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { type Box, getBox } from "./classify.js";

function getBoxAt({ types, settings }: LintedFile, node: Node): Box | undefined {
  const box = needsType(node) ? getBox(types, types.typeOf(node), settings) : undefined;
  // `Boolean` is often a slip for `boolean`.
  return box?.read === "valueOf()" && types.holdsPrimitive(node) ? undefined : box;
}

export function getValueBoxAt(file: LintedFile, node: Node): Box | undefined {
  const box = getBoxAt(file, node);
  return box?.kind === "value" ? box : undefined;
}

/** The box at a node, if it cannot be absent. A test of any other is a presence test. */
export function getPresentBoxAt(file: LintedFile, node: Node): Box | undefined {
  if (!needsType(node) || isNullable(getStatesAt(file, node))) return undefined;
  const box = getBoxAt(file, node);
  return box && !file.types.originOf(node).hiddenUndefined ? box : undefined;
}

export function getPayloadAt(file: LintedFile, node: Node, box: Box): Code {
  return access(file.rewriter.copy(node), box.read, isNullable(getStatesAt(file, node)));
}

/** The runtime's own box, which has `equals`, and which `==` reads through. */
export function isOptionalBool({ types }: LintedFile, node: Node): boolean {
  const objects = getObjects(types.typeOf(node));
  return (
    objects.length > 0 &&
    objects.every(
      (object) =>
        types.namesOf(object).some(({ name }) => name === "OptionalBool") &&
        types.propertyType(object, "equals") !== undefined,
    )
  );
}

/**
 * Whether the same function narrows or compares the payload elsewhere. A new comparison of it could
 * then be one that cannot hold, or make another so, and neither compiles.
 */
export function isPayloadNarrowed({ source }: LintedFile, node: Node, box: Box): boolean {
  const scope = source.rangeAround(node);
  return (findMentions(source, node, scope) ?? []).some((mention) => {
    const read = withWrappers(mention).parent;
    if (read?.type !== "MemberExpression" || getFinalName(read) !== box.read) return false;
    const use = withWrappers(read);
    const { parent } = use;
    if (parent?.type === "SwitchStatement" || (parent && isEquality(parent))) return true;
    const isNarrowed = isWritten(use) || isCondition(use) || parent?.type === "LogicalExpression";
    return isNarrowed && use.range[0] < node.range[0] && box.payload.size > 2;
  });
}

/** `const mine = { value: false }; this.latest = mine`: an object that was made to be known again. */
export function isToken({ source }: LintedFile, node: Node): boolean {
  const constant = findConstant(source, node);
  const made = constant?.init && unwrap(constant.init);
  const scope = constant && getEnclosingFunction(constant);
  if (!scope || (made?.type !== "ObjectExpression" && made?.type !== "NewExpression")) return false;
  return (findMentions(source, node, scope.range) ?? []).some(({ parent }) =>
    parent?.type === "CallExpression"
      ? /^(?:add|push|unshift|set\w*)$/.test(getFinalName(parent.callee) ?? "")
      : parent?.type === "AssignmentExpression",
  );
}
