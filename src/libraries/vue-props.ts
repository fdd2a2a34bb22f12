import type { TSESTree } from "@typescript-eslint/utils";
import { type Edit, insertAt } from "../fixes/rewriter.js";
import { getNewLineAt } from "../fixes/style.js";
import { getObjects, getStates } from "../model/states.js";
import { getLiteralState, isNamed, type Node, unwrap } from "../syntax/nodes.js";
import type { Source } from "../syntax/source.js";
import type { CastProp, TypedFile } from "./library.js";
import { findEntry } from "./object-filters.js";
import { findDeclaredProp, isCallOf, type PropRead } from "./vue-prop-reads.js";

// Vue turns an absent Boolean prop into `false`, unless it has a default. Only its declaration shows that.

type AddDefault = CastProp["addDefault"];

function append(
  source: Source,
  object: TSESTree.ObjectExpression | TSESTree.ObjectPattern,
  entry: string,
): Edit[] {
  const last = object.properties.at(-1);
  if (!last) return [insertAt(object.range[0] + 1, ` ${entry} `)];
  const end = last.range[1];
  if (object.loc.start.line === last.loc.start.line) return [insertAt(end, `, ${entry}`)];
  // A comment at the end of the line stays with its entry.
  const [rest = "", comma, comment] =
    /^(\s*,)?([ \t]*\/[/*].*)?/.exec(source.text.slice(end)) ?? [];
  const line = getNewLineAt(source, last.range[0]) + entry;
  if (comment === undefined) return [insertAt(end, `,${line}`)];
  return comma === undefined
    ? [insertAt(end, ","), insertAt(end + rest.length, line)]
    : [insertAt(end + rest.length, `${line},`)];
}

/** An object literal in which every key can be seen. */
function asOpenObject(node: Node | undefined): TSESTree.ObjectExpression | undefined {
  const isOpen =
    node?.type === "ObjectExpression" &&
    node.properties.every((it) => it.type === "Property" && !it.computed);
  return isOpen ? node : undefined;
}

function namesBoolean(type: Node): boolean {
  const inner = unwrap(type);
  const named = inner.type === "ArrayExpression" ? inner.elements : [inner];
  return (
    named.some((it) => it && isNamed(it, "Boolean")) &&
    named.every((it) => it?.type === "Identifier")
  );
}

function judgeOptions(source: Source, given: Node, isBoolean: boolean): AddDefault | undefined {
  const options = asOpenObject(unwrap(given));
  if (!options) return undefined;
  const [type, required] = ["type", "required"].map((it) => findEntry(options, it)?.value);
  const isCast =
    (type ? namesBoolean(type) : isBoolean) &&
    (!required || getLiteralState(required) === "false") &&
    !findEntry(options, "default") &&
    !findEntry(options, "get");
  return isCast ? (code) => append(source, options, `default: ${code}`) : undefined;
}

function judgeRuntimeProp(source: Source, given: Node | undefined): AddDefault | undefined {
  if (!given || !namesBoolean(given)) return given && judgeOptions(source, given, false);
  return (code) => [
    insertAt(given.range[0], "{ type: "),
    insertAt(given.range[1], `, default: ${code} }`),
  ];
}

function judgeModel(
  { source, types }: TypedFile,
  call: TSESTree.CallExpression,
): AddDefault | undefined {
  const [type] = call.typeArguments?.params ?? [];
  const isBoolean = type !== undefined && getStates(types.typeOf(type)).has("false");
  const options = call.arguments.find((it) => it.type !== "Literal");
  const [name] = call.arguments;
  const addOptions: AddDefault = (code) => [
    name
      ? insertAt(name.range[1], `, { default: ${code} }`)
      : insertAt(call.range[1] - 1, `{ default: ${code} }`),
  ];
  const add = options
    ? judgeOptions(source, options, isBoolean)
    : isBoolean
      ? addOptions
      : undefined;
  if (!add || !type || getStates(types.typeOf(type)).has("undefined")) return add;
  // A model's default must be of its type.
  return (code) => [
    ...(code === "undefined" ? [insertAt(type.range[1], " | undefined")] : []),
    ...(add(code) ?? []),
  ];
}

function isOptionalBoolean({ types }: TypedFile, type: Node, name: string): boolean {
  const [props, other] = getObjects(types.typeOf(type));
  const held = props && !other ? types.propertyType(props, name) : undefined;
  if (!props || !held || held.refined) return false;
  // Vue's compiler reads types by their syntax, and works out no generic one.
  const isSeen = /^[^<]*(?:\bboolean\b|$)/.test(types.fieldOf(props, name)?.text ?? "<");
  return isSeen && ["false", "undefined"].every((it) => getStates(held).has(it));
}

function judgeTypedProp(
  file: TypedFile,
  call: TSESTree.CallExpression,
  name: string,
): AddDefault | undefined {
  const { source } = file;
  const [type] = call.typeArguments?.params ?? [];
  const { parent } = call;
  // Vue declares no props for a base type with this comment.
  if (source.text.includes("@vue-ignore")) return undefined;
  if (!type || !isOptionalBoolean(file, type, name)) return undefined;
  if (isCallOf(parent, "withDefaults")) {
    const defaults = asOpenObject(parent.arguments[1]);
    return defaults && !findEntry(defaults, name)
      ? (code) => append(source, defaults, `${name}: ${code}`)
      : undefined;
  }
  const pattern = getPattern(call);
  if (!pattern)
    return (code) => [
      insertAt(call.range[0], "withDefaults("),
      insertAt(call.range[1], `, { ${name}: ${code} })`),
    ];
  const own = findBinding(pattern, name);
  if (own) return (code) => [insertAt(own.range[1], ` = ${code}`)];
  // To name it there would take it out of the rest.
  const hasRest = pattern.properties.some(({ type }) => type === "RestElement");
  return (code) => (hasRest ? undefined : append(source, pattern, `${name} = ${code}`));
}

function getPattern({ parent }: Node): TSESTree.ObjectPattern | undefined {
  return parent?.type === "VariableDeclarator" && parent.id.type === "ObjectPattern"
    ? parent.id
    : undefined;
}

function findBinding(pattern: TSESTree.ObjectPattern | undefined, name: string): Node | undefined {
  return pattern?.properties.find((it) => it.type === "Property" && isNamed(it.key, name))?.value;
}

function judgeDeclaration(
  file: TypedFile,
  { declaration, name }: PropRead,
): AddDefault | undefined {
  if (isCallOf(declaration, "defineModel")) return judgeModel(file, declaration);
  if (findBinding(getPattern(declaration), name)?.type === "AssignmentPattern") return undefined;
  const runtime = isCallOf(declaration, "defineProps") ? declaration.arguments[0] : declaration;
  if (runtime) return judgeRuntimeProp(file.source, findEntry(unwrap(runtime), name)?.value);
  return judgeTypedProp(file, declaration as TSESTree.CallExpression, name);
}

export function findCastProp(file: TypedFile, read: Node): CastProp | undefined {
  const prop = findDeclaredProp(file, read);
  const addDefault = prop && judgeDeclaration(file, prop);
  if (!addDefault) return undefined;
  const declared = [file.types.declaredTypeOf(read), file.types.flagAt(read)?.type];
  const canBeNull = declared.some((it) => it && getStates(it).has("null"));
  // Only a prop that is left out becomes `false`.
  return canBeNull || file.types.isGivenUndefined(read)
    ? undefined
    : { name: prop.name, addDefault };
}
