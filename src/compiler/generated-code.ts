import type { Range } from "../syntax/nodes.js";
import { memoize } from "../util/memo.js";
import { findPartitionPoint } from "../util/sorted.js";
import type { CompilerNode, CompilerSourceFile, Enums } from "./compiler.js";
import { findMentionsIn, getFile, getStart } from "./trees.js";

// The compiler sees a component as generated code, with copies of what the author wrote in it.

const sortByOriginal = memoize(({ spanMap }: CompilerSourceFile) =>
  (spanMap?.segments ?? []).toSorted((a, b) => a.originalStart - b.originalStart),
);

/** Where a character of a component is in its code. In `{ on }`, which is spelt out there, it is the value. */
export function findCopyOf(file: CompilerSourceFile, position: number): number | undefined {
  const segments = sortByOriginal(file);
  const after = findPartitionPoint(segments, (it) => it.originalStart <= position);
  const segment = segments.findLast((it, index) => index < after && position < it.originalEnd);
  return segment && segment.virtualStart + position - segment.originalStart;
}

/** The text of its file that a node stands for. Nothing for a node that the author did not write. */
export function getWrittenRange(node: CompilerNode): Range | undefined {
  const [start, segments] = [getStart(node), getFile(node).spanMap?.segments];
  if (!segments) return [start, node.end];
  const first = segments[findPartitionPoint(segments, (it) => it.virtualEnd <= start)];
  const last = segments[findPartitionPoint(segments, (it) => it.virtualStart < node.end) - 1];
  if (!first || !last || first.virtualStart >= node.end) return undefined;
  return [
    first.originalStart + Math.max(0, start - first.virtualStart),
    last.originalEnd - Math.max(0, last.virtualEnd - node.end),
  ];
}

/** Whether a generator has made a node, such as a cast or a call around what the author wrote. */
export function isScaffolding(node: CompilerNode): boolean {
  if (!getFile(node).spanMap) return false;
  return !getWrittenRange(node.arguments && node.expression ? node.expression : node);
}

export function getWrittenText(file: CompilerSourceFile): string {
  return file.originalText ?? file.text;
}

/** The native client decodes the whole text on each read. */
const getComponentText = memoize(getWrittenText);

/** The name in a Vue template that a node unwraps, as `x.value` and `__VLS_unwrap(x)[0]` do. */
export function getUnwrappedName(node: CompilerNode, enums: Enums): CompilerNode | undefined {
  const { expression, name } = node;
  if (expression?.expression?.text === "__VLS_unwrap") return expression.arguments?.[0];
  const isRead = name?.text === "value" && expression?.kind === enums.SyntaxKind.Identifier;
  return isRead && !getWrittenRange(name) ? expression : undefined;
}

/** A template's own copy of a name hides the script's, to which only a generated `typeof` still refers. */
export function findNameInScript(name: CompilerNode, enums: Enums): CompilerNode {
  const isQueried = (it: CompilerNode): boolean =>
    it.parent?.kind === enums.SyntaxKind.TypeQuery && !getWrittenRange(it);
  return findMentionsIn(getFile(name), name.text ?? "", enums).find(isQueried) ?? name;
}

/** Whether a call declares a component's parameters, which are believed like a function's. */
export function declaresProps({ arguments: given, expression }: CompilerNode): boolean {
  return (
    given !== undefined && ["$props", "defineModel", "defineProps"].includes(expression?.text ?? "")
  );
}

/** Whether a node is in a component that takes its props from HTML attributes, as text. */
export function isCustomElement(node: CompilerNode): boolean {
  return /<svelte:options\b[^>]*\bcustomElement\b/.test(getWrittenText(getFile(node)));
}

/** The component, in `__VLS_ctx.x`: a name in a Vue template that no `<script setup>` declares. */
export function isInstance(node: CompilerNode | undefined): boolean {
  return node?.text === "__VLS_ctx";
}

/** The node that has the value of a name in a template. */
export const climbGenerated = memoize((node: CompilerNode, enums: Enums): CompilerNode => {
  const { parent } = node;
  if (parent?.name === node && isInstance(parent.expression)) return parent;
  return [parent, parent?.parent].find((it) => it && getUnwrappedName(it, enums) === node) ?? node;
});

const LONGEST_LEAD = 80;

/** Whether a node of a component comes right after some text, which its generated code does not show. */
export function isWrittenAfter(node: CompilerNode, lead: RegExp): boolean {
  const file = getFile(node);
  const [start] = (file.spanMap && getWrittenRange(node)) ?? [];
  if (start === undefined) return false;
  return lead.test(getComponentText(file).slice(Math.max(0, start - LONGEST_LEAD), start));
}

const DIRECTIVE_LEADS = {
  model: /\sv-model(?:[.:]\S*)?=["']\s*$/,
  show: /\sv-show(?:[.:]\S*)?=["']\s*$/,
};

/** The name of the directive whose whole value a node is. */
const findDirective = memoize((node: CompilerNode): string | undefined => {
  const name = (["model", "show"] as const).find((it) => isWrittenAfter(node, DIRECTIVE_LEADS[it]));
  const [, end] = getWrittenRange(node) ?? [];
  return /^\s*["']/.test(getComponentText(getFile(node)).slice(end)) ? name : undefined;
});

/** Whether a node is the whole value of one of Vue's directives. */
export function isDirectiveValue(node: CompilerNode, name: keyof typeof DIRECTIVE_LEADS): boolean {
  return getFile(node).spanMap !== undefined && findDirective(node) === name;
}
