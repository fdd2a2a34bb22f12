import { LIBRARIES } from "../../libraries/index.js";
import { isLibraryFile } from "../../libraries/library.js";
import {
  getObjects,
  getStates,
  isSubset,
  OPTIONAL_BOOLEAN,
  sortStates,
  type States,
} from "../../model/states.js";
import type { MethodCall, Node } from "../../syntax/nodes.js";
import {
  type Coercion,
  getCoercion,
  getPredicateCall,
  getReturningFunction,
  isCondition,
  isConversion,
  type TestCandidate,
} from "../../syntax/truthiness.js";
import { memoizeInPass } from "../../util/memo.js";
import { findCastProp, getStatesAt, type LintedFile } from "./file.js";

/** A value that is tested for truthiness. */
export interface Test extends Coercion {
  readonly operand: Node;
}

/** The states of a real array's elements; nothing for a look-alike. */
export function getElementStates({ types }: LintedFile, array: Node): States | undefined {
  const elements = getObjects(types.typeOf(array)).map((object) => types.elementType(object));
  if (elements.length === 0 || !elements.every((type) => type !== undefined)) return undefined;
  return sortStates(elements.flatMap((type) => [...getStates(type)]));
}

function isReal(file: LintedFile, candidate: TestCandidate): boolean {
  switch (candidate.kind) {
    case "syntax":
      return true;
    case "conversion":
      return file.source.isGlobal("Boolean", candidate.call);
    case "predicate":
      return getElementStates(file, candidate.method.receiver) !== undefined;
    case "assertion":
      return file.types.assertedIndex(candidate.call) === candidate.index;
  }
}

/** This can cost a look at scopes or signatures, so rules check the operand's type first. */
export function confirmTest(file: LintedFile, candidate: TestCandidate): Test | undefined {
  const { operand } = candidate;
  const hasTwoStates =
    isSubset(getStatesAt(file, operand), OPTIONAL_BOOLEAN) &&
    findCastProp(file, operand) !== undefined;
  return !hasTwoStates && isReal(file, candidate)
    ? { operand, ...getCoercion(file.source, operand) }
    : undefined;
}

/** The array method whose predicate returns this node. */
function findPredicateReturning(file: LintedFile, node: Node): MethodCall | undefined {
  const fn = getReturningFunction(node);
  const isRecursive = fn?.id && file.source.named(fn.id.name, fn.body.range, 1).length > 0;
  const method = fn && isRecursive !== true ? getPredicateCall(fn) : undefined;
  return method && getElementStates(file, method.receiver) ? method : undefined;
}

// These turn their children into text, where `false` is not the same as `null`.
const TEXT_ELEMENTS = ["script", "style", "textarea", "title"];

function printsFalse({ types }: LintedFile, element: Node): boolean {
  const files = getObjects(types.typeOf(element))
    .flatMap((it) => types.namesOf(it))
    .flatMap((it) => it.files);
  return LIBRARIES.some(
    (library) => library.printsFalse && files.some((it) => isLibraryFile(it, library)),
  );
}

function isRenderedChild(file: LintedFile, container: Node): boolean {
  const { parent } = container;
  if (parent?.type === "JSXAttribute" || !parent || printsFalse(file, parent)) return false;
  if (parent.type !== "JSXElement") return parent.type === "JSXFragment";
  const { name } = parent.openingElement;
  return (
    name.type === "JSXIdentifier" && /^[a-z]/.test(name.name) && !TEXT_ELEMENTS.includes(name.name)
  );
}

function createEscapeTest(half: "truthy" | "falsy"): (node: Node, file: LintedFile) => boolean {
  const escapes = memoizeInPass((node: Node, file: LintedFile): boolean => {
    const { parent } = node;
    if (!parent || isCondition(node)) return false;
    switch (parent.type) {
      case "AssignmentExpression":
      case "LogicalExpression":
        if (parent.right === node)
          return parent.type !== "LogicalExpression" || escapes(parent, file);
        if (parent.operator.startsWith("??") && half === "falsy") return true;
        return !parent.operator.startsWith(half === "falsy" ? "||" : "&&") && escapes(parent, file);
      case "ConditionalExpression":
        return escapes(parent, file);
      case "SequenceExpression":
        return parent.expressions.at(-1) === node && escapes(parent, file);
      case "ExpressionStatement":
      case "ForStatement":
        return false;
      case "UnaryExpression":
        return parent.operator !== "void";
      case "CallExpression":
        return !isConversion(file.source, parent, node);
      case "JSXExpressionContainer":
        return half === "truthy" || !isRenderedChild(file, parent);
      default:
        return findPredicateReturning(file, node) === undefined;
    }
  });
  return escapes;
}

/** Whether the program can tell which falsy value a node had, beyond that it was falsy. */
export const falsyValueEscapes = createEscapeTest("falsy");
export const truthyValueEscapes = createEscapeTest("truthy");
