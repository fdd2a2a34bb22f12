import {
  getEnclosingFunction,
  getFinalName,
  isNamed,
  type Node,
  withWrappers,
} from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import type { LintedFile } from "../core/file.js";
import { getClassOfThis, type Slot } from "./find.js";

// The ways in which a field is seen other than through its name.

const REFLECTS =
  /\b(?:JSON\.stringify|structuredClone|postMessage|Object\.(?:assign|entries|values))\(/;

/** Whether a value goes anywhere but to a member's name or an export. */
function isPassedOn(value: Node): boolean {
  const outer = withWrappers(value);
  const { parent } = outer;
  if (parent?.type === "VariableDeclarator") return parent.id !== outer;
  return !/^(?:Export\w+|ExpressionStatement|MemberExpression|TS\w+)$/.test(parent?.type ?? "");
}

function hasSubclass(source: Source, className: string): boolean {
  return [...source.all("ClassDeclaration"), ...source.all("ClassExpression")].some(
    ({ superClass }) => superClass !== null && isNamed(superClass, className),
  );
}

/** The instances of a class that its file makes, and the uses of the names that it gives them. */
function getInstances(source: Source, className: string): Node[] {
  return source
    .all("NewExpression")
    .filter(({ callee }) => isNamed(callee, className) || callee.type === "ThisExpression")
    .flatMap((made): Node[] => {
      const { parent } = withWrappers(made);
      const name = parent?.type === "VariableDeclarator" ? getFinalName(parent.id) : undefined;
      return name === undefined ? [made] : source.named(name);
    });
}

/** A `private` field is an ordinary property to whatever looks into the instance, as a base class may. */
export function isInstanceExposed({ source }: LintedFile, { declaration, name }: Slot): boolean {
  if (declaration.type !== "PropertyDefinition" || name.type === "PrivateIdentifier") return false;
  const isHandedOut = ({ parent }: Node): boolean =>
    parent?.type !== "MemberExpression" || getFinalName(parent) === undefined;
  const owner = declaration.parent.parent;
  const className = owner.id?.name ?? "";
  const isClassUse = (it: Node): boolean =>
    it !== owner.id && !(it.parent?.type === "NewExpression" && it.parent.callee === it);
  return (
    owner.type === "ClassExpression" ||
    owner.superClass !== null ||
    owner.decorators.length > 0 ||
    source.named(className).filter(isClassUse).some(isPassedOn) ||
    hasSubclass(source, className) ||
    REFLECTS.test(source.text) ||
    getInstances(source, className).some(isPassedOn) ||
    source.all("ForInStatement").length > 0 ||
    source.all("JSXSpreadAttribute").length > 0 ||
    [...source.all("SpreadElement"), ...source.all("RestElement")].some(({ parent }) =>
      parent.type.startsWith("Object"),
    ) ||
    source.all("Literal").some(({ value }) => value === getFinalName(name)) ||
    source
      .within("ThisExpression", declaration.parent.range)
      .some((it) => getClassOfThis(it) === declaration.parent && isHandedOut(it))
  );
}

// Code that works with prototypes can make an instance on which no initializer runs.
const SKIPS_CONSTRUCTOR = /\b(?:prototype|__proto__|[gs]etPrototypeOf|Object\.create)\b/;

/** A field above may call a method that finds the slot still `undefined`. */
export function mayBeReadEarly({ source }: LintedFile, { declaration }: Slot): boolean {
  if (declaration.type !== "PropertyDefinition") return false;
  if (SKIPS_CONSTRUCTOR.test(source.text)) return true;
  return source
    .within("ThisExpression", [declaration.parent.range[0], declaration.range[0]])
    .some((it) => getEnclosingFunction(it) === getEnclosingFunction(declaration));
}
