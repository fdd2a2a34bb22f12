import type { Compiler, CompilerNode, CompilerSourceFile } from "../../compiler/compiler.js";
import { getFactsAt } from "../../compiler/describe.js";
import { getObjectTypes } from "../../compiler/objects.js";
import { getTextIndex } from "../../compiler/text-index.js";
import { getPosition } from "../../compiler/text.js";
import {
  climbWrappers,
  findMentionsIn,
  findWriteTo,
  getContainer,
  getKey,
  getLastName,
  skipWrappers,
  walk,
} from "../../compiler/trees.js";
import { TEXT_STORES, type TextStore } from "../../libraries/browser.js";
import type { TextKey } from "../../model/facts.js";
import { getObjects, getStates } from "../../model/states.js";

// Finds the code, anywhere in a project, which shows that a key of storage, a query string or the environment spells a boolean.

function findStore(compiler: Compiler, owner: CompilerNode | undefined): TextStore | undefined {
  const named = TEXT_STORES.find(({ names }) =>
    names.includes(getLastName(owner, compiler.enums) ?? ""),
  );
  if (named || !owner) return named;
  const typeNames = getObjects(getFactsAt(compiler, owner)).flatMap((it) =>
    getObjectTypes(compiler).namesOf(it),
  );
  return TEXT_STORES.find(({ names }) => typeNames.some(({ name }) => names.includes(name)));
}

function getWordAt(compiler: Compiler, node: CompilerNode | undefined): string | undefined {
  const [only, other] = node ? getFactsAt(compiler, node).members : [];
  return only?.kind === "string" && !other ? only.value : undefined;
}

interface KeyUse {
  readonly store: TextStore;
  readonly key: string;
  /** The name of the constant that holds the key, if one does. */
  readonly constant?: string | undefined;
}

/** `store.get(key)`, `store.set(key, …)` or `env.KEY`. */
function findKeyUse(compiler: Compiler, node: CompilerNode): KeyUse | undefined {
  const { enums } = compiler;
  const [given] = node.arguments ?? [];
  const store = findStore(compiler, given ? node.expression?.expression : node.expression);
  const key = store && (given ? getWordAt(compiler, given) : getKey(node, enums));
  const isUse = given
    ? [store?.read, ...(store?.writes ?? [])].includes(getLastName(node.expression, enums) ?? "")
    : store?.read === undefined;
  return store && key !== undefined && isUse
    ? { store, key, constant: getLastName(given, enums) }
    : undefined;
}

/** `String(on)`, `on.toString()`, `${on}`, or any text that can be "false". */
function spellsBoolean(compiler: Compiler, outer: CompilerNode): boolean {
  const { enums } = compiler;
  const node = skipWrappers(outer, enums);
  const states = getStates(getFactsAt(compiler, node));
  if (states.has('"false"') || states.has("false")) return true;
  const name = node.arguments && getLastName(node.expression, enums);
  const [span, other] = node.templateSpans ?? [];
  const inner =
    name === "toString"
      ? node.expression?.expression
      : name === "String" || name === "stringify"
        ? node.arguments?.[0]
        : other
          ? undefined
          : span?.expression;
  return inner !== undefined && spellsBoolean(compiler, inner);
}

function isComparedWithFalse(compiler: Compiler, read: CompilerNode, depth = 0): boolean {
  const { enums } = compiler;
  const node = climbWrappers(read, enums);
  const { parent } = node;
  if (parent?.left && parent.right)
    return getWordAt(compiler, parent.left === node ? parent.right : parent.left) === "false";
  const name =
    parent?.kind === enums.SyntaxKind.VariableDeclaration && depth === 0
      ? parent.name?.text
      : undefined;
  return (
    name !== undefined &&
    findMentionsIn(getContainer(node, enums), name, enums).some((it) =>
      isComparedWithFalse(compiler, it, 1),
    )
  );
}

/** A link such as `/tasks?done=false` or `/tasks?done=${isDone}`. */
function findInLinks(
  compiler: Compiler,
  file: CompilerSourceFile,
  key: string,
): CompilerNode | undefined {
  const starts = (text = ""): boolean => text.endsWith(`?${key}=`) || text.endsWith(`&${key}=`);
  let found: CompilerNode | undefined;
  if (!file.text.includes(`${key}=`)) return undefined;
  walk(file, (node) => {
    const spans = [...(node.templateSpans ?? [])];
    const isFilled = spans.some(
      (it, index) =>
        starts((spans[index - 1]?.literal ?? node.head)?.text) &&
        it.expression &&
        spellsBoolean(compiler, it.expression),
    );
    if (
      isFilled ||
      (node !== file &&
        node.text
          ?.split(/false\b/)
          .slice(0, -1)
          .some(starts) === true)
    )
      found = node;
    return !found;
  });
  return found;
}

function findProof(
  compiler: Compiler,
  file: CompilerSourceFile,
  { store, key }: KeyUse,
): CompilerNode | undefined {
  const { enums } = compiler;
  const uses =
    store.read === undefined
      ? findMentionsIn(file, `.${key}`, enums)
      : [store.read, ...store.writes].flatMap((it) =>
          findMentionsIn(file, `.${it}`, enums).flatMap(({ parent }) =>
            parent?.arguments ? [parent] : [],
          ),
        );
  const proof = uses.find((node) => {
    const use = findKeyUse(compiler, node);
    const written = node.arguments?.[1] ?? findWriteTo(node, enums)?.value;
    return (
      use?.store === store &&
      use.key === key &&
      (written ? spellsBoolean(compiler, written) : isComparedWithFalse(compiler, node))
    );
  });
  return proof ?? (store.read === "get" ? findInLinks(compiler, file, key) : undefined);
}

/** The key that a read takes its text from, and the place that shows it to spell a boolean. */
export function findTextKey(compiler: Compiler, read: CompilerNode): TextKey | undefined {
  const use = findKeyUse(compiler, read);
  if (!use) return undefined;
  const { textKeys } = getTextIndex(compiler);
  for (const name of new Set(
    [use.key, use.constant ?? ""].flatMap((it) => textKeys.get(it) ?? []),
  )) {
    const file = compiler.sourceFile(name);
    const proof = file && findProof(compiler, file, use);
    if (proof) return { name: use.key, proof: getPosition(proof) };
  }
  return { name: use.key };
}
