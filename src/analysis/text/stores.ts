import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { getFactsAt } from "../../compiler/describe.js";
import { getObjectTypes } from "../../compiler/objects.js";
import { getLastName, getReceiver } from "../../compiler/trees.js";
import { TEXT_STORES } from "../../libraries/index.js";
import type { TextStore } from "../../libraries/rows.js";
import { getObjects } from "../../model/states.js";
import {
  isOpenParameter,
  listWay,
  type Place,
  type Question,
  sourcesOf,
} from "../../provenance/search.js";

// The reads and writes of storage, a query string or the environment, and the key of each.

export function findStore(
  compiler: Compiler,
  owner: CompilerNode | undefined,
): TextStore | undefined {
  const named = TEXT_STORES.find(({ names }) =>
    names.includes(getLastName(owner, compiler.enums) ?? ""),
  );
  if (named || !owner) return named;
  const typeNames = getObjects(getFactsAt(compiler, owner)).flatMap((it) =>
    getObjectTypes(compiler).namesOf(it),
  );
  return TEXT_STORES.find(({ names }) => typeNames.some(({ name }) => names.includes(name)));
}

/** The one string that an expression is, and the names of the constants that hold it. */
export function findWord(
  compiler: Compiler,
  question: Question,
): { word: string; names: string[] } | undefined {
  const { enums } = compiler;
  const { sources } = sourcesOf(compiler, question, (it) => isOpenParameter(compiler, it));
  const [only, other] = sources;
  const [member, more] =
    only?.role === "value" && !other ? getFactsAt(compiler, only.node).members : [];
  if (member?.kind !== "string" || member.value === undefined || more) return undefined;
  const names = listWay(only).flatMap(({ node, calls, path }) =>
    calls.length === 0 && path.length === 0 ? (getLastName(node, enums) ?? []) : [],
  );
  return { word: member.value, names };
}

export interface KeyUse {
  readonly kind: string;
  readonly key: string;
  readonly names: readonly string[];
}

/** `store.get(key)`, `store.set(key, …)` or `env.KEY`, as the search has come to it. */
export function findKeyUse(
  compiler: Compiler,
  { node, path, calls }: Pick<Place, "node" | "path" | "calls">,
): KeyUse | undefined {
  const { enums } = compiler;
  const [property] = path;
  if (property !== undefined) {
    const store =
      path.length === 1 && !/^[([*]/.test(property) ? findStore(compiler, node) : undefined;
    return store && store.read === undefined
      ? { kind: store.kind, key: property, names: [] }
      : undefined;
  }
  const [given] = node.arguments ?? [];
  const method = getLastName(node.expression, enums) ?? "";
  const isMethod = ({ read, writes = [] }: TextStore): boolean =>
    read === method || writes.includes(method);
  const store =
    given && TEXT_STORES.some(isMethod) ? findStore(compiler, getReceiver(node, enums)) : undefined;
  const found =
    given && store && isMethod(store) ? findWord(compiler, { node: given, calls }) : undefined;
  return store && found && { kind: store.kind, key: found.word, names: found.names };
}
