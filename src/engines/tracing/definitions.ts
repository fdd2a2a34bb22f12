import { addTo, memoize } from "../../memo.js";
import type { Compiler, CompilerNode, CompilerSymbol, CompilerType, Enums } from "../compiler.js";

/** The symbols that a name refers to. `undefined` stands for an index signature. */
export type Referents = readonly (CompilerSymbol | undefined)[];

export function isFunction({ kind }: CompilerNode, { SyntaxKind }: Enums): boolean {
  return (
    kind === SyntaxKind.ArrowFunction ||
    kind === SyntaxKind.FunctionExpression ||
    kind === SyntaxKind.FunctionDeclaration ||
    kind === SyntaxKind.MethodDeclaration ||
    kind === SyntaxKind.GetAccessor ||
    kind === SyntaxKind.SetAccessor ||
    kind === SyntaxKind.Constructor
  );
}

function returnedValues(fn: CompilerNode, enums: Enums): CompilerNode[] {
  if (!fn.body) return [];
  if (fn.body.kind !== enums.SyntaxKind.Block) return [fn.body];
  const values: CompilerNode[] = [];
  const visit = (node: CompilerNode): void => {
    if (node.kind === enums.SyntaxKind.ReturnStatement && node.expression) {
      values.push(node.expression);
    } else if (!isFunction(node, enums)) node.forEachChild(visit);
  };
  visit(fn.body);
  return values;
}

function propertiesNamed(compiler: Compiler, type: CompilerType, name: string): Referents {
  const { checker, enums } = compiler;
  const object = checker.getApparentType(checker.getNonNullableType(type));
  const parts = object.flags & enums.TypeFlags.Union ? compiler.partsOf(object) : [object];
  return parts.map((part) => checker.getPropertyOfType(checker.getApparentType(part), name));
}

/** What an identifier, a property access or a destructured name reads. */
export function referentsOf(compiler: Compiler, node: CompilerNode): Referents {
  const { checker, enums } = compiler;
  const { SymbolFlags, SyntaxKind } = enums;
  const resolve = (symbol: CompilerSymbol | undefined): CompilerSymbol | undefined =>
    symbol && symbol.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const read = (object: CompilerNode | undefined, name: string | undefined): Referents =>
    object && name !== undefined
      ? propertiesNamed(compiler, checker.getTypeAtLocation(object), name).map(resolve)
      : [undefined];

  switch (node.kind) {
    case SyntaxKind.PropertyAccessExpression:
      return node.name?.kind === SyntaxKind.PrivateIdentifier
        ? [checker.getSymbolAtLocation(node.name)]
        : read(node.expression, node.name?.text);
    case SyntaxKind.ElementAccessExpression: {
      const key = node.argumentExpression && checker.getTypeAtLocation(node.argumentExpression);
      const isLiteral = typeof key?.value === "string" || typeof key?.value === "number";
      return read(node.expression, isLiteral ? String(key.value) : undefined);
    }
    case SyntaxKind.BindingElement:
      return node.parent?.kind === SyntaxKind.ArrayBindingPattern
        ? read(node.parent, String(node.parent.elements?.indexOf(node)))
        : read(node.parent, (node.propertyName ?? node.name)?.text);
    default: {
      const symbol =
        node.parent?.kind === SyntaxKind.ShorthandPropertyAssignment
          ? checker.getShorthandAssignmentValueSymbol(node.parent)
          : checker.getSymbolAtLocation(node);
      return symbol ? [resolve(symbol)] : [];
    }
  }
}

/** A write to a variable or field. A pattern or loop gives it only some part of `value`. */
export interface Write {
  readonly target: CompilerNode;
  readonly value: CompilerNode;
  readonly isPart: boolean;
}

// Matching by name takes in a few writes to other things, which errs on the safe side.
const writesWithin = memoize((container: CompilerNode, { SyntaxKind }: Enums) => {
  const writes = new Map<string, Write[]>();
  const record = (target: CompilerNode, value: CompilerNode, isPart: boolean): void => {
    if (target.kind === SyntaxKind.Identifier) {
      addTo(writes, target.text ?? "", { target, value, isPart });
    } else if (target.kind === SyntaxKind.PropertyAccessExpression) {
      addTo(writes, `.${target.name?.text ?? ""}`, { target, value, isPart });
    } else if (target.kind !== SyntaxKind.ElementAccessExpression) {
      target.forEachChild((child) => {
        record(child, value, true);
      });
    }
  };
  const assignments: number[] = [
    SyntaxKind.EqualsToken,
    SyntaxKind.QuestionQuestionEqualsToken,
    SyntaxKind.BarBarEqualsToken,
    SyntaxKind.AmpersandAmpersandEqualsToken,
  ];
  const pending = [container];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === SyntaxKind.BinaryExpression && node.left && node.right) {
      if (assignments.includes(node.operatorToken?.kind ?? 0)) record(node.left, node.right, false);
    } else if (node.kind === SyntaxKind.PropertyAssignment && node.initializer) {
      const isDeclared = node.parent?.parent?.kind === SyntaxKind.VariableDeclaration;
      const write = { target: node, value: node.initializer, isPart: false };
      if (isDeclared) addTo(writes, `.${node.name?.text ?? ""}`, write);
    } else if (node.kind === SyntaxKind.ForOfStatement && node.initializer && node.expression) {
      if (node.initializer.kind !== SyntaxKind.VariableDeclarationList) {
        record(node.initializer, node.expression, true);
      }
    }
    node.forEachChild((child) => {
      pending.push(child);
    });
  }
  return writes;
});

/** The function or file that a node stands in. */
export function containerOf(node: CompilerNode, enums: Enums): CompilerNode {
  let container = node.parent ?? node;
  while (container.parent && !isFunction(container, enums)) container = container.parent;
  return container;
}

/** The assignments to a variable, or to a field from within its class. */
export function writesTo(declaration: CompilerNode, enums: Enums): readonly Write[] {
  const name = declaration.name?.text ?? "";
  const { SyntaxKind, NodeFlags } = enums;
  const owner = declaration.parent ?? declaration;
  switch (declaration.kind) {
    case SyntaxKind.PropertyDeclaration:
      return writesWithin(owner, enums).get(`.${name}`) ?? [];
    case SyntaxKind.VariableDeclaration:
    case SyntaxKind.BindingElement:
    case SyntaxKind.Parameter:
      if (owner.flags & NodeFlags.Const) return [];
      return writesWithin(containerOf(declaration, enums), enums).get(name) ?? [];
    default:
      return [];
  }
}

/** What the function around a property's read stores under that name. */
export function nearbyValues(read: CompilerNode, enums: Enums): CompilerNode[] {
  const writes =
    writesWithin(containerOf(read, enums), enums).get(`.${read.name?.text ?? ""}`) ?? [];
  return writes.map(({ value }) => value);
}

/** The expressions that a declaration takes its first value from. */
export function initialValues(declaration: CompilerNode, enums: Enums): CompilerNode[] {
  const { SyntaxKind } = enums;
  if (isFunction(declaration, enums)) return returnedValues(declaration, enums);
  const value =
    declaration.kind === SyntaxKind.ShorthandPropertyAssignment
      ? declaration.name
      : declaration.kind === SyntaxKind.ExportAssignment
        ? declaration.expression
        : declaration.initializer;
  return value ? [value] : [];
}

export function calledFunction(compiler: Compiler, call: CompilerNode): CompilerNode | undefined {
  const signature = compiler.checker.getResolvedSignature(call);
  return signature && compiler.declarationOfSignature(signature);
}
