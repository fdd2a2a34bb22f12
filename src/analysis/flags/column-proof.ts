import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { getText } from "../../compiler/text.js";
import { findMentionsIn, findWriteTo, getFile } from "../../compiler/trees.js";
import { LIBRARIES } from "../../libraries/index.js";
import { holdsAny } from "../../provenance/any.js";
import { readsAssertedField } from "../../provenance/library-doubts.js";
import { type Place, sourcesOf } from "../../provenance/search.js";
import { isUncheckedCast } from "../../provenance/unchecked.js";
import { getFlagAt } from "./declarations.js";
import { findTableOf } from "./tables.js";

function isUnchecked(compiler: Compiler, { role, node, path }: Place): boolean {
  const { checker, enums } = compiler;
  if (role !== "value" || node.kind === enums.SyntaxKind.JsxAttributes) return false;
  const isCast =
    node.kind === enums.SyntaxKind.AsExpression ||
    node.kind === enums.SyntaxKind.TypeAssertionExpression;
  const isQuery =
    node.arguments !== undefined || node.kind === enums.SyntaxKind.TaggedTemplateExpression;
  return (
    (isCast && isUncheckedCast(node, enums)) ||
    readsAssertedField(compiler, node) ||
    (isQuery && LIBRARIES.some(({ rawQuery }) => rawQuery?.test(getText(node)) ?? false)) ||
    holdsAny(compiler, checker.getTypeAtLocation(node), path)
  );
}

/** A driver gives a boolean column as a boolean, and a library that only carries the row keeps it so. */
export function isProvedColumn(compiler: Compiler, read: CompilerNode): boolean {
  const flag = getFlagAt(compiler, read);
  const isBoolean = (column: CompilerNode): boolean =>
    findTableOf(compiler, column)?.shape.provedColumn?.test(getText(column)) ?? false;
  if (flag?.declarations.every(isBoolean) !== true) return false;
  const stored = findMentionsIn(getFile(read), `.${flag.name}`, compiler.enums).flatMap(
    (it) => findWriteTo(it, compiler.enums)?.value ?? [],
  );
  return [read, ...stored].every((node) => {
    const { sources, isComplete } = sourcesOf(compiler, { node }, (it) =>
      isUnchecked(compiler, it),
    );
    return isComplete && !sources.some((it) => isUnchecked(compiler, it));
  });
}
