/** The two steps that make up a request in the API's channel. They are not public. */
export interface Wire {
  writeTuple?: (type: number, method: Buffer, payload: string | Uint8Array) => void;
  readTuple?: () => void;
}

const REQUEST = 1;

interface Request {
  readonly method: string;
  readonly params: unknown;
}

/** The `gen` form of an API call, which yields its request instead of sending it. */
type Question = Iterator<unknown>;

/**
 * Sends a question early, so that the checker works on it while the linter does something else.
 * The caller later asks in the usual way, and finds the answer waiting. If another question comes
 * first, that answer is dropped.
 */
export type HeadStart = (question: Question) => void;

/** Where the channel has changed shape, nothing is sent early and only time is lost. */
export function headStartOn(wire: Wire | undefined): HeadStart {
  const write = wire?.writeTuple?.bind(wire);
  const read = wire?.readTuple?.bind(wire);
  if (!wire || !write || !read) return () => undefined;

  // Never more than one: with two, each process could fill a pipe and wait for the other to read.
  let sent: { readonly method: Buffer; readonly payload: string } | undefined;

  wire.writeTuple = (type, method, payload) => {
    const early = sent;
    sent = undefined;
    if (early) {
      const text = typeof payload === "string" ? payload : Buffer.from(payload).toString();
      if (type === REQUEST && method.equals(early.method) && text === early.payload) return;
      read();
    }
    write(type, method, payload);
  };

  const dropUnclaimed = (): void => {
    if (!sent) return;
    sent = undefined;
    try {
      read();
    } catch {
      // The checker has ended, as the next request will find.
    }
  };

  return (question) => {
    const step = question.next();
    if (step.done === true) return;
    const { method, params } = step.value as Request;
    const request = { method: Buffer.from(method), payload: JSON.stringify(params) };
    wire.writeTuple?.(REQUEST, request.method, request.payload);
    sent = request;
    // Node's event loop would read a waiting answer itself, and the next request would hang.
    void Promise.resolve().then(dropUnclaimed);
  };
}
