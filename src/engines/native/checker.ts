import type { API } from "@typescript/native/sync";
import type { ChildProcess } from "node:child_process";
import type { Framework } from "../../projects/frameworks.js";
import { getMessage, SetupError } from "../../util/errors.js";
import { getCheckerBinary } from "./binary.js";
import { loadNativeClient } from "./client.js";
import { createPipeline, type SendEarly, type Wire } from "./pipelining.js";
import { LostMapper } from "./unmapped.js";
import { Watchdog } from "./watchdog.js";

interface Channel extends Wire {
  readonly child: ChildProcess;
  close(): void;
}

export class LostChecker extends SetupError {}

/** The mapper would inherit them, and a preload can keep it from starting or write into its answers. */
function withoutNodeOptions<Result>(start: () => Result): Result {
  const { NODE_OPTIONS } = process.env;
  // The client takes no environment for its process.
  delete process.env.NODE_OPTIONS;
  try {
    return start();
  } finally {
    if (NODE_OPTIONS !== undefined) process.env.NODE_OPTIONS = NODE_OPTIONS;
  }
}

/** One checker process. Its library unrefs it, and it ends when this process closes its input. */
export class CheckerProcess {
  readonly #watchdog = new Watchdog();
  readonly #channel: Channel;
  readonly api: API;
  readonly sendEarly: SendEarly;

  /** Only with a framework may the checker start a program, which `NativeConfigs` sees is ours. */
  constructor(readonly frameworks: readonly Framework[]) {
    this.api = withoutNodeOptions(
      () =>
        new (loadNativeClient().API)({
          cwd: process.cwd(),
          tsserverPath: getCheckerBinary(),
          runExternalCode: frameworks.length > 0,
        }),
    );
    // The API has no public way to see or end its process without talking to it.
    this.#channel = (this.api as unknown as { client: { channel: Channel } }).client.channel;
    const { child } = this.#channel;
    withoutNodeOptions(() => {
      if (child.pid !== undefined) this.#watchdog.guard(this.#channel, child.pid);
    });
    child.once("exit", () => {
      this.#watchdog.stop();
    });
    this.sendEarly = createPipeline(this.#channel);
  }

  /** Once Node has seen it end, its descriptors may belong to other files and must not be used. */
  get hasEnded(): boolean {
    const { exitCode, signalCode } = this.#channel.child;
    return (exitCode ?? signalCode) !== null;
  }

  end(): void {
    this.#channel.close();
  }

  /** Turns a lost connection into a clear error, after which this process is of no use. */
  explain(error: unknown): unknown {
    if (error instanceof LostMapper) this.end();
    const message = getMessage(error);
    const isLost = /EPIPE|ECONNRESET|EBADF|Unexpected EOF|SyncRpcChannel/.test(message);
    if (error instanceof SetupError || !isLost) return error;
    this.end();
    const { silentSeconds } = this.#watchdog;
    const what =
      silentSeconds > 0
        ? `stopped answering, and was ended after ${silentSeconds} s`
        : `stopped (${message})`;
    return new LostChecker(
      `TypeScript 7's checker ${what}. Try again, or use the program engine.`,
      {
        cause: error,
      },
    );
  }
}
