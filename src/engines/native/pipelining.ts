import { attempt } from "../../util/errors.js";

/** The two steps that make up a request in the API's channel. They are not public. */
export interface Wire {
  writeTuple?: (type: number, method: Buffer, payload: string | Uint8Array) => void;
  readTuple?: () => void;
}

const REQUEST = 1;

// The checker reads nothing while it writes an answer, so what follows a question must fit in the
// pipe, or each process would wait for the other. Node gives it 64 KB, and Windows may give none.
const ROOM_IN_PIPE = process.platform === "win32" ? 0 : 32_000;
const OVERHEAD_OF_WRITE = 1_000;

interface Request {
  readonly method: string;
  readonly params: unknown;
}

interface Early {
  readonly method: Buffer;
  readonly payload: string;
  readonly claim: (() => unknown) | undefined;
}

/** The `gen` form of an API call, which yields its request instead of sending it. */
type Question = Iterator<unknown>;

/**
 * Sends a question early, so that the checker works on it while the linter does something else.
 * The caller later asks in the usual way, and finds the answer waiting. If another question comes
 * first, that answer is dropped.
 *
 * With a `claim`, which asks in the usual way and keeps the answer, nothing is dropped. Such a
 * question lines up behind those that are out, or is not sent if there is no room.
 */
export type SendEarly = (question: Question, claim?: () => unknown) => void;

function getRoomFor({ payload }: Early): number {
  return Buffer.byteLength(payload) + OVERHEAD_OF_WRITE;
}

/** Where the channel has changed shape, nothing is sent early and only time is lost. */
export function createPipeline(wire: Wire | undefined): SendEarly {
  const write = wire?.writeTuple?.bind(wire);
  const read = wire?.readTuple?.bind(wire);
  if (!wire || !write || !read) return () => undefined;

  /** In the order in which the answers come. */
  const out: Early[] = [];

  /** Takes answers off the wire until the wanted one is next, and says if it is. */
  function skipTo(isWanted: (early: Early) => boolean): boolean {
    for (let [next] = out; next; [next] = out) {
      if (isWanted(next)) return true;
      // A fault is not lost: it recurs for whoever needs that answer, or the next.
      if (next.claim) attempt(next.claim);
      if (out[0] !== next) continue;
      out.shift();
      read?.();
    }
    return false;
  }

  wire.writeTuple = (type, method, payload) => {
    const isSame = (early: Early): boolean =>
      type === REQUEST &&
      method.equals(early.method) &&
      early.payload === (typeof payload === "string" ? payload : Buffer.from(payload).toString());
    if (skipTo(isSame)) out.shift();
    else write(type, method, payload);
  };

  const clearWire = (): void => {
    while (out.length > 0) attempt(() => skipTo(() => false));
  };

  return (question, claim) => {
    const step = question.next();
    if (step.done === true) return;
    const { method, params } = step.value as Request;
    const early = { method: Buffer.from(method), payload: JSON.stringify(params), claim };
    if (claim && out.length > 0) {
      const needed = out.slice(1).reduce((sum, it) => sum + getRoomFor(it), getRoomFor(early));
      if (needed > ROOM_IN_PIPE) return;
      write(REQUEST, early.method, early.payload);
      out.push(early);
      return;
    }
    wire.writeTuple?.(REQUEST, early.method, early.payload);
    out.unshift(early);
    // Node's event loop would read a waiting answer itself, and the next request would hang.
    void Promise.resolve().then(clearWire);
  };
}
