import type { Compiler, CompilerNode } from "../compiler/compiler.js";
import { findMatches } from "../compiler/mentions.js";
import { getDeclarations, getReferents } from "../compiler/symbols.js";
import { getText } from "../compiler/text.js";
import { findAncestor, getFile, getKey, getLastName, walk } from "../compiler/trees.js";
import { LIBRARIES } from "../libraries/index.js";
import { isOwnCode } from "../projects/source-files.js";
import { memoize } from "../util/memo.js";
import { CONTENTS, type Path, SOME_KEY } from "./work-items.js";

// Where a library that checks values lets its user name a type instead.

/** The columns and computed fields whose type is only their author's word. */
const listAssertedFields = memoize((compiler: Compiler): CompilerNode[] =>
  LIBRARIES.flatMap(({ assertsField }) => assertsField ?? []).flatMap((sign) =>
    findMatches(compiler, sign).flatMap(
      (word) =>
        findAncestor(word, (it) => it.name !== word && it.parent?.properties !== undefined) ?? [],
    ),
  ),
);

/** Whether an access or a destructured name reads such a field. That of a row often has no declaration. */
export function readsAssertedField(compiler: Compiler, read: CompilerNode): boolean {
  const key = getKey(read, compiler.enums);
  const fields = listAssertedFields(compiler).filter(
    ({ name }) => key !== undefined && name?.text === key,
  );
  if (fields.length === 0) return false;
  const declarations = getDeclarations(compiler, getReferents(compiler, read));
  return declarations.length === 0 || declarations.some((it) => fields.includes(it));
}

/** Whether the part of a schema at a path, or a schema that it is made of, uses one of these methods. */
export function usesMethod(
  compiler: Compiler,
  schema: CompilerNode,
  path: Path,
  names: readonly string[],
): boolean {
  const { enums } = compiler;
  const isAnyKey = path.includes(CONTENTS) || path.includes(SOME_KEY);
  const parts = new Set([schema]);
  let isFound = false;
  for (const part of parts) {
    walk(part, (node) => {
      isFound ||=
        node.arguments !== undefined && names.includes(getLastName(node.expression, enums) ?? "");
      const isName =
        node.kind === enums.SyntaxKind.Identifier &&
        (node.parent?.name !== node || node.parent.parent?.properties);
      const symbols = isName
        ? getReferents(compiler, node).filter((it) => it && compiler.filesOf(it).some(isOwnCode))
        : [];
      for (const { initializer } of getDeclarations(compiler, symbols))
        if (initializer) parts.add(initializer);
      const key = node.parent?.properties ? getKey(node, enums) : undefined;
      return !isFound && !node.body && (key === undefined || isAnyKey || path.includes(key));
    });
  }
  return isFound;
}

/** A field that its decorator lets be NULL, whatever its type says. */
export function isNullableField(field: CompilerNode): boolean {
  const decorators = [...(field.modifiers ?? [])].map(getText).join();
  return (
    isOwnCode(getFile(field).fileName) &&
    LIBRARIES.some((it) => it.nullableField?.test(decorators) ?? false)
  );
}
