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
import type { Path } from "../../provenance/work-items.js";

// The reads and writes of storage, a query string or the environment, and the key of each.

/** The store that an expression is, by its name or its type, among those that fit its use. */
function findStore(
  compiler: Compiler,
  owner: CompilerNode | undefined,
  fits: (store: TextStore) => boolean,
): TextStore | undefined {
  const stores = TEXT_STORES.filter(fits);
  const named = stores.find(({ names }) =>
    names.includes(getLastName(owner, compiler.enums) ?? ""),
  );
  if (named || !owner || stores.length === 0) return named;
  const typeNames = getObjects(getFactsAt(compiler, owner)).flatMap((it) =>
    getObjectTypes(compiler).namesOf(it),
  );
  return stores.find(({ names }) => typeNames.some(({ name }) => names.includes(name)));
}

/** `@Query("key") text`, or a property of `@Query() all`. */
function findDecoratedKey({ modifiers = [] }: CompilerNode, [property]: Path): KeyUse | undefined {
  const [call] = [...modifiers].flatMap(({ expression }) => expression ?? []);
  const name = call?.expression?.text;
  const store = TEXT_STORES.find(({ decorator }) => name !== undefined && decorator === name);
  const key = call?.arguments?.[0]?.text ?? property;
  return store && key !== undefined ? { kind: store.kind, key, names: [] } : undefined;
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

/** `store.get(key)`, `store.set(key, …)`, `env.KEY` or `env[key]`, as the search has come to it. */
export function findKeyUse(
  compiler: Compiler,
  { node, path, calls }: Pick<Place, "node" | "path" | "calls">,
): KeyUse | undefined {
  const { enums } = compiler;
  const [property] = path;
  if (node.kind === enums.SyntaxKind.Parameter) return findDecoratedKey(node, path);
  // A cookie comes as an object, with its text in `value`.
  if (property !== undefined && !(property === "value" && node.arguments)) {
    const isKey = path.length === 1 && !/^[([*]/.test(property);
    const store = findStore(compiler, node, ({ read }) => isKey && read === undefined);
    return store && { kind: store.kind, key: property, names: [] };
  }
  const [given = node.argumentExpression] = node.arguments ?? [];
  const method = getLastName(node.expression, enums) ?? "()";
  const isMethod = ({ read, writes = [] }: TextStore): boolean =>
    read === method || writes.includes(method);
  const store = node.argumentExpression
    ? findStore(compiler, node.expression, ({ read }) => read === undefined)
    : given && findStore(compiler, getReceiver(node, enums), isMethod);
  const found = given && store && findWord(compiler, { node: given, calls });
  return store && found && { kind: store.kind, key: found.word, names: found.names };
}
