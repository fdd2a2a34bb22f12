import type { Member, TypeFacts } from "../model/facts.js";
import { getObjects } from "../model/states.js";
import type { Compiler, CompilerNode } from "./compiler.js";
import { getDescriber, getFactsAt } from "./describe.js";
import { getObjectTypes } from "./objects.js";
import { findProperties, getDeclarations } from "./symbols.js";
import { climbWrappers, getKey, isFunction } from "./trees.js";

/** Whether a property's value stands where a generic call takes its type from that very value. */
export function isInferredPlace(compiler: Compiler, value: CompilerNode): boolean {
  const property = climbWrappers(value, compiler.enums).parent;
  const object =
    property?.parent?.properties && compiler.checker.getContextualType(property.parent);
  const symbols = object ? findProperties(compiler, object, property.name?.text ?? "") : [];
  return getDeclarations(compiler, symbols).some((it) => it === property);
}

/** What `T extends Args` allows at the place of a value, in the literal that is passed for `T`. */
function findBoundAt(compiler: Compiler, node: CompilerNode): readonly Member[] | undefined {
  const types = getObjectTypes(compiler);
  const { parent } = node;
  if (!parent || isFunction(parent, compiler.enums) || parent.statements) return undefined;
  if (parent.arguments && parent.expression) {
    const [callable] = getObjects(getFactsAt(compiler, parent.expression));
    return parent.arguments[0] === node && callable
      ? types.constraintOf(callable)?.members
      : undefined;
  }
  const outer = findBoundAt(compiler, parent);
  const key = parent.parent?.properties ? getKey(parent, compiler.enums) : undefined;
  if (key === undefined && !parent.elements) return outer;
  return outer?.flatMap((it) => {
    if (it.kind !== "object") return [];
    return (key === undefined ? types.elementType(it) : types.propertyType(it, key))?.members ?? [];
  });
}

/** The type that the place where an expression stands asks for. */
export function getExpectedType(compiler: Compiler, node: CompilerNode): TypeFacts | undefined {
  const bound = isInferredPlace(compiler, node) ? findBoundAt(compiler, node) : undefined;
  if (bound?.length) return { members: bound, refined: false };
  const type = compiler.checker.getContextualType(node);
  return type && getDescriber(compiler).factsOf(type);
}
