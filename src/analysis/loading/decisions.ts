import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { getWrittenRange } from "../../compiler/generated-code.js";
import { getOwnText, getPosition } from "../../compiler/text.js";
import { encloses, getFile, getKey, isAccess } from "../../compiler/trees.js";
import type { EarlyDecision, Wait } from "../../model/facts.js";
import { type Place, sourcesOf } from "../../provenance/search.js";
import { findMount, type Mount } from "./components.js";
import { type Cause, FirstRender, NAMES_A_WAIT, requireAll } from "./first-render.js";
import { Gates } from "./gates.js";

function isIn(home: CompilerNode, { node, calls }: Place): boolean {
  return calls.length === 0 && getFile(node) === getFile(home) && encloses(home, node);
}

/** A flag beside the value that the component reads, which holds until the answer has come. */
function findFlag(
  compiler: Compiler,
  cause: Cause,
  { home }: Mount,
  render: FirstRender,
): { wait?: Wait; hasFlag: boolean } {
  const { checker, enums } = compiler;
  const waits = cause.waits();
  const picks = cause.way.filter(
    (it) =>
      isIn(home, it) &&
      (it.role === "value"
        ? isAccess(it.node, enums)
        : it.node.parent?.kind === enums.SyntaxKind.ObjectBindingPattern),
  );
  const pick = picks.at(-1);
  const owner = pick && (pick.node.expression ?? pick.node.parent?.parent?.initializer);
  const range = pick && getWrittenRange(pick.node.expression ?? pick.node);
  if (!owner || !range) return { hasFlag: false };
  const suffix = pick.path[0] === "value" && pick.path.length > cause.depth ? ["value"] : [];
  const names = checker
    .getPropertiesOfType(checker.getNonNullableType(checker.getTypeAtLocation(owner)))
    .map(({ name }) => name)
    .filter((it) => NAMES_A_WAIT.test(it) && it !== getKey(pick.node, enums));
  const isWait = (name: string, flag: string): boolean => {
    const [only, other] = sourcesOf(compiler, { node: owner, path: [name, ...suffix] }).sources;
    return !other && only?.node === cause.place.node && only.path[0] === flag;
  };
  const name = waits
    .map((flag) => names.find((it) => isWait(it, flag)))
    .find((it) => it !== undefined);
  if (name !== undefined)
    return {
      hasFlag: true,
      wait: {
        kind: pick.node.expression ? "property" : "entry",
        range,
        name,
        isCell: suffix.length > 0,
      },
    };
  return {
    hasFlag: names.some(
      (it) => typeof render.evaluate({ node: owner, path: [it, ...suffix] })?.value === "boolean",
    ),
  };
}

/** The decision that an action makes on the first render, on state that is not known yet. */
export function findEarlyDecision(
  compiler: Compiler,
  action: CompilerNode,
  choice: CompilerNode | undefined,
): EarlyDecision | undefined {
  const mount = findMount(compiler, action);
  if (!mount) return undefined;
  const { home, effect } = mount;
  const render = new FirstRender(compiler, action, home);
  const chosen =
    choice && [true, false].map((it) => render.judgeTest(choice, it)).find((it) => it.isPossible);
  const { isPossible, causes } = requireAll([
    render.judgeWayTo(action),
    ...(chosen ? [chosen] : []),
  ]);
  const tested = ({ way }: Cause): CompilerNode =>
    way.find(
      ({ node }) =>
        !node.left &&
        !node.operand &&
        node.expression?.text !== "Boolean" &&
        node.kind !== compiler.enums.SyntaxKind.ParenthesizedExpression,
    )?.node ?? action;
  // In `!loading && !user`, where `loading` starts as `false`, it is `user` that is read too early.
  const cause = causes.find((it) => !NAMES_A_WAIT.test(getOwnText(tested(it)))) ?? causes[0];
  const range = cause && getWrittenRange(tested(cause));
  if (!cause || !range) return undefined;
  const homes = render.evaluate({ node: tested(cause) })?.homes ?? [];
  if (!isPossible) return undefined;
  if (new Gates(compiler, render, cause, homes).hide(home)) return { range };
  const read = cause.direct.find(
    (it) => it.role === "value" && it.path.length === cause.depth && isIn(home, it),
  )?.node;
  const flag = findFlag(compiler, cause, mount, render);
  const readRange = read && getWrittenRange(read);
  const isDistinct = cause.isDistinct();
  const byValue: Wait | undefined =
    readRange && isDistinct && cause.waits().length === 0 && !cause.request
      ? { kind: "value", range: readRange }
      : undefined;
  const { repeats } = effect?.row ?? {};
  const list = typeof repeats === "object" ? effect?.call.arguments?.[repeats.listedIn] : undefined;
  return {
    range,
    claim: {
      expression: getOwnText(read ?? tested(cause)),
      first: String(cause.first),
      start: getPosition(cause.place.node),
      canWait: isDistinct || flag.hasFlag,
      wait: repeats === "never" ? undefined : (flag.wait ?? byValue),
      effect: effect && { list: list && getWrittenRange(list) },
    },
  };
}
