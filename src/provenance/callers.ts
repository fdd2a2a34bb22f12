import { type Compiler, type CompilerNode, hasModifier } from "../compiler/compiler.js";
import { buildWordPattern, findMatches, findMatchesIn } from "../compiler/mentions.js";
import { getCalledFunction, getParameterAt } from "../compiler/symbols.js";
import {
  climbWrappers,
  findAncestor,
  findWriteTo,
  getContainer,
  getFile,
  getReceiver,
  getLastName,
  isFunction,
} from "../compiler/trees.js";
import { LIBRARIES } from "../libraries/index.js";
import { isLibFile } from "../projects/source-files.js";
import { isUsedInWorkspace } from "../projects/workspaces.js";
import {
  getTaker,
  listsNothing,
  traceFedByCallee,
  traceFedByName,
  traceHandedTo,
} from "./calls.js";
import { flowFromCaller } from "./flow.js";
import { findMatch, findStateWrites } from "./library-flow.js";
import { findEndsOfFunction, getCallAt } from "./onward.js";
import { FLOW } from "./search.js";
import { findParametersHandedAny } from "./unchecked.js";
import { isMember } from "./uses.js";
import {
  BREACH,
  CAST,
  extendPath,
  follow,
  followAnyPart,
  RESULT,
  followValue,
  keepTaints,
  OPEN,
  type Path,
  type Step,
  taintIfWhole,
} from "./work-items.js";

// What proof adds to the callers that can be seen: all that a function may get where it is handed on.

/** An annotation is believed, unless the code that fills it visibly breaks its word. */
export function believe(steps: readonly Step[]): Step[] {
  return keepTaints(BREACH | OPEN, steps);
}

/** What the call that a callback is written in hands to it. */
export function traceTaker(compiler: Compiler, parameter: CompilerNode): Step[] {
  const { parent: fn = parameter } = parameter;
  const taker = getTaker(fn, compiler.enums);
  if (!taker) return [];
  // An accumulator gets the callback's own results.
  const isFedBack = /^reduce/.test(taker.call.expression?.name?.text ?? "");
  const handed = traceHandedTo(
    compiler,
    taker.call,
    taker.argument === fn && !isFedBack ? fn : undefined,
  );
  return [
    ...traceFedByCallee(compiler, taker.call, taker.argument),
    ...(compiler.isAnnotated(parameter) ? believe(handed) : handed),
  ];
}

function traceHandOff(
  compiler: Compiler,
  end: CompilerNode,
  parameter: CompilerNode,
  path: Path,
): Step[] {
  const { enums } = compiler;
  const { parent: fn = parameter } = parameter;
  const isInline = end === climbWrappers(fn, enums);
  const taker = getTaker(end, enums);
  // What a list's method hands to its callback is known in full.
  const callee =
    isInline && taker?.argument === end ? getCalledFunction(compiler, taker.call) : undefined;
  const isClosed = callee !== undefined && isLibFile(getFile(callee).fileName);
  const mapsHoles =
    taker && listsNothing(compiler, taker.call) && getParameterAt(fn, 0) === parameter;
  const isIndirect = /^(?:apply|bind|call)$/.test(getLastName(end.parent, enums) ?? "");
  // A setter is called by an assignment.
  const written = fn.kind === enums.SyntaxKind.SetAccessor ? findWriteTo(end, enums) : undefined;
  const isValue = !end.body || !end.parent?.properties;
  return [
    ...(isClosed ? [] : [OPEN]),
    ...(isValue && findParametersHandedAny(compiler, end).includes(parameter) ? [CAST] : []),
    ...(mapsHoles === true ? taintIfWhole(path) : []),
    ...(isInline ? [] : traceFedByName(compiler, end)),
    ...[...((isIndirect && end.parent?.parent?.arguments) || [])].flatMap(followAnyPart),
    ...(written ? followValue(written.value, path) : []),
  ];
}

