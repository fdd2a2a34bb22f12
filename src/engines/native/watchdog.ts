import { Worker } from "node:worker_threads";
import { SetupError } from "../../util/errors.js";
import type { Wire } from "./pipelining.js";

const LONGEST_IDLE_SECONDS = 20;
const LONGEST_ANSWER_SECONDS = 900;

interface Orders {
  readonly pid: number;
  /** A count that is odd during a wait; then the seconds after which the checker was ended. */
  readonly state: Int32Array;
  readonly idleLimit: number;
  readonly limit: number;
}

/** Runs on a thread of its own, from its text, so it may use nothing else in this module. */
function patrol(): void {
  const { pid, state, idleLimit, limit } = process.getBuiltinModule("node:worker_threads")
    .workerData as Orders;
  const workDone = (): string | number => {
    try {
      if (process.platform === "linux") {
        const stat = process.getBuiltinModule("node:fs").readFileSync(`/proc/${pid}/stat`, "utf8");
        return stat.slice(stat.lastIndexOf(")")).split(" ").slice(12, 14).join();
      }
      const { execFileSync } = process.getBuiltinModule("node:child_process");
      return execFileSync("ps", ["-o", "time=", "-p", String(pid)], { encoding: "utf8" });
    } catch {
      // Where its time cannot be read, it counts as busy.
      return performance.now();
    }
  };
  // Ticks are counted and not timed, so that a machine that slept is not taken for a hang.
  let [wait, waited, idle] = [0, 0, 0];
  let work: string | number | undefined;
  const timer = setInterval(() => {
    const now = Atomics.load(state, 0);
    if (now !== wait || now % 2 === 0) {
      [wait, waited, idle] = [now, 0, 0];
      return;
    }
    const before = work;
    work = workDone();
    idle = work === before ? idle + 1 : 0;
    if (++waited < limit && idle < idleLimit) return;
    Atomics.store(state, 1, waited);
    clearInterval(timer);
    process.kill(pid, "SIGKILL");
  }, 1000);
}

function readAnswerLimit(): number {
  const given = process.env.TRISTATE_CHECKER_TIMEOUT ?? String(LONGEST_ANSWER_SECONDS);
  if (/^[1-9]\d*$/.test(given)) return Number(given);
  throw new SetupError(`TRISTATE_CHECKER_TIMEOUT must be a number of seconds, but is "${given}".`);
}

/** A read from the checker blocks this thread, so another one ends a checker that never answers. */
export class Watchdog {
  readonly #state = new Int32Array(new SharedArrayBuffer(8));
  readonly #limit = readAnswerLimit();
  #worker: Worker | undefined;

  guard(wire: Wire, pid: number): void {
    const state = this.#state;
    const timed =
      <Args extends unknown[]>(step: (...args: Args) => void) =>
      (...args: Args): void => {
        Atomics.add(state, 0, 1);
        try {
          step.apply(wire, args);
        } finally {
          Atomics.add(state, 0, 1);
        }
      };
    wire.readTuple &&= timed(wire.readTuple);
    wire.writeTuple &&= timed(wire.writeTuple);
    const workerData: Orders = { pid, state, idleLimit: LONGEST_IDLE_SECONDS, limit: this.#limit };
    this.#worker = new Worker(`(${patrol.toString()})()`, { eval: true, execArgv: [], workerData });
    // Without it, only the guard against a hang is lost.
    this.#worker.on("error", () => undefined).unref();
  }

  /** How long the checker had been silent when it was ended; 0 if it was not. */
  get silentSeconds(): number {
    return Atomics.load(this.#state, 1);
  }

  stop(): void {
    void this.#worker?.terminate();
  }
}
