import { type LintedFile, statesAt } from "../file.js";
import { access, type Code } from "../fixes/code.js";
import { type Box, boxOf } from "./classify.js";
import { isNullable, objectsOf } from "../states/states.js";
import { needsType, type Node } from "../syntax/nodes.js";

function boxAt({ types, settings }: LintedFile, node: Node): Box | undefined {
  return needsType(node) ? boxOf(types, types.typeOf(node), settings) : undefined;
}

export function valueBoxAt(file: LintedFile, node: Node): Box | undefined {
  const box = boxAt(file, node);
  return box?.kind === "value" ? box : undefined;
}

/** The box at a node, if it cannot be absent. A test of any other is a presence test. */
export function presentBoxAt(file: LintedFile, node: Node): Box | undefined {
  if (!needsType(node) || isNullable(statesAt(file, node))) return undefined;
  const box = boxAt(file, node);
  return box && !file.types.originOf(node).hiddenUndefined ? box : undefined;
}

export function payloadAt(file: LintedFile, node: Node, box: Box): Code {
  return access(file.rewriter.copy(node), box.read, isNullable(statesAt(file, node)));
}

/** The runtime's own box, which has `equals`, and which `==` reads through. */
export function isOptionalBool({ types }: LintedFile, node: Node): boolean {
  const objects = objectsOf(types.typeOf(node));
  return (
    objects.length > 0 &&
    objects.every(
      (object) =>
        types.namesOf(object).some(({ name }) => name === "OptionalBool") &&
        types.propertyType(object, "equals") !== undefined,
    )
  );
}