/** Whether another package of the workspace can call a function, out of this project's sight. */
function isCalledFromOutside({ enums }: Compiler, fn: CompilerNode): boolean {
  const { ExportAssignment, ExportKeyword } = enums.SyntaxKind;
  const top = fn.parent?.parent
    ? findAncestor(fn, (it) => isFunction(it, enums) || !it.parent?.parent)
    : fn;
  if (!top || (top !== fn && isFunction(top, enums))) return false;
  const { text, fileName } = getFile(fn);
  const isExported =
    top.kind === ExportAssignment ||
    hasModifier(top, ExportKeyword) ||
    /^export (?:default \w+;?$|\{)/m.test(text);
  return isExported && isUsedInWorkspace(fileName);
}

/** What a framework loads for a page. */
function tracePageProps({ enums }: Compiler, fn: CompilerNode, path: Path): Step[] {
  const file = getFile(fn);
  if (getContainer(fn, enums) !== file) return [];
  return LIBRARIES.flatMap(({ pageProps }) => pageProps ?? []).flatMap(({ names, at }) =>
    names
      .flatMap((name) =>
        findMatchesIn(file, buildWordPattern(name, "export (?:async function|const|function) ")),
      )
      .flatMap(({ parent }) =>
        parent === fn || parent?.initializer === fn
          ? []
          : follow("declaration", parent, extendPath(RESULT, extendPath(at, path))),
      ),
  );
}

export function traceCallers(compiler: Compiler, parameter: CompilerNode, path: Path): Step[] {
  const { enums } = compiler;
  const { parent: fn = parameter } = parameter;
  const isLeftOut = (call: CompilerNode): boolean =>
    !parameter.initializer &&
    !parameter.dotDotDotToken &&
    flowFromCaller(compiler, call, parameter, path).length === 0;
  // A member can be called with no mention of its name, as by `table[key]()`.
  const isOpen = [fn, climbWrappers(fn, enums).parent].some((it) => it && isMember(it, enums));
  return [
    ...FLOW.callers(compiler, parameter, path),
    ...tracePageProps(compiler, fn, path),
    ...(isOpen ? [OPEN] : []),
    ...(isCalledFromOutside(compiler, fn) ? taintIfWhole([]) : []),
    ...findEndsOfFunction(compiler, fn).nodes.flatMap((end) => {
      const call = getCallAt(end);
      if (!call) return traceHandOff(compiler, end, parameter, path);
      return isLeftOut(call) ? taintIfWhole(path) : [];
    }),
  ];
}

/** What a store's method such as `$patch` copies over state of some name, in any file. */
function tracePatches(compiler: Compiler, name: string | undefined, rest: Path): Step[] {
  const { checker, enums } = compiler;
  return LIBRARIES.flatMap(({ patches }) =>
    patches === undefined || name === undefined
      ? []
      : findMatches(compiler, buildWordPattern(patches, String.raw`\.`, String.raw`\(`)),
  )
    .flatMap(({ parent }) => parent?.parent ?? [])
    .filter((call) =>
      compiler.propertyType(
        checker.getTypeAtLocation(getReceiver(call, enums) ?? call),
        name ?? "",
      ),
    )
    .flatMap((call) => followValue(call.arguments?.[0], extendPath(name ?? "", rest)));
}

/** A setter that is handed on is called with whatever its taker has. */
export function traceWrites(compiler: Compiler, node: CompilerNode, path: Path): Step[] {
  const match = node.arguments ? findMatch(compiler, node, path) : undefined;
  const sites = (match ? findStateWrites(compiler, match).writes : []).map(({ site }) => site);
  // A reducer may put any part of a message into the state.
  const messages =
    match?.row.setterTakes === "message"
      ? sites.flatMap((it) => [...(getCallAt(it)?.arguments ?? [])])
      : [];
  return [
    ...FLOW.writes(compiler, node, path),
    ...(match ? tracePatches(compiler, match.key ?? node.parent?.name?.text, match.rest) : []),
    ...messages.flatMap(followAnyPart),
    ...sites
      .filter((it) => !getCallAt(it) && !findWriteTo(it, compiler.enums))
      .flatMap((it) => [OPEN, ...traceFedByName(compiler, it)]),
  ];
}
