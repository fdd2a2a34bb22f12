import { getObjects, getStates, isNullable } from "../model/states.js";
import { findCallsTo } from "../syntax/calls.js";
import { asMethodCall, getFinalName, type Node } from "../syntax/nodes.js";
import type { Call } from "./chains.js";
import { getNameIn, type Library, type TypedFile } from "./library.js";
import {
  type Entry,
  findPropertyType,
  getEntryName,
  listBranches,
  readEntries,
} from "./object-filters.js";
import {
  type ColumnTest,
  type Condition,
  createUnknown,
  describeColumn,
  type Query,
} from "./queries.js";

const PACKAGE = "mongoose";
const LISTS = ["countDocuments", "find"];
const FINDS_ONE = ["exists", "findOne"];
const UPDATES = ["findOneAndUpdate", "updateMany", "updateOne"];
const WRITES = ["deleteMany", "deleteOne", "findOneAndDelete", "findOneAndReplace", "replaceOne"];

function readFilter(file: TypedFile, model: Node, filter: Node): Condition {
  const { source, types } = file;
  // In `models.User || model(…)`, only the call shows the document. A model that extends `Model` shows it in its schema.
  const documents = [types.typeOf(model), ...types.sourceTypesOf(model)]
    .flatMap((it) => findPropertyType(file, it, "schema") ?? [])
    .flatMap(getObjects)
    .flatMap((it) => types.typeArgumentsOf(it).slice(0, 1));
  const absent = types.hasText(/ignoreUndefined\s*:\s*true/) ? "dropped" : "unset";
  const readName = (name: string): Partial<ColumnTest> => {
    const type = documents.map((it) => findPropertyType(file, it, name)).find((it) => it);
    const states = type ? getStates(type) : new Set<string>();
    const column = describeColumn(name, states, {
      table: "",
      isKey: false,
      findFlag: () => undefined,
    });
    const isOptional = isNullable(states) && name !== "_id";
    return { column, operator: "=", ...((isOptional || absent === "dropped") && { absent }) };
  };
  const readEntry = (entry: Entry): Condition => {
    const name = getEntryName(entry);
    if (!name.startsWith("$"))
      return { ...createUnknown(entry), value: entry.value, ...readName(name) };
    const branches = name === "$and" || name === "$or" ? listBranches(source, entry.value) : [];
    const parts = branches.map(read);
    return parts.length > 0
      ? { kind: name === "$or" ? "any" : "all", parts }
      : createUnknown(entry);
  };
  const read = (it: Node): Condition => readEntries(file, it, readEntry, readName);
  return read(filter);
}

function readQuery(file: TypedFile, call: Call): Query[] {
  const [method, given] = [asMethodCall(call), call.arguments[0]];
  if (!method || !given || given.type.endsWith("FunctionExpression")) return [];
  // A document's own `updateOne` takes no filter.
  const isModel = findPropertyType(file, file.types.typeOf(method.receiver), "modelName");
  if (!isModel || getNameIn(file, call.callee, PACKAGE) === undefined) return [];
  const filter = readFilter(file, method.receiver, given);
  const { name } = method;
  return [
    {
      call,
      purpose: LISTS.includes(name) ? "list" : FINDS_ONE.includes(name) ? "one" : "write",
      // The whole filter can be `undefined` too.
      filter: filter.kind === "test" ? { ...filter, value: given, absent: "dropped" } : filter,
      isForDocuments: true,
    },
  ];
}

export const mongoose: Library = {
  package: PACKAGE,
  versions: /^[789]\./,
  findQueries: (file) =>
    findCallsTo(file.source, ...LISTS, ...FINDS_ONE, ...UPDATES, ...WRITES).flatMap((it) =>
      readQuery(file, it),
    ),
  isUpdate: (file, { callee, arguments: given }, keys, argument) =>
    [...UPDATES, "findByIdAndUpdate"].includes(getFinalName(callee) ?? "") &&
    argument === given[Math.min(1, given.length - 1)] &&
    keys.every((it) => it === "$set") &&
    getNameIn(file, callee, PACKAGE) !== undefined,
  // A document keeps what an older schema stored, and lacks the fields that were added since.
  uncheckedResults: true,
};
