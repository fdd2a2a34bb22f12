import type { Node, Range } from "./nodes.js";

export type VisitorKeys = Readonly<Record<string, readonly string[] | undefined>>;
export type Children = Record<string, Node | (Node | null)[] | null>;

/** Nodes by their type, nearly always in the order of the text. */
export interface NodeIndex {
  readonly nodesOf: (type: string) => Node[];
  /** Those that `nodesOf` lacks, where a part of the tree was put off. It may pass the range. */
  readonly putOffIn?: (type: string, range: Range) => Node[];
}

/** Hears of each node below a root. If it says no, that node and all in it are left out. */
export type Admit = (node: Node, parent: Node) => boolean;

interface Group {
  readonly keys: readonly string[];
  readonly nodes: Node[];
}

// The hottest code in the plugin. It counts backwards, so that the first child is popped first.
function pushChildren(node: Node, keys: readonly string[], pending: Node[], admit?: Admit): void {
  for (let key = keys.length - 1; key >= 0; key--) {
    const child = (node as unknown as Children)[keys[key] ?? ""];
    if (!child) continue;
    if (!Array.isArray(child)) {
      if (!admit || admit(child, node)) pending.push(child);
      continue;
    }
    for (let index = child.length - 1; index >= 0; index--) {
      const item = child[index];
      if (item && (!admit || admit(item, node))) pending.push(item);
    }
  }
}

/** Walks some trees once, with a stack of its own, since one can be thousands of levels deep. */
export function indexOf(
  roots: readonly Node[],
  visitorKeys: VisitorKeys,
  admit?: Admit,
): NodeIndex {
  const groups = new Map<string, Group>();
  const pending = roots.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    let group = groups.get(node.type);
    if (!group) {
      // Copied, since a frozen list is slow to read.
      group = { keys: [...(visitorKeys[node.type] ?? [])], nodes: [] };
      groups.set(node.type, group);
    }
    group.nodes.push(node);
    pushChildren(node, group.keys, pending, admit);
  }
  return { nodesOf: (type) => groups.get(type)?.nodes ?? [] };
}
