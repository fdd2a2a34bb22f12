import type { CompilerNode, Enums } from "../../compiler/compiler.js";
import { getWrittenRange, getWrittenText } from "../../compiler/generated-code.js";
import { getComments } from "../../compiler/text.js";
import { getFile, getStart } from "../../compiler/trees.js";
import { addDocTag } from "../../fixes/doc-tags.js";
import { type Rewrite, rewrite } from "../../fixes/findings.js";
import { type FileEdit, NULL_AS_TAG } from "../../model/facts.js";
import { classifyBoolean, getStates } from "../../model/states.js";
import { isComponent } from "../../projects/frameworks.js";
import { isSamePath } from "../../projects/paths.js";
import type { Node } from "../../syntax/nodes.js";
import type { LintedFile } from "../core/file.js";

/** The comment of a statement would speak for each of its variables. */
function getHolder(declaration: CompilerNode, { SyntaxKind }: Enums): CompilerNode {
  const { declarations = [], parent } = declaration.parent ?? {};
  const isSole = parent?.kind === SyntaxKind.VariableStatement && [...declarations].length === 1;
  return isSole ? parent : declaration;
}

function buildTagEdit(
  declaration: CompilerNode,
  value: boolean,
  enums: Enums,
): FileEdit | undefined {
  const [holder, tree] = [getHolder(declaration, enums), getFile(declaration)];
  const [text, [start] = []] = [getWrittenText(tree), getWrittenRange(holder)];
  const file = tree.fileName;
  if (start === undefined || NULL_AS_TAG.test(getComments(declaration, enums))) return undefined;
  // The parameter of a callback, as in `(on) => !on`, declares nothing.
  if (declaration.kind === enums.SyntaxKind.Parameter && !declaration.type) return undefined;
  const before = text.slice(0, start);
  // Neither a JSDoc `@property` nor a variable of a template can have a comment.
  const isInComment = /\/\*\*\s/.test(before.slice(before.lastIndexOf("*/") + 1));
  const isInMarkup =
    isComponent(file) && before.lastIndexOf("<script") <= before.lastIndexOf("</script");
  if (isInComment || isInMarkup) return undefined;
  const trivia = tree.text.slice(holder.pos, getStart(holder));
  const from = before.endsWith(trivia) ? start - trivia.length : start;
  return { file, ...addDocTag(text, from, start, `@nullAs ${String(value)}`) };
}

/** What tags a flag. A tag counts only where each declaration has it, so that is all of them or nothing. */
export function buildTagEdits(
  declarations: readonly CompilerNode[],
  value: boolean,
  enums: Enums,
): FileEdit[] {
  const edits = declarations.flatMap((it) => buildTagEdit(it, value, enums) ?? []);
  return edits.length === declarations.length ? edits : [];
}

/** Settles every test of a tri-state at once, where this file declares it. */
export function offerTag({ source, types }: LintedFile, read: Node): Rewrite | undefined {
  const flag = types.flagAt(read);
  const isDeclaredHere =
    flag &&
    isSamePath(flag.position.file, source.fileName) &&
    classifyBoolean(getStates(flag.type), []) === "tristate";
  const edits = isDeclaredHere === true ? types.tagEditsAt(read) : [];
  if (edits.length === 0 || edits.some(({ file }) => !isSamePath(file, source.fileName)))
    return undefined;
  return rewrite("/** @nullAs false */", "its declaration says that `null` is off", ...edits);
}
