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
import {
  climbWrappers,
  findAncestor,
  findWriteTo,
  getFile,
  getLastName,
  isAccess,
  walk,
} from "../../compiler/trees.js";
import { TEXT_STORES } from "../../libraries/index.js";
import type { TextKey } from "../../model/facts.js";
import { getStates } from "../../model/states.js";
import { relativePath } from "../../projects/paths.js";
import { isTestFile } from "../../projects/source-files.js";
import { findEnds } from "../../provenance/onward.js";
import { isOpenParameter, type Place, type Question, sourcesOf } from "../../provenance/search.js";
import { memoize, memoizeBy } from "../../util/memo.js";
import { findKeyUse, findWord, type KeyUse } from "./stores.js";

// Finds the code, anywhere in a project, which shows that a key of storage, a query string or the environment spells a boolean.

const DEEPEST_WRAPPER = 2;

/** `String(on)`, `on.toString()`, `${on}`, or any text that can be "false". */
export function spellsBoolean(compiler: Compiler, question: Question, depth = 0): boolean {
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
    // A callback's parameter, as in `map`, has its values close by.
    (it) => canBeFalse(it) || (isOpenParameter(compiler, it) && !it.node.parent?.parent?.arguments),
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
    // Text can be made from itself, as in `text = String(text)`.
    if (canBeFalse(source)) return true;
    return inner && depth < 2 ? spellsBoolean(compiler, { node: inner, calls }, depth + 1) : false;
  });
}

