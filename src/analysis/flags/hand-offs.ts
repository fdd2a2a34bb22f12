import { isLibraryFile } from "../../libraries/library.js";
import { resolveValue } from "../../libraries/queries.js";
import { getStates } from "../../model/states.js";
import {
  getFinalName,
  getKeyName,
  getOperands,
  isNamesake,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import { findConstant, getNamesakes, getReferenceKey } from "../../syntax/references.js";
import type { Source } from "../../syntax/source.js";
import { getStatesAt, type LintedFile, listLibraries } from "../core/file.js";
import { getPlace, REASONS } from "./defaults.js";
import { getNullAs } from "./null-as.js";

/** `enabled: user?.admin`: a condition that is given to a flag, and is `undefined` where an owner is missing. */
export interface HandOff {
  readonly name: string;
  readonly value: Node;
  /** The part of it, or of the constant that it names, that can be `undefined`. */
  readonly condition: Node;
}

function getCondition(whole: Node): Node | undefined {
  // Only the last of several alternatives can be the result while it is `undefined`.
  const last = getOperands(whole, "||").at(-1) ?? whole;
  const isCondition =
    last.type === "ChainExpression" ||
    (last.type === "LogicalExpression" && last.operator === "&&");
  return isCondition ? last : undefined;
}

export function findHandOffs(source: Source): HandOff[] {
  return [
    ...source
      .all("Property")
      .map((it) => ({ name: getKeyName(it.key, it.computed), value: it.value })),
    ...source.all("JSXAttribute").map(({ name, value }) => ({
      name: getReferenceKey(name),
      value: value?.type === "JSXExpressionContainer" ? value.expression : undefined,
    })),
  ].flatMap(({ name, value }) => {
    if (name === undefined || !value) return [];
    // Scopes are costly, and few names could stand for a condition.
    const mayBeConstant = getNamesakes(source, value).some(
      ({ init }) => init && getCondition(init),
    );
    const condition = getCondition(
      (mayBeConstant ? findConstant(source, value)?.init : undefined) ?? value,
    );
    return condition &&
      !getOperands(condition, "&&").some((it) => isNamesake(name, getFinalName(it)))
      ? [{ name, value, condition }]
      : [];
  });
}

/** An optional flag says "use the default" by being absent. A missing owner says no such thing. */
function hasMissingOwner(file: LintedFile, { value, condition }: HandOff): boolean {
  const states = getStatesAt(file, value);
  if (!states.has("undefined") || !states.has("true")) return false;
  // An operand may be a constant that holds another condition.
  const expand = (node: Node): Node[] =>
    getOperands(node, "&&").flatMap((it) => {
      const own = resolveValue(file.source, it);
      return own.type === "LogicalExpression" && own.operator === "&&" && own.range[1] < it.range[0]
        ? expand(own)
        : [own !== unwrap(it) && own.parent?.type === "ChainExpression" ? own.parent : it];
    });
  return expand(condition).some((it) => {
    const [own, read] = [getStatesAt(file, it), unwrap(it)];
    const isOptionalFlag =
      own.has("true") &&
      // In `pick?.(row)` it is the function that is optional, and stands for the flag.
      (read.type !== "CallExpression" || read.optional) &&
      getStates(file.types.declaredTypeOf(read)).has("undefined");
    return (
      own.has("undefined") &&
      (!isOptionalFlag || (it !== condition && it.type === "ChainExpression"))
    );
  });
}

/** Why the flag that a condition is handed to is on when that is `undefined`, if it is. */
export function findReasonForOn(file: LintedFile, handOff: HandOff): string | undefined {
  const { types, settings, cwd } = file;
  const { name, value } = handOff;
  const libraries = listLibraries(file).filter((it) => it.onByDefault?.includes(name) ?? false);
  const isHinted = libraries.length > 0 || types.mayHaveDefault(name) || settings.nullAs.length > 0;
  const place = isHinted && hasMissingOwner(file, handOff) ? types.placeOf(value) : undefined;
  if (!place) return undefined;
  const stated = getNullAs(place.flag, settings, cwd);
  if (stated !== undefined) return stated ? "is on by its `nullAs`" : undefined;
  if (libraries.some((it) => isLibraryFile(place.flag.position.file, it)))
    return "is on by default";
  return (
    place.evidence &&
    `${REASONS[place.evidence.kind]} on at ${getPlace(file, place.evidence.position)}`
  );
}
