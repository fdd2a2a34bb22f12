import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { getFactsAt } from "../../compiler/describe.js";
import {
  buildWordPattern,
  findFilesWith,
  findMatches,
  MOST_FILES,
} from "../../compiler/mentions.js";
import { getOwnFunction } from "../../compiler/symbols.js";
import { getPosition } from "../../compiler/text.js";
import { climbWrappers, findWriteTo, getLastName, isAccess, walk } from "../../compiler/trees.js";
import type { TextKey } from "../../model/facts.js";
import { getStates } from "../../model/states.js";
import { findEnds } from "../../provenance/onward.js";
import { isOpenParameter, type Place, type Question, sourcesOf } from "../../provenance/search.js";
import { findKeyUse, findWord, type KeyUse } from "./stores.js";

// Finds the code, anywhere in a project, which shows that a key of storage, a query string or the environment spells a boolean.

const DEEPEST_WRAPPER = 2;

/** `String(on)`, `on.toString()`, `${on}`, or any text that can be "false". */
function spellsBoolean(compiler: Compiler, question: Question): boolean {
  const { enums } = compiler;
  const canBeFalse = ({ role, node, path }: Place): boolean => {
    const states =
      role === "value" && path.length === 0 ? getStates(getFactsAt(compiler, node)) : undefined;
    return (
      states !== undefined &&
      (states.has('"false"') || states.has("false")) &&
      !states.has("string")
    );
  };
  const { sources } = sourcesOf(
    compiler,
    question,
    (it) => canBeFalse(it) || isOpenParameter(compiler, it),
  );
  return sources.some((source) => {
    const { node, calls } = source;
    const name = node.arguments && getLastName(node.expression, enums);
    const [span, other] = node.templateSpans ?? [];
    const isBare = !other && node.head?.text === "" && span?.literal?.text === "";
    const inner =
      name === "toString"
        ? node.expression?.expression
        : name === "String" || name === "stringify"
          ? node.arguments?.[0]
          : isBare
            ? span.expression
            : undefined;
    return (
      canBeFalse(source) || (inner !== undefined && spellsBoolean(compiler, { node: inner, calls }))
    );
  });
}

/** The words that the text of a read is compared with, under any name. */
function listComparedWords(compiler: Compiler, read: CompilerNode): string[] {
  return findEnds(compiler, read).nodes.flatMap((end) => {
    const { left, right } = end.parent ?? {};
    return (left && right && findWord(compiler, { node: left === end ? right : left })?.word) ?? [];
  });
}

/** A use of a key: what is written there, or else the expression that has its text. */
interface Use {
  readonly node: CompilerNode;
  readonly written?: Question | undefined;
}

/** The uses of a key that a call makes, itself or as a wrapper of storage. */
function listUsesIn(
  compiler: Compiler,
  call: CompilerNode,
  wanted: KeyUse,
  calls: readonly CompilerNode[] = [],
): Use[] {
  const use = findKeyUse(compiler, { node: call, path: [], calls });
  const [node = call] = calls;
  const value = call.arguments?.[1];
  if (use)
    return use.kind === wanted.kind && use.key === wanted.key
      ? [{ node, written: value && { node: value, calls } }]
      : [];
  const wrapper = calls.length < DEEPEST_WRAPPER ? getOwnFunction(compiler, call) : undefined;
  const uses: Use[] = [];
  if (wrapper) {
    walk(wrapper, (inner) => {
      if (inner.arguments?.length)
        uses.push(...listUsesIn(compiler, inner, wanted, [...calls, call]));
      return true;
    });
  }
  return uses;
}

function listUsesAt(compiler: Compiler, word: CompilerNode, wanted: KeyUse): Use[] {
  const { enums } = compiler;
  const { parent = word } = word;
  const access = isAccess(parent, enums) && parent.expression !== word ? parent : undefined;
  const whole = climbWrappers(access ?? word, enums);
  if (whole.parent?.arguments?.[0] === whole) {
    const uses = listUsesIn(compiler, whole.parent, wanted);
    if (uses.length > 0) return uses;
  }
  const owner =
    access?.expression ??
    (parent.kind === enums.SyntaxKind.BindingElement
      ? parent.parent?.parent?.initializer
      : undefined);
  if (
    !owner ||
    findKeyUse(compiler, { node: owner, path: [word.text ?? ""], calls: [] })?.kind !== wanted.kind
  )
    return [];
  const value = access && findWriteTo(access, enums)?.value;
  return word.text === wanted.key ? [{ node: parent, written: value && { node: value } }] : [];
}

/** A link such as `/tasks?done=false` or `/tasks?done=${isDone}`. */
function findLink(compiler: Compiler, key: string): CompilerNode | undefined {
  return findMatches(compiler, buildWordPattern(key, "[?&]", String.raw`=(?:false\b|\$\{)`)).find(
    ({ text = "", parent }) => {
      if (text.includes(`${key}=false`)) return true;
      const spans = [...((parent?.head ? parent : parent?.parent)?.templateSpans ?? [])];
      const node = spans[parent?.head ? 0 : spans.findIndex((it) => it === parent) + 1]?.expression;
      return node !== undefined && spellsBoolean(compiler, { node });
    },
  );
}

function findProof(compiler: Compiler, wanted: KeyUse): Omit<TextKey, "name"> {
  const patterns = [
    buildWordPattern(wanted.key, String.raw`[.{,"'\x60]\s*`),
    ...wanted.names.map((it) => buildWordPattern(it)),
  ];
  const uses = patterns
    .filter((it) => findFilesWith(compiler, it).length <= MOST_FILES)
    .flatMap((it) => findMatches(compiler, it))
    .flatMap((it) => listUsesAt(compiler, it, wanted));
  const proof = uses.find(({ node, written }) =>
    written
      ? spellsBoolean(compiler, written)
      : listComparedWords(compiler, node).includes("false"),
  );
  const node =
    proof?.node ?? (wanted.kind === "query" ? findLink(compiler, wanted.key) : undefined);
  // Whoever sets the environment may write `1` or `yes`.
  return node
    ? {
        proof: getPosition(node),
        hasTwoWords: wanted.kind !== "environment" && (!proof || proof.written !== undefined),
      }
    : {};
}

/** The key that a value takes its text from, and the place that shows it to spell a boolean. */
export function findTextKey(compiler: Compiler, value: CompilerNode): TextKey | undefined {
  const useAt = (place: Place): KeyUse | undefined =>
    place.role === "value" ? findKeyUse(compiler, place) : undefined;
  const { sources } = sourcesOf(
    compiler,
    { node: value },
    (it) => isOpenParameter(compiler, it) || useAt(it) !== undefined,
  );
  const [use, other] = sources.flatMap((it) => useAt(it) ?? []);
  if (!use || other) return undefined;
  return { name: use.key, ...findProof(compiler, use) };
}
