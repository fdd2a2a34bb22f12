import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { findFlows } from "../../compiler/libraries.js";
import {
  climbWrappers,
  findWriteTo,
  getContainer,
  getFile,
  getLastName,
} from "../../compiler/trees.js";
import { getTaker } from "../../provenance/calls.js";
import { findEndsOfFunction, getCallAt } from "../../provenance/onward.js";
import { withSlashes } from "../../projects/paths.js";
import { awaitsBefore, findEffect, findRouteOf, isHook, isRendered, OUTLET } from "./components.js";
import { findRequest } from "./requests.js";

// Whether an answer is on its way: from a write back up to the mount or the start-up that leads to it.

/** `later`: it comes after the first render. `before`: start-up waits for it. */
export type Start = "later" | "before";

const DELIVERS =
  /^(?:then|catch|finally|setTimeout|subscribe\w*|listen|on[A-Z]\w*Changed?|onSnapshot)$/;
const HANDLES_EVENT = /^(?:addEventListener|setInterval|useMutation)$/;
const STARTS_RENDERING = /\b(?:mount|render|hydrate)(?:App|Root)?\s*[()]/;
const IS_PAGE = /\/(?:pages|views)\/(?!_app\.)|\/page\.\w+$/;
const DEEPEST = 8;

interface Way {
  /** The write comes some time after this code has run. */
  readonly isLate: boolean;
  /** It is in a callback that only an effect is known to have called, such as a socket's. */
  readonly isLoose: boolean;
  readonly depth: number;
}

/** The decision, and the component that makes it. */
export interface Asker {
  readonly action: CompilerNode;
  readonly home: CompilerNode;
  /** Whether some code stands under a test that only an event can turn. */
  awaitsEvent(node: CompilerNode): boolean;
}

/** What another page starts is not on its way here. */
function isOtherPage(compiler: Compiler, fn: CompilerNode, asker: Asker, depth = 0): boolean {
  const { enums } = compiler;
  if (fn === asker.home || depth > 2) return false;
  const ends = fn.parent ? findEndsOfFunction(compiler, fn).nodes : [];
  if (isHook(fn, enums))
    return (
      ends.length > 0 &&
      ends.every((it) => isOtherPage(compiler, getContainer(it, enums), asker, depth + 1))
    );
  const { fileName, text } = getFile(fn);
  const isRouted =
    ends.length === 0
      ? IS_PAGE.test(withSlashes(fileName))
      : ends.every((it) => findRouteOf(it, enums));
  return isRouted && text.slice(fn.pos, fn.end).search(OUTLET) < 0;
}

function isAwaited({ enums }: Compiler, site: CompilerNode): boolean {
  const { parent } = climbWrappers(site, enums);
  const value = findWriteTo(site, enums)?.value ?? parent;
  return value?.kind === enums.SyntaxKind.AwaitExpression;
}

function listStarts(compiler: Compiler, site: CompilerNode, asker: Asker, way: Way): Start[] {
  const { enums } = compiler;
  if (asker.awaitsEvent(site)) return [];
  const fn = getContainer(site, enums);
  const end = (findWriteTo(site, enums)?.value ?? getCallAt(site) ?? site).end;
  const isLate = way.isLate || awaitsBefore(fn, end, enums);
  const isChained = /^(?:then|finally)$/.test(getLastName(site.parent, enums) ?? "");
  const sequel = isAwaited(compiler, site) ? fn : isChained ? site.parent?.parent : undefined;
  if (sequel && STARTS_RENDERING.test(getFile(fn).text.slice(end, sequel.end))) return ["before"];
  const inEffect = (callback: CompilerNode): Start[] | undefined => {
    const effect = findEffect(compiler, callback);
    if (!effect) return undefined;
    const isMounted = !isOtherPage(compiler, getContainer(effect.call, enums), asker);
    return isMounted && (isLate || effect.row.isAfterRender) ? ["later"] : [];
  };
  if (!fn.parent || isRendered(fn, enums)) {
    const isAhead = fn !== asker.home || end <= asker.action.pos;
    if (isAwaited(compiler, site) && isAhead) return ["before"];
    const isMounted = !isRendered(fn, enums) || !isOtherPage(compiler, fn, asker);
    return isLate && !way.isLoose && isMounted ? ["later"] : [];
  }
  if (way.depth > DEEPEST) return [];
  const next = { ...way, isLate, depth: way.depth + 1 };
  return findEndsOfFunction(compiler, fn).nodes.flatMap((use) => {
    const call = getCallAt(use);
    if (call) return listStarts(compiler, call, asker, next);
    return inEffect(use) ?? listHandedStarts(compiler, use, asker, next, isAwaited(compiler, site));
  });
}

/** The same, for a function that is handed to a call. */
function listHandedStarts(
  compiler: Compiler,
  use: CompilerNode,
  asker: Asker,
  way: Way,
  awaits = false,
): Start[] {
  const { enums } = compiler;
  const call = getTaker(use, enums)?.call;
  const name = getLastName(call?.expression, enums) ?? "";
  if (!call || HANDLES_EVENT.test(name)) return [];
  const isStore =
    findFlows(compiler, call).some(({ kind }) => kind === "state") &&
    !getContainer(call, enums).parent;
  const isKnown = DELIVERS.test(name) || isStore || findRequest(compiler, call) !== undefined;
  // A router's guard or a plugin, which the first render waits for.
  if (awaits && !isKnown && !getContainer(call, enums).parent && !getFile(call).spanMap)
    return ["before"];
  return listStarts(compiler, call, asker, {
    ...way,
    isLate: way.isLate || !isStore,
    isLoose: way.isLoose || !isKnown,
  });
}

/** When the answer that a write brings comes, for each way that leads to it. None where only an event does. */
export function findStarts(compiler: Compiler, site: CompilerNode, asker: Asker): Start[] {
  const way = { isLate: false, isLoose: false, depth: 0 };
  const isHanded = !getCallAt(site) && !findWriteTo(site, compiler.enums);
  return (isHanded ? listHandedStarts : listStarts)(compiler, site, asker, way);
}
