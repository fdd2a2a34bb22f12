import type { TSESTree } from "@typescript-eslint/utils";
import { access, call } from "../fixes/code.js";
import { getStates } from "../model/states.js";
import { isInstalledFrom } from "../projects/packages.js";
import { findCallsTo } from "../syntax/calls.js";
import { asMethodCall, closest, contains, getFinalName, type Node } from "../syntax/nodes.js";
import { isMentionedIn } from "../syntax/references.js";
import { describesOtherInput, namesOtherInput } from "./inputs.js";
import { getNameIn, type Library, type TextCoercion, type TypedFile } from "./library.js";
import { findPropertyType, getEntryName } from "./object-filters.js";
import { createRepair } from "./queries.js";

const PACKAGE = "zod";
const PARSES = /^(?:safeP|p)arse(?:Async)?$/;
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
      (describesOtherInput(source, field ?? node) ||
        inputs.some((it) => namesOtherInput(source.textOf(it)))));
  if (isOther) return [];
  const code = call(access(rewriter.copy(coerce.object), "stringbool"));
  const canRepair =
    (isText || inputStates.includes("string")) &&
    // An absent key or box gives `null`, which is `false` now and would be refused.
    !inputStates.includes("null") &&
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
  provesResult: ({ name, file }) => isInstalledFrom(file, PACKAGE) && PARSES.test(name),
};
