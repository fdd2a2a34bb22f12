import type { TSESTree } from "@typescript-eslint/utils";
import {
  type FunctionNode,
  getEnclosingFunction,
  isFunction,
  isSymbolCall,
  type Node,
  unwrap,
} from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import { memoizeInPass } from "../../util/memo.js";

/** The top-level declarations of functions, classes and variables, by name. */
const indexTopLevel = memoizeInPass((source: Source): Map<string, Node> => {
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
const findExportedNodes = memoizeInPass((source: Source): Node[] =>
  source.code.ast.body.flatMap((statement): Node[] => {
    const resolve = (node: Node): Node =>
      (node.type === "Identifier" ? indexTopLevel(source).get(node.name) : undefined) ?? node;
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

function getFunctions(node: Node, name: Node): ExportedFunction[] {
  if (isFunction(node)) return [{ fn: node, name: node.id ?? name }];
  switch (node.type) {
    case "VariableDeclarator":
      return node.init ? getFunctions(unwrap(node.init), node.id) : [];
    case "ClassDeclaration":
    case "ClassExpression":
      return node.body.body.flatMap((it) =>
        (it.type === "MethodDefinition" || it.type === "PropertyDefinition") &&
        it.value &&
        isPublic(it)
          ? getFunctions(it.value, it.key)
          : [],
      );
    case "ObjectExpression":
      return node.properties.flatMap((it) =>
        it.type === "Property" ? getFunctions(it.value, it.key) : [],
      );
    default:
      return [];
  }
}

export function findExportedFunctions(source: Source): ExportedFunction[] {
  const overloaded = new Set(source.all("TSDeclareFunction").map(({ id }) => id?.name));
  // Callers see the overloads' types, not the implementation's.
  return findExportedNodes(source)
    .flatMap((node) => getFunctions(node, node))
    .filter(({ fn }) => !fn.id || !overloaded.has(fn.id.name));
}

/** The top-level `const X = Symbol()` declarations that no other module can name or test for. */
export const findPrivateSentinels = memoizeInPass((source: Source): TSESTree.VariableDeclarator[] =>
  [...indexTopLevel(source)].flatMap(([name, node]) => {
    const isSymbol = node.type === "VariableDeclarator" && isSymbolCall(node.init);
    if (!isSymbol || findExportedNodes(source).includes(node)) return [];
    const isHandedOut = findExportedNodes(source).some(({ range }) =>
      source.named(name, range).some((use) => {
        const isValue = use.parent.type !== "TSTypeQuery" && !getEnclosingFunction(use);
        return isValue || use.parent.parent?.parent?.type === "TSTypePredicate";
      }),
    );
    return isHandedOut ? [] : [node];
  }),
);