const COMPARED = /[\w$]+(?=(?:\(\))?(?:\??\.\w+\(\))?\s*[!=]==?\s*["'`](?:true|false))/g;

const listComparedNames = memoize(
  (compiler: Compiler) =>
    new Set(
      findFilesWith(compiler, /=\s*["'`](?:true|false)/).flatMap(
        (it) => compiler.indexFile(it).text.match(COMPARED) ?? [],
      ),
    ),
);

/** The words that the text of a read is compared with, under any name. */
const listComparedWords = memoizeBy((compiler: Compiler, read: CompilerNode): string[] => {
  // The search leaves a file that has neither word only under a name that some file compares with one.
  const name = findAncestor(read, (it) => it.name !== undefined && !it.expression)?.name?.text;
  if (
    !/["'`](?:true|false)["'`]/.test(getFile(read).text) &&
    !listComparedNames(compiler).has(name ?? "")
  )
    return [];
  const text = read.parent?.name?.text === "value" && read.parent.expression ? read.parent : read;
  return findEnds(compiler, text).nodes.flatMap((own) => {
    const isTidied = /^(?:toLowerCase|trim)$/.test(own.parent?.name?.text ?? "");
    const end = (isTidied ? own.parent?.parent : undefined) ?? own;
    const { left, right } = end.parent ?? {};
    return (left && right && findWord(compiler, { node: left === end ? right : left })?.word) ?? [];
  });
});

/** A use of a key: what is written there, or else the expression that has its text. */
interface Use {
  readonly node: CompilerNode;
  readonly written?: Question | undefined;
  /** What a link spells out for it. */
  readonly word?: string | undefined;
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
  const name = getLastName(call.expression, compiler.enums) ?? "";
  const isWrapper = TEXT_STORES.some(
    (it) => it.kind === wanted.kind && it.wrappers?.test(name) === true,
  );
  if (isWrapper && value && calls.length === 0) return [{ node, written: { node: value } }];
  const wrapper =
    call.arguments && calls.length < DEEPEST_WRAPPER ? getOwnFunction(compiler, call) : undefined;
  const uses: Use[] = [];
  if (wrapper) {
    walk(wrapper, (inner) => {
      if (inner.argumentExpression ?? inner.arguments?.length)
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
  const decorated = parent.parent?.kind === enums.SyntaxKind.Decorator && parent.parent.parent;
  if (decorated && findKeyUse(compiler, { node: decorated, path: [], calls: [] }))
    return [{ node: decorated }];
  // `push({ query: { sold } })`, or `new URLSearchParams({ sold })`
  const holder = parent.name === word && parent.parent?.properties && parent.parent.parent;
  const holderName = holder && (holder.name ?? holder.expression)?.text;
  if (wanted.kind === "query" && holderName && /^(?:query|URLSearchParams)$/.test(holderName))
    return [{ node: parent, written: { node: parent.initializer ?? word } }];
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

/** What links such as `/tasks?done=false` and `/tasks?done=${isDone}` give a key, and so does `document.cookie`. */
function listLinks(compiler: Compiler, { kind, key }: KeyUse): Use[] {
  const before = { query: "[?&]", cookie: String.raw`cookie\s*=\s*["'\x60]` }[kind];
  if (before === undefined) return [];
  return findMatches(compiler, buildWordPattern(key, before, "=")).map((node) => {
    const { text = "", parent } = node;
    const spans = [...((parent?.head ? parent : parent?.parent)?.templateSpans ?? [])];
    const next = spans[parent?.head ? 0 : spans.findIndex((it) => it === parent) + 1]?.expression;
    const [word] = /^\w*/.exec(text.slice(text.lastIndexOf(`${key}=`) + key.length + 1)) ?? [];
    return next && word === "" ? { node, written: { node: next } } : { node, word };
  });
}

function findProof(
  compiler: Compiler,
  wanted: KeyUse,
  reader: string,
): Omit<TextKey, "name" | "kind"> {
  const isInTest = (node: CompilerNode): boolean => {
    const way = relativePath(reader, getFile(node).fileName);
    return isTestFile(way) || /\/(?:tests?|cypress)\//.test(way);
  };
  const patterns = [
    buildWordPattern(wanted.key, String.raw`[.{,"'\x60]\s*`),
    ...wanted.names.map((it) => buildWordPattern(it)),
  ];
  const uses = patterns
    .filter((it) => findFilesWith(compiler, it).length <= MOST_FILES)
    .flatMap((it) => findMatches(compiler, it))
    .flatMap((it) => listUsesAt(compiler, it, wanted));
  // A test also tries what no user sends.
  const links = listLinks(compiler, wanted).filter(({ node }) => !isInTest(node));
  const writes = [...uses, ...links].filter((it) => it.written ?? it.word !== undefined);
  const write = writes.find(({ written, word }) =>
    written ? spellsBoolean(compiler, written) : word === "false",
  );
  // Whoever sets the environment may write `1` or `yes`.
  if (write) return { proof: getPosition(write.node), hasTwoWords: wanted.kind !== "environment" };
  const isTrue = ({ written, word }: Use): boolean =>
    (written ? findWord(compiler, written)?.word : word) === "true" ||
    written?.node.kind === compiler.enums.SyntaxKind.TrueKeyword;
  const own = writes.filter(({ node }) => !isInTest(node));
  const words = own.length > 0 && own.every(isTrue) ? ["false"] : ["false", "true"];
  const read = uses.find(
    ({ node, written }) =>
      !written && listComparedWords(compiler, node).some((it) => words.includes(it)),
  );
  return read ? { proof: getPosition(read.node) } : {};
}

/** The key that a value takes its text from, and the place that shows it to spell a boolean. */
export function findTextKey(compiler: Compiler, value: CompilerNode): TextKey | undefined {
  const useAt = (place: Place): KeyUse | undefined =>
    place.role === "value" || place.role === "callers" ? findKeyUse(compiler, place) : undefined;
  const { sources } = sourcesOf(
    compiler,
    { node: value },
    (it) => isOpenParameter(compiler, it) || useAt(it) !== undefined,
  );
  const [use, other] = sources.flatMap((it) => useAt(it) ?? []);
  if (!use || other || TEXT_STORES.some((it) => it.onlyPresent?.includes(use.key) === true))
    return undefined;
  return { name: use.key, kind: use.kind, ...findProof(compiler, use, getFile(value).fileName) };
}
