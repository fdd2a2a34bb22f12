import type { TSESTree } from "@typescript-eslint/utils";
import { getFrameworkName } from "../projects/frameworks.js";
import { findCallsTo } from "../syntax/calls.js";
import {
  closest,
  getFinalName,
  getKeyName,
  isFunction,
  isNamed,
  type Node,
  unwrap,
} from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import { isLocalToTemplate } from "../syntax/templates.js";
import { memoizeInPass } from "../util/memo.js";
import { getNameIn, type TypedFile } from "./library.js";
import { findEntry } from "./object-filters.js";

export interface PropRead {
  /** A call of `defineProps` or `defineModel`, or the value of a `props` option. */
  readonly declaration: Node;
  readonly name: string;
}

export function isCallOf(
  node: Node | null | undefined,
  name: string,
): node is TSESTree.CallExpression & { callee: TSESTree.Identifier } {
  return node?.type === "CallExpression" && isNamed(node.callee, name);
}

/** The `props` option, if a node is the options of a component. */
function getPropsOption(file: TypedFile, options: Node): Node | undefined {
  const { parent } = options;
  const props = findEntry(options, "props")?.value;
  const isComponent =
    parent?.type === "CallExpression"
      ? props && getNameIn(file, parent.callee, "@vue/runtime-core") === "defineComponent"
      : parent?.type === "ExportDefaultDeclaration" &&
        getFrameworkName(file.source.fileName) === "vue";
  return isComponent === true ? props : undefined;
}

function findPropsOptionAround(file: TypedFile, node: Node): Node | undefined {
  const options = closest(node, (it) => getPropsOption(file, it) !== undefined);
  return options && getPropsOption(file, options);
}

/** The props that a template sees. */
function findOwnProps(file: TypedFile): Node | undefined {
  const [call] = findCallsTo(file.source, "defineProps");
  const exported = file.source.all("ExportDefaultDeclaration")[0]?.declaration;
  const options = exported?.type === "CallExpression" ? exported.arguments[0] : exported;
  return call ?? (options && getPropsOption(file, options));
}

/** The declaration of the props that an expression holds. */
function findPropsIn(file: TypedFile, outer: Node | null | undefined): Node | undefined {
  const { source } = file;
  const node = outer && unwrap(outer);
  if (!node || isCallOf(node, "defineProps")) return node ?? undefined;
  if (node.type === "CallExpression")
    return isNamed(node.callee, "withDefaults") ? findPropsIn(file, node.arguments[0]) : undefined;
  if (node.type === "ThisExpression" || getFinalName(node) === "$props")
    return source.isInVueTemplate(node) ? findOwnProps(file) : findPropsOptionAround(file, node);
  const binding = getBinding(source, node);
  const { parent } = binding ?? {};
  if (parent?.type === "VariableDeclarator" && parent.init?.type === "CallExpression")
    return findPropsIn(file, parent.init);
  const isOfSetup =
    isFunction(parent) &&
    parent.params[0] === binding &&
    parent.parent.type === "Property" &&
    isNamed(parent.parent.key, "setup");
  return isOfSetup ? findPropsOptionAround(file, parent) : undefined;
}

function getBinding(source: Source, node: Node): Node | undefined {
  return node.type === "Identifier" ? source.variable(node.name, node)?.defs[0]?.name : undefined;
}

function readProp(
  file: TypedFile,
  props: Node | null | undefined,
  name?: string,
): PropRead | undefined {
  const declaration = findPropsIn(file, props);
  return declaration && name !== undefined ? { declaration, name } : undefined;
}

/** The key and the value that a name is destructured from. */
function getSource(binding: Node): { from: Node | null; key: string | undefined } | undefined {
  const { parent } = binding.parent?.type === "AssignmentPattern" ? binding.parent : binding;
  const declarator = parent?.type === "Property" ? parent.parent.parent : undefined;
  return parent?.type === "Property" && declarator?.type === "VariableDeclarator"
    ? { from: declarator.init, key: getKeyName(parent.key, parent.computed) }
    : undefined;
}

/** The prop that a ref stands for. */
function findPropInRef(file: TypedFile, binding: Node | undefined): PropRead | undefined {
  if (binding?.type !== "Identifier") return undefined;
  const { from, key } = getSource(binding) ?? {};
  if (isCallOf(from, "toRefs")) return readProp(file, from.arguments[0], key);
  const { parent } = binding;
  const isFirst = parent.type === "ArrayPattern" && parent.elements[0] === binding;
  const declarator = isFirst ? parent.parent : parent;
  const made = declarator.type === "VariableDeclarator" ? declarator.init : undefined;
  if (made?.type !== "CallExpression") return undefined;
  const [props, name] = made.arguments;
  if (isNamed(made.callee, "toRef")) return readProp(file, props, name && getKeyName(name, true));
  return isNamed(made.callee, "defineModel")
    ? { declaration: made, name: binding.name }
    : undefined;
}

export const mayDeclareProps = memoizeInPass(
  ({ fileName, text }: Source) =>
    getFrameworkName(fileName) === "vue" || text.includes("defineComponent"),
);

/** The prop that an expression reads, or that a name in a pattern is given. */
export function findDeclaredProp(file: TypedFile, outer: Node): PropRead | undefined {
  const { source } = file;
  const read = unwrap(outer);
  if (read.type === "MemberExpression") {
    const name = getFinalName(read);
    const inRef =
      name === "value" ? findPropInRef(file, getBinding(source, read.object)) : undefined;
    return inRef ?? readProp(file, read.object, name);
  }
  if (read.type !== "Identifier") return undefined;
  const binding = getBinding(source, read);
  const isInTemplate = source.isInVueTemplate(read);
  if (!binding) {
    const isProp = isInTemplate && !isLocalToTemplate(read.name, read, source.text);
    const declaration = isProp ? findOwnProps(file) : undefined;
    return declaration && { declaration, name: read.name };
  }
  const { from, key } = getSource(binding) ?? {};
  return readProp(file, from, key) ?? (isInTemplate ? findPropInRef(file, binding) : undefined);
}
