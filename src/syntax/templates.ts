import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { AST } from "vue-eslint-parser";
import type { VisitorKeys } from "./node-index.js";
import { closest, isFunction, type Node, type Range } from "./nodes.js";

// The nodes that Vue's and Svelte's parsers add. Vue's keeps a template apart from the program.

type TemplateNode = AST.VExpressionContainer | AST.VElement;

export const VUE_KEYS: VisitorKeys = {
  VElement: ["startTag", "children"],
  VStartTag: ["attributes"],
  VAttribute: ["key", "value"],
  VDirectiveKey: ["argument"],
  VExpressionContainer: ["expression"],
  VForExpression: ["left", "right"],
  VOnExpression: ["body"],
  VSlotScopeExpression: ["params"],
};

export function getVueTemplate(program: TSESTree.Program): Node | undefined {
  return (program as { templateBody?: Node }).templateBody;
}

export function getTemplateTokens({ parserServices }: Readonly<TSESLint.SourceCode>): unknown {
  return (parserServices as { getTemplateBodyTokenStore(): unknown }).getTemplateBodyTokenStore();
}

function asTemplateNode<Type extends TemplateNode["type"]>(
  node: Node | undefined,
  type: Type,
): Extract<TemplateNode, { type: Type }> | undefined {
  return (node?.type as string | undefined) === type ? (node as never) : undefined;
}

export const TEMPLATE_TEST_HOLDERS = ["SvelteIfBlock", "VExpressionContainer"];

/** The condition of `{#if}`, `v-if`, `v-else-if` or `v-show`. */
export function getTemplateTest(holder: Node): Node | undefined {
  const attribute = asTemplateNode(holder, "VExpressionContainer")?.parent;
  const isTest =
    attribute?.type === "VAttribute"
      ? ["if", "else-if", "show"].includes(attribute.key.name.name)
      : (holder.type as string) === "SvelteIfBlock";
  return isTest ? ((holder as { expression?: Node | null }).expression ?? undefined) : undefined;
}

function continuesBranches({ startTag }: AST.VElement): boolean {
  return startTag.attributes.some((it) => it.directive && it.key.name.name.startsWith("else"));
}

/** The text that a template's test chooses between: its block, or its element and each `v-else` after it. */
export function getTemplateBranches(holder: Node): Range | undefined {
  if (!getTemplateTest(holder)) return undefined;
  const attribute = asTemplateNode(holder, "VExpressionContainer")?.parent;
  if (attribute?.type !== "VAttribute") return holder.range;
  const element = attribute.parent.parent;
  let last = element;
  for (const sibling of element.parent.children) {
    if (sibling.type !== "VElement" || sibling.range[0] <= element.range[0]) continue;
    if (!continuesBranches(sibling)) break;
    last = sibling;
  }
  return [element.range[0], last.range[1]];
}

/** The first attribute of an element, if it is written before the test that guards it. */
export function findAttributeBeforeTest(holder: Node): { readonly range: Range } | undefined {
  const attribute = asTemplateNode(holder, "VExpressionContainer")?.parent;
  if (attribute?.type !== "VAttribute" || !getTemplateTest(holder)) return undefined;
  const [first] = attribute.parent.attributes;
  return first === attribute ? undefined : first;
}

/** Whether `v-for`, a slot or a function in a Vue template has declared a name around a node. */
export function isLocalToTemplate(name: string, at: Node, text: string): boolean {
  const declares = (outer: Node): boolean =>
    isFunction(outer)
      ? text
          .slice(outer.range[0], outer.body.range[0])
          .split(/[^\w$]/)
          .includes(name)
      : (asTemplateNode(outer, "VElement")?.variables.some(({ id }) => id.name === name) ?? false);
  return closest(at, declares) !== undefined;
}

/** The values of the directives in a Vue template, with their quotes. */
export function isAttributeValue(container: Node): boolean {
  return asTemplateNode(container, "VExpressionContainer")?.parent.type === "VAttribute";
}

/** Whether a value is handed straight to an attribute or to the page, in JSX or a template. */
export function isGivenToMarkup({ parent }: Node): boolean {
  return /^(?:JSXExpressionContainer|SvelteMustacheTag|VExpressionContainer)$/.test(
    parent?.type ?? "",
  );
}
