import { once } from "../../util/memo.js";
import { partitionPoint, wordFinder } from "../../util/sorted.js";
import { indexOf, type NodeIndex, type VisitorKeys } from "../../syntax/node-index.js";
import type { Node, Range } from "../../syntax/nodes.js";

type BareNode = Node & { readonly start: number; readonly end: number };

/** Gives a bare parser's node what a linter's has. oxc can add the range, but more slowly. */
function complete(node: Node, parent: Node | undefined): true {
  const { start, end } = node as BareNode;
  node.parent = parent;
  node.range = [start, end];
  return true;
}

function holdsOnlyTypes({ type }: Node): boolean {
  return (
    type === "TSTypeAnnotation" ||
    type === "TSTypeParameterInstantiation" ||
    type === "TSTypeParameterDeclaration" ||
    type === "TSInterfaceBody"
  );
}

/** A type with one of these words is not put off, since every file is searched for such nodes. */
const SOUGHT_WORDS = ["typeof", "import"];

/** The nodes that are found without the types that were put off. No condition compiles in a type. */
const FOUND_IN_CODE =
  /^(?:(?!TS)\w+(?:Statement|Expression|Declaration|Declarator|Definition)|AssignmentPattern|(?:JSX|Svelte)\w+|TS(?:TypeQuery|ImportType|ExternalModuleReference|ParameterProperty))$/;

/**
 * Indexes oxc's tree, and its types only on demand: they can be most of it, and are seldom needed.
 * Until then, the nodes within a type have no parent or range.
 */
export function quickIndex(ast: Node, text: string, visitorKeys: VisitorKeys): Required<NodeIndex> {
  const hasSoughtWord = wordFinder(text, ...SOUGHT_WORDS);
  const putOff: Node[] = [];
  complete(ast, undefined);
  const { nodesOf } = indexOf([ast], visitorKeys, (node, parent) => {
    complete(node, parent);
    const canWait = holdsOnlyTypes(node) && !hasSoughtWord(node.range[0], node.range[1]);
    if (canWait) putOff.push(node);
    return !canWait;
  });
  const sorted = once(() => putOff.sort((a, b) => a.range[0] - b.range[0]));
  const typesIn = ([start, end]: Range): Node[] =>
    sorted().slice(
      partitionPoint(sorted(), ({ range }) => range[1] <= start),
      partitionPoint(sorted(), ({ range }) => range[0] < end),
    );
  return {
    nodesOf,
    putOffIn: (type, range) =>
      FOUND_IN_CODE.test(type) ? [] : indexOf(typesIn(range), visitorKeys, complete).nodesOf(type),
  };
}
