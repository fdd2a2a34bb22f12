import type { TSESTree } from "@typescript-eslint/utils";
import { access, atom, call } from "../fixes/code.js";
import { getStates } from "../model/states.js";
import { findCallsTo } from "../syntax/calls.js";
import { asMethodCall, closest, contains, getFinalName, type Node } from "../syntax/nodes.js";
import { isMentionedIn } from "../syntax/references.js";
import { describesOtherInput, namesOtherInput } from "./inputs.js";
import {
  getNameIn,
  isLibraryFile,
  type Library,
  type TextCoercion,
  type TypedFile,
} from "./library.js";
import { findPropertyType, getEntryName } from "./object-filters.js";
import { createRepair } from "./queries.js";

const PACKAGE = "zod";
const PARSES = /^(?:safeP|p)arse(?:Async)?$/;
const TAKES_NO_TEXT = /^\w+\s*\.(?:bigint|boolean|date|int\w*|number)\((?![^]*\.(?:catch|or)\()/;
const NAMES_TEXT = /\benv\b|query|search_?params/i;

/** What a schema, or the constant that it is a part of, is given to parse in this file. */
function findInputs({ source }: TypedFile, schema: Node): Node[] {
  const holder = closest(schema, (it) => it.type === "VariableDeclarator");
  return findCallsTo(source, "parse", "safeParse", "parseAsync", "safeParseAsync").flatMap(
    (call) => {
      const receiver = asMethodCall(call)?.receiver;
      const isOwn =
        receiver &&
        (contains(receiver.range, schema.range) ||
          (holder && isMentionedIn(source, holder.id, receiver)));
      return isOwn === true ? call.arguments.slice(0, 1) : [];
    },
  );
}

/** A sibling such as `z.int()` would refuse text, so the input is a row or JSON. */
function hasFieldForNoText({ source }: TypedFile, field: TSESTree.Property | undefined): boolean {
  return [...(field?.parent.properties ?? [])].some(
    (it) => it.type === "Property" && TAKES_NO_TEXT.test(source.textOf(it.value)),
  );
}

function judgeCoercion(
  file: TypedFile,
  node: TSESTree.CallExpression,
  coerce: TSESTree.MemberExpression,
): TextCoercion[] {
  const { source, types, rewriter } = file;
  const field = closest(node, (it) => it.type === "Property");
  const key = field && getEntryName(field);
  const inputs = findInputs(file, node);
  const inputStates = inputs.flatMap((it) => {
    const type =
      key === undefined ? types.typeOf(it) : findPropertyType(file, types.typeOf(it), key);
    return type ? [...getStates(type)] : ["opaque"];
  });
  const piped = asMethodCall(node.parent);
  const given = [node.typeArguments, piped?.name === "pipe" ? piped.receiver : undefined].map(
    (it) => (it ? source.textOf(it) : ""),
  );
  const isText =
    /^[A-Z][A-Z\d_]+$/.test(key ?? "") || inputs.some((it) => NAMES_TEXT.test(source.textOf(it)));
  const isOther =
    (inputs.length > 0 &&
      inputStates.every((it) => /^(?:number|\d+|true|false|null|undefined)$/.test(it))) ||
    given.some((it) => /\b(?:number|int|bigint)\b/.test(it) && !it.includes("string")) ||
    // The text has been parsed by the time that it gets here.
    given.some((it) => it.includes(".transform(")) ||
    piped?.name === "preprocess" ||
    (!isText &&
      (hasFieldForNoText(file, field) ||
        describesOtherInput(source, field ?? node) ||
        inputs.some((it) => namesOtherInput(source.textOf(it)))));
  if (isOther) return [];
  const z = rewriter.copy(coerce.object);
  // Alone, `stringbool` refuses the `""`, `undefined` and `null` that are `false` today.
  const code = call(
    access(z, "preprocess"),
    atom("(it) => String(it || false)"),
    call(access(z, "stringbool")),
  );
  const canRepair =
    (isText || inputStates.includes("string")) &&
    node.arguments.length === 0 &&
    findPropertyType(file, types.typeOf(coerce.object), "stringbool") !== undefined;
  return [
    { node, repair: canRepair ? createRepair(code, rewriter.replace(node, code)) : undefined },
  ];
}

function findCoercions(file: TypedFile): TextCoercion[] {
  return findCallsTo(file.source, "boolean").flatMap((node) => {
    const coerce = asMethodCall(node)?.receiver;
    const isCoercion = coerce?.type === "MemberExpression" && getFinalName(coerce) === "coerce";
    return isCoercion && getNameIn(file, node.callee, PACKAGE) !== undefined
      ? judgeCoercion(file, node, coerce)
      : [];
  });
}

export const zod: Library = {
  package: PACKAGE,
  versions: /^[34]\./,
  findCoercions,
  uncheckedSchemas: ["any", "custom", "transform", "unknown"],
  provesResult: ({ name, file }) => isLibraryFile(file, zod) && PARSES.test(name),
};
