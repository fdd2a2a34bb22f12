import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { FixPolicy } from "../model/settings.js";
import type { Node } from "../syntax/nodes.js";
import { groupBy } from "../util/memo.js";
import type { Code } from "./code.js";
import type { Edit } from "./rewriter.js";

export interface Rewrite {
  /** The new code, and what it does with the third state. */
  readonly code: string;
  readonly effect: string;
  readonly edits: readonly Edit[];
}

export interface Finding<MessageId extends string> {
  readonly node: Node | TSESTree.Comment;
  readonly messageId: MessageId;
  readonly data: Readonly<Record<string, string>>;
  /** A rewrite that is shown to keep behaviour. */
  readonly fix?: Rewrite | undefined;
  /** The likeliest repair first. */
  readonly suggestions?: readonly (Rewrite | undefined)[];
}

/** In the message of a report on a value that is not proved. The command line counts them by it. */
export const UNPROVED_NOTE = " It may not match its type";

/** In the message of a report whose author has a choice to make. No tag is written for its flag. */
export const OPEN_NOTE = " A fix could hide a bug.";

export const SUGGESTION_MESSAGE = { write: "Write `{{code}}`: {{effect}}." };

const LONGEST_QUOTE = 60;

/** Code on one line and short enough to read in a message. */
export function brief(code: Code | string): string {
  const text = (typeof code === "string" ? code : code.text)
    .replace(/\s*\n\s*(?=\??\.)/g, "")
    .replace(/\s+/g, " ");
  if (text.length <= LONGEST_QUOTE) return text;
  const characters = Array.from(text);
  const half = LONGEST_QUOTE / 2;
  return `${characters.slice(0, half - 1).join("")}…${characters.slice(-half).join("")}`;
}

export function rewrite(code: Code | string, effect: string, ...edits: Edit[]): Rewrite {
  return { code: brief(code), effect, edits };
}

/** Applies the fix policy: which rewrite `--fix` takes, and which are only offered. */
export function toReport<MessageId extends string>(
  { node, messageId, data, fix, suggestions = [] }: Finding<MessageId>,
  policy: FixPolicy,
): TSESLint.ReportDescriptor<MessageId | "write"> {
  const rewrites = [fix, ...suggestions].filter((it) => it !== undefined);
  const applied = { safe: fix, unsafe: rewrites[0], off: undefined }[policy];
  const fixer =
    ({ edits }: Rewrite): TSESLint.ReportFixFunction =>
    () =>
      edits.map(({ range, text }) => ({ range: [range[0], range[1]], text }));
  return {
    node,
    messageId,
    data,
    fix: applied && fixer(applied),
    suggest: rewrites
      .filter((it) => it !== applied)
      .map((it) => ({
        messageId: "write",
        data: { code: it.code, effect: it.effect },
        fix: fixer(it),
      })),
  };
}

/** One place gets one report, though it may serve several queries or lead to several actions. */
export function keepFirstAtEachNode<Found extends { readonly node: unknown }>(
  findings: readonly Found[],
): Found[] {
  return [...groupBy(findings, ({ node }) => node).values()].flatMap((alike) => alike.slice(0, 1));
}
