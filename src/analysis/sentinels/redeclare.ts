import type { TSESTree } from "@typescript-eslint/utils";
import { atom, compose } from "../../fixes/code.js";
import { type Edit, insertAt, Rewriter } from "../../fixes/rewriter.js";
import type { Node } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import type { Slot } from "./find.js";

export interface Retyping {
  readonly sentinel: string;
  /** The nullish states that the slot can no longer have. */
  readonly dropped: ReadonlySet<string>;
  readonly keepsUndefined: boolean;
}

const KEYWORD_STATES: Partial<Record<string, string>> = {
  TSNullKeyword: "null",
  TSUndefinedKeyword: "undefined",
};

function retype(
  source: Source,
  type: Node,
  retyping: Retyping,
  isOptional: boolean,
): Edit | undefined {
  const rewriter = new Rewriter(source);
  const parts = type.type === "TSUnionType" ? type.types : [type];
  const spelt = new Set(parts.map((part) => KEYWORD_STATES[part.type]));
  const hidden = [...retyping.dropped].filter(
    (it) => !spelt.has(it) && !(isOptional && it === "undefined"),
  );
  if (hidden.length > 0 && source.variable("Exclude", type)) return undefined;
  const kept = parts
    .filter((part) => !retyping.dropped.has(KEYWORD_STATES[part.type] ?? ""))
    .flatMap((part, index) => {
      const text = { ...atom(source.textOf(part)), copied: [part.range] };
      const isLoose = /^TS(?:Function|Constructor|Conditional|Union)Type$/.test(part.type);
      return [index > 0 ? " | " : "", ...(isLoose ? ["(", text, ")"] : [text])];
    });
  const values = hidden.length > 0 ? ["Exclude<", ...kept, `, ${hidden.join(" | ")}>`] : kept;
  const added =
    isOptional && retyping.keepsUndefined && !spelt.has("undefined") ? " | undefined" : "";
  return rewriter.overwrite(
    type,
    compose("=", ...values, `${added} | typeof ${retyping.sentinel}`),
  );
}

/** JavaScript has the type in a `@type` comment. */
function retypeComment(
  source: Source,
  { declaration }: Slot,
  retyping: Retyping,
): Edit | undefined {
  const isSole =
    declaration.type === "VariableDeclarator" && declaration.parent.declarations.length === 1;
  const comment = source.code.getCommentsBefore(isSole ? declaration.parent : declaration).at(-1);
  const match =
    comment && /^(\/\*\*[^]*?@type\s*\{)([^{}()=?*]*)\}/.exec(source.text.slice(...comment.range));
  if (!comment || !match) return undefined;
  const [, before = "", type = ""] = match;
  const parts = type.split(/\|(?![^<]*>)/).map((part) => part.trim());
  if ([...retyping.dropped].some((state) => !parts.includes(state))) return undefined;
  const kept = parts.filter((part) => !retyping.dropped.has(part));
  const start = comment.range[0] + before.length;
  return {
    range: [start, start + type.length],
    text: [...kept, `typeof ${retyping.sentinel}`].join(" | "),
  };
}

function getAnnotation({ declaration, name }: Slot): TSESTree.TypeNode | undefined {
  const holder = declaration.type === "PropertyDefinition" ? declaration : name;
  return "typeAnnotation" in holder && holder.typeAnnotation?.type === "TSTypeAnnotation"
    ? holder.typeAnnotation.typeAnnotation
    : undefined;
}

/** Widens a slot's type and starts it at the sentinel. Nothing if no type is written for it. */
export function redeclareSlot(source: Source, slot: Slot, retyping: Retyping): Edit[] | undefined {
  const rewriter = new Rewriter(source);
  const { declaration, name, initializer } = slot;
  const sentinel = atom(retyping.sentinel);
  const type = getAnnotation(slot);
  if (!type && initializer?.type === "TSAsExpression" && declaration.type !== "AssignmentPattern") {
    // A cast would widen the symbol, so the type becomes an annotation.
    const text = retype(source, initializer.typeAnnotation, retyping, false)?.text;
    if (text === undefined) return undefined;
    const value = { ...sentinel, copied: [initializer.typeAnnotation.range] };
    return [insertAt(name.range[1], `: ${text.trim()}`), rewriter.replace(initializer, value)];
  }
  const field = declaration.type === "PropertyDefinition" ? declaration : undefined;
  const isMarked = field?.optional === true || ("definite" in declaration && declaration.definite);
  const retyped = type
    ? retype(source, type, retyping, field?.optional === true)
    : retypeComment(source, slot, retyping);
  if (!retyped) return undefined;
  if (initializer && !isMarked) return [retyped, rewriter.replace(initializer, sentinel)];

  const mark = isMarked && type ? source.code.getTokenBefore(type.parent) : null;
  const end = (type?.parent ?? name).range[1];
  return [
    ...(mark ? [{ range: mark.range, text: "" }] : []),
    retyped,
    initializer ? rewriter.replace(initializer, sentinel) : insertAt(end, ` = ${sentinel.text}`),
  ];
}
