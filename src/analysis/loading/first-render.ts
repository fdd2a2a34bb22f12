import { getLogicalOutcome, listGuards } from "../../compiler/branches.js";
import type { Compiler, CompilerNode } from "../../compiler/compiler.js";
import { findDeclarations } from "../../compiler/symbols.js";
import { getText } from "../../compiler/text.js";
import {
  getContainer,
  getLastName,
  getReceiver,
  getResults,
  isFallback,
  isFunction,
  skipWrappers,
} from "../../compiler/trees.js";
import { isNegation } from "../../compiler/uses.js";
import { listWay, type Place, type Question, sourcesOf } from "../../provenance/search.js";
import {
  findStateAt,
  type FirstValue,
  IDLE,
  type Pending,
  readResult,
  readState,
} from "./first-values.js";
import { findRequest } from "./requests.js";
import type { Asker } from "./starts.js";

// Works out which way a test goes on the first render.

export const NAMES_A_WAIT =
  /load|pending|ready|initiali[sz]|fetch|resolved|hydrat|mounted|status|check(?:ed|ing)|settled|busy|success|error|first|\.current\b/i;
/** Whoever has none of these will get no answer either. */
const NAMES_A_CREDENTIAL = /token|cookie|jwt/i;
/** Nothing waits for an error: its first value says that there is none. */
const NAMES_A_FAILURE = /err(?:or)?s?(?:\.value)?$|fail/i;
const DEEPEST = 10;
const OBJECT = {};

/** State that is not known yet, and the places from a test to it. */
export interface Cause extends Pending {
  readonly way: readonly Place[];
  /** The part of the way after its last operator, along which the value is the state's own. */
  readonly direct: readonly Place[];
}

interface Known extends Omit<FirstValue, "pending"> {
  readonly cause?: Cause | undefined;
}

/** Whether a test can have an outcome on the first render, and the early read that sends it there. */
export interface Verdict {
  readonly isPossible: boolean;
  readonly causes: readonly Cause[];
  /** The state that rules it out. None where only a name says that it is a wait. */
  readonly homes: readonly unknown[];
}

export function requireAll(verdicts: readonly Verdict[]): Verdict {
  return {
    isPossible: verdicts.every((it) => it.isPossible),
    causes: verdicts.flatMap((it) => it.causes),
    homes: verdicts.flatMap((it) => (it.isPossible ? [] : it.homes)),
  };
}

function combine(value: unknown, ...parts: readonly Known[]): Known {
  return {
    value,
    homes: parts.flatMap(({ homes }) => homes),
    cause: parts.find(({ cause }) => cause)?.cause,
  };
}

export class FirstRender {
  readonly #compiler: Compiler;
  readonly #asker: Asker;
  #depth = 0;

  #isInWrite = false;
  /** How often state has been met whose first value cannot be told. */
  #doubts = 0;

  constructor(compiler: Compiler, action: CompilerNode, home: CompilerNode) {
    this.#compiler = compiler;
    this.#asker = { action, home, awaitsEvent: (node) => this.#awaitsEvent(node) };
  }

