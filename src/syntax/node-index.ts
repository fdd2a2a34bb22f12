import { addTo } from "../util/memo.js";
import type { Node } from "./nodes.js";

export type VisitorKeys = Readonly<Record<string, readonly string[] | undefined>>;
export type Children = Record<string, Node | (Node | null)[] | null>;

/** Nodes by their type, nearly always in the order of the text. */
export type NodeIndex = ReadonlyMap<string, Node[]>;

/** Walks trees once, with a stack of its own, since one can be thousands of levels deep. */
export function indexNodes(
  roots: readonly Node[],
  visitorKeys: VisitorKeys,
  visit?: (node: Node, parent: Node) => void,
): NodeIndex {
  const index = new Map<string, Node[]>();
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    addTo(index, node.type, node);
    const keys = visitorKeys[node.type] ?? [];
    // Backwards, so that the first child is popped first.
    for (let key = keys.length - 1; key >= 0; key--) {
      const held = (node as unknown as Children)[keys[key] ?? ""];
      if (!held) continue;
      for (const child of Array.isArray(held) ? held.toReversed() : [held]) {
        if (!child) continue;
        visit?.(child, node);
        pending.push(child);
      }
    }
  }
  return index;
}
