import type { CompilerFile } from "../../compiler/compiler.js";
import { LostChecker } from "./checker.js";
import { Session } from "./session.js";

let session: Session | undefined;

/** Turns a lost connection into a clear error, and lets the next file start afresh. */
export function explainLostChecker<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const explained = session?.process.explain(error) ?? error;
    if (explained instanceof LostChecker) session = undefined;
    throw explained;
  }
}

function withSession<Result>(work: (running: Session) => Result): Result {
  if (session?.process.hasEnded === true) session = undefined;
  const attempt = (): Result => explainLostChecker(() => work((session ??= new Session())));
  const wasRunning = session !== undefined;
  try {
    return attempt();
  } catch (error) {
    // It may have died between two files, which a restart mends.
    if (wasRunning && !session) return attempt();
    throw error;
  }
}

/** Work done ahead is only a hint. If a rule needs the file, it meets the same fault and reports it. */
function ahead<Result>(work: () => Result): Result | undefined {
  try {
    return explainLostChecker(work);
  } catch {
    return undefined;
  }
}

/** Tells a running checker which file comes next. */
export function expectNative(file: string): void {
  if (session?.process.hasEnded === false) ahead(() => session?.expect(file));
}

let hasLoadedAhead = false;

/** Has the checker work on a file while it is parsed: on its project, if it is the first. */
export function whileParsing<Parsed>(file: string, parse: () => Parsed): Parsed {
  if (session || hasLoadedAhead) {
    expectNative(file);
    return parse();
  }
  hasLoadedAhead = true;
  const finish = ahead(() => withSession((running) => running.loadAhead(file)));
  try {
    return parse();
  } finally {
    if (finish) ahead(finish);
  }
}

/** The engine that asks TypeScript 7's checker. It has no types for a file in no project. */
export function openNative(file: string, text: string): CompilerFile | undefined {
  return withSession((running) => running.open(file, text));
}
