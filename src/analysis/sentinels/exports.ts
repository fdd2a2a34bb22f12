import type { TSESTree } from "@typescript-eslint/utils";
import { memoizeInPass } from "../../util/memo.js";
import {
  enclosingFunction,
  type FunctionNode,
  isFunction,
  isSymbolCall,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";

/** The top-level declarations of functions, classes and variables, by name. */
const topLevel = memoizeInPass((source: Source): Map<string, Node> => {
  const declarations = source.code.ast.body.flatMap((it): Node[] =>
    it.type === "VariableDeclaration" ? it.declarations : [it],
  );
  return new Map(
    declarations.flatMap((it) =>
      "id" in it && it.id?.type === "Identifier" ? [[it.id.name, it]] : [],
    ),
  );
});

/** The declarations and expressions that other modules can import. */
const exportedNodes = memoizeInPass((source: Source): Node[] =>
  source.code.ast.body.flatMap((statement): Node[] => {
    const resolve = (node: Node): Node =>
      (node.type === "Identifier" ? topLevel(source).get(node.name) : undefined) ?? node;
    if (statement.type === "ExportDefaultDeclaration") return [resolve(statement.declaration)];
    if (statement.type !== "ExportNamedDeclaration" || statement.source) return [];
    const { declaration, specifiers, exportKind } = statement;
    if (declaration?.type === "VariableDeclaration") return declaration.declarations;
    if (declaration) return [declaration];
    return specifiers.flatMap((it) =>
      [exportKind, it.exportKind].includes("type") ? [] : resolve(it.local),
    );
  }),
);

function isPublic({
  key,
  accessibility,
}: TSESTree.MethodDefinition | TSESTree.PropertyDefinition): boolean {
  return key.type !== "PrivateIdentifier" && accessibility !== "private";
}

export interface ExportedFunction {
  readonly fn: FunctionNode;
  readonly name: Node;
}

function functionsOf(node: Node, name: Node): ExportedFunction[] {
  if (isFunction(node)) return [{ fn: node, name: node.id ?? name }];
  switch (node.type) {
    case "VariableDeclarator":
      return node.init ? functionsOf(unwrap(node.init), node.id) : [];
    case "ClassDeclaration":
    case "ClassExpression":
      return node.body.body.flatMap((it) =>
        (it.type === "MethodDefinition" || it.type === "PropertyDefinition") &&
        it.value &&
        isPublic(it)
          ? functionsOf(it.value, it.key)
          : [],
      );
    case "ObjectExpression":
      return node.properties.flatMap((it) =>
        it.type === "Property" ? functionsOf(it.value, it.key) : [],
      );
    default:
      return [];
  }
}

export function exportedFunctions(source: Source): ExportedFunction[] {
  const overloaded = new Set(source.all("TSDeclareFunction").map(({ id }) => id?.name));
  // Callers see the overloads' types, not the implementation's.
  return exportedNodes(source)
    .flatMap((node) => functionsOf(node, node))
    .filter(({ fn }) => !fn.id || !overloaded.has(fn.id.name));
}

/** The top-level `const X = Symbol()` declarations that no other module can name or test for. */
export const privateSentinels = memoizeInPass((source: Source): TSESTree.VariableDeclarator[] =>
  [...topLevel(source)].flatMap(([name, node]) => {
    const isSymbol = node.type === "VariableDeclarator" && isSymbolCall(node.init);
    if (!isSymbol || exportedNodes(source).includes(node)) return [];
    const isHandedOut = exportedNodes(source).some(({ range }) =>
      source.named(name, range).some((use) => {
        const isValue = use.parent.type !== "TSTypeQuery" && !enclosingFunction(use);
        return isValue || use.parent.parent?.parent?.type === "TSTypePredicate";
      }),
    );
    return isHandedOut ? [] : [node];
  }),
);
