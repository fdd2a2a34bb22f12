import type * as Sync from "@typescript/native/sync";
import { cached } from "../../memo.js";
import type { Compiler } from "../compiler.js";

const withMembers = new WeakSet<Sync.Type>();

/** A union keeps its members once they are fetched, and one request for all is quicker. */
export function fetchMembers(api: Sync.API, types: readonly (Sync.Type | undefined)[]): void {
  const requests = types.flatMap((type) => {
    if (type?.isUnionType() !== true || withMembers.has(type)) return [];
    withMembers.add(type);
    return [type.getTypes.gen()];
  });
  if (requests.length > 1) api.batch(...requests);
}

/** Asks for a property's type without its symbol, for which the checker indexes a whole file. */
export function shapesIn(
  checker: Sync.Checker,
  api: Sync.API,
): Pick<Compiler, "prefetchShapes" | "propertyType"> {
  const shapes = new Map<Sync.Type, Map<string, Sync.Type | undefined>>();
  const shapeOf = (type: Sync.Type): Map<string, Sync.Type | undefined> =>
    cached(shapes, type, () => new Map<string, Sync.Type | undefined>());
  return {
    propertyType: (type: Sync.Type, name) =>
      cached(shapeOf(type), name, () => checker.getTypeOfPropertyOfType(type, name)),
    prefetchShapes(types: readonly Sync.Type[], names) {
      const fresh = [...new Set(types)].filter(
        (type) => !names.every((it) => shapeOf(type).has(it)),
      );
      if (fresh.length === 0) return;
      const reads = fresh.flatMap((type) => names.map((name) => ({ type, name })));
      const found = api.batch(
        ...reads.map(({ type, name }) => checker.getTypeOfPropertyOfType.gen(type, name)),
        ...fresh.map((type) => type.getCallSignatures.gen()),
      );
      const properties = found.slice(0, reads.length) as (Sync.Type | undefined)[];
      reads.forEach(({ type, name }, index) => shapeOf(type).set(name, properties[index]));
      fetchMembers(api, properties);
    },
  };
}