  /** The tests around a write read more state, whose own writes are not looked into in turn. */
  #awaitsEvent(node: CompilerNode): boolean {
    if (this.#isInWrite) return false;
    const doubts = this.#doubts;
    this.#isInWrite = true;
    const { isPossible, homes } = this.judgeWayTo(node);
    [this.#isInWrite, this.#doubts] = [false, doubts];
    return !isPossible && homes.length > 0 && homes.every((it) => it === IDLE);
  }

  /** The value that all of its sources agree on. */
  readonly evaluate = (question: Question): Known | undefined => {
    if (this.#depth > DEEPEST) return undefined;
    this.#depth++;
    const isEnd = (it: Place): boolean =>
      it.role === "value" &&
      (it.node.left ?? it.node.whenTrue ?? findStateAt(this.#compiler, it)) !== undefined;
    const { sources, isComplete } = sourcesOf(this.#compiler, question, isEnd);
    // What an empty list or an object does not hold is absent.
    const isLacking = sources.length === 0 && (question.node.elements ?? question.node.properties);
    let agreed = isLacking ? combine(undefined) : undefined;
    for (const source of isComplete ? sources.filter((it) => this.#isReturned(it)) : []) {
      const known = this.#evaluateSource(source);
      agreed =
        known && (!agreed || agreed.value === known.value)
          ? combine(known.value, agreed ?? known, known)
          : undefined;
      if (!agreed) break;
    }
    this.#depth--;
    return agreed;
  };

  /** False where a function on the way is known to return something else at first. */
  #isReturned(source: Place): boolean {
    const { enums } = this.#compiler;
    return listWay(source).every(({ node, calls, role }) => {
      const isOneOfSeveral =
        role === "value" &&
        node.parent?.kind === enums.SyntaxKind.ReturnStatement &&
        getResults(getContainer(node, enums), enums).length > 1;
      return (isOneOfSeveral ? listGuards(node, enums) : []).every(([test, outcome]) => {
        const known = this.evaluate({ node: test, calls });
        return !known || Boolean(known.value) === outcome;
      });
    });
  }

  #evaluateSource(place: Place): Known | undefined {
    const state = findStateAt(this.#compiler, place);
    const first = state
      ? readState(this.#compiler, place, state, this.#asker, this.evaluate)
      : place.role === "value" && place.node.arguments && place.path.length > 0
        ? readResult(this.#compiler, place)
        : undefined;
    const way = listWay(place);
    const isFailure = way.some(
      ({ node, role, path }) =>
        role === "value" &&
        path.length === 0 &&
        NAMES_A_FAILURE.test(getLastName(node, this.#compiler.enums) ?? ""),
    );
    if (first)
      return {
        ...first,
        cause: first.pending && !isFailure ? { ...first.pending, way, direct: way } : undefined,
      };
    if (state ?? (place.node.arguments && findRequest(this.#compiler, place.node))) this.#doubts++;
    const known = state || place.role !== "value" ? undefined : this.#evaluateExpression(place);
    return (
      known && {
        ...known,
        cause: known.cause && { ...known.cause, way: [...way, ...known.cause.way] },
      }
    );
  }

  #evaluateExpression({ node, path, calls }: Place): Known | undefined {
    const { enums } = this.#compiler;
    const of = (part: CompilerNode | undefined, at = path): Known | undefined =>
      part && this.evaluate({ node: part, path: at, calls });
    const text = node.left || node.whenTrue ? "" : getText(node);
    if (text === "null" || text === "undefined")
      return combine(text === "null" && path.length === 0 ? null : undefined);
    const outcome = getLogicalOutcome(node, enums);
    if (node.whenTrue || outcome !== undefined || isFallback(node, enums)) {
      const test = of(node.condition ?? node.left, []);
      if (!test) {
        // `unknown && false` is falsy either way.
        const right = outcome === undefined || path.length > 0 ? undefined : of(node.right);
        return right && Boolean(right.value) !== outcome ? right : undefined;
      }
      const goesOn =
        outcome === undefined ? (test.value ?? null) === null : Boolean(test.value) === outcome;
      const chosen = of(
        node.whenTrue
          ? test.value
            ? node.whenTrue
            : node.whenFalse
          : goesOn
            ? node.right
            : node.left,
      );
      return chosen && combine(chosen.value, chosen, test);
    }
    if (node.arguments && text.includes("?.")) {
      // A chain that starts from nothing gives `undefined`.
      const receiver = of(getReceiver(node, enums), []);
      if (receiver && (receiver.value ?? null) === null) return combine(undefined, receiver);
    }
    if (path.length > 0) return undefined;
    const isConversion = node.expression?.text === "Boolean";
    if (isConversion || isNegation(node, enums)) {
      const known = of(node.operand ?? node.arguments?.[0]);
      return known && combine(Boolean(known.value) === isConversion, known);
    }
    return node.operatorToken
      ? this.#compare(node.operatorToken, of(node.left), of(node.right))
      : this.#evaluateLiteral(node, text);
  }

  #compare(
    token: CompilerNode,
    left: Known | undefined,
    right: Known | undefined,
  ): Known | undefined {
    const operator = getText(token);
    if (
      !left ||
      !right ||
      !/^[=!]==?$/.test(operator) ||
      (left.value === OBJECT && right.value === OBJECT)
    )
      return undefined;
    const blur = ({ value }: Known): unknown => (operator.length === 2 ? (value ?? null) : value);
    return combine((blur(left) === blur(right)) === operator.startsWith("="), left, right);
  }

  #evaluateLiteral(node: CompilerNode, text: string): Known | undefined {
    const { enums } = this.#compiler;
    if (node.kind === enums.SyntaxKind.StringLiteral) return combine(node.text);
    if (node.kind === enums.SyntaxKind.NumericLiteral) return combine(Number(node.text));
    if (text === "true" || text === "false") return combine(text === "true");
    return (node.properties ?? node.elements) || isFunction(node, enums)
      ? combine(OBJECT)
      : undefined;
  }

  judgeTest(outer: CompilerNode, outcome: boolean): Verdict {
    const { enums } = this.#compiler;
    const test = skipWrappers(outer, enums);
    if (test.operand && isNegation(test, enums)) return this.judgeTest(test.operand, !outcome);
    const required = getLogicalOutcome(test, enums);
    if (required !== undefined) {
      const parts = [test.left, test.right].map((it) => this.judgeTest(it ?? test, outcome));
      if (outcome === required) return requireAll(parts);
      const possible = parts.filter((it) => it.isPossible);
      return requireAll(possible.length > 0 ? possible : parts);
    }
    const doubts = this.#doubts;
    const known = this.evaluate({ node: test });
    if (known)
      return {
        isPossible: Boolean(known.value) === outcome,
        causes: known.cause ? [known.cause] : [],
        homes: known.homes,
      };
    const constants =
      test.text === undefined
        ? []
        : findDeclarations(this.#compiler, test).flatMap((it) => it.initializer ?? []);
    const isWait =
      this.#doubts > doubts || [test, ...constants].some((it) => NAMES_A_WAIT.test(getText(it)));
    return {
      isPossible: !isWait && (outcome || !NAMES_A_CREDENTIAL.test(getText(test))),
      causes: [],
      homes: [],
    };
  }

  /** Whether the first render of its function comes to a node. */
  judgeWayTo(node: CompilerNode): Verdict {
    return requireAll(
      listGuards(node, this.#compiler.enums).map(([test, outcome]) =>
        this.judgeTest(test, outcome),
      ),
    );
  }
}
