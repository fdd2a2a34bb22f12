import type { CompilerFile } from "../../compiler/compiler.js";
import { findFrameworksAbove, type Framework } from "../../projects/frameworks.js";
import { LostChecker } from "./checker.js";
import { Session } from "./session.js";

let session: Session | undefined;
const frameworks = new Map<string, Framework>();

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
  const attempt = (): Result =>
    explainLostChecker(() => work((session ??= new Session([...frameworks.values()]))));
  const wasRunning = session !== undefined;
  try {
    return attempt();
  } catch (error) {
    // It may have died between two files, which a restart mends.
    if (wasRunning && !session) return attempt();
    throw error;
  }
}

/** A checker learns of components only as it starts. */
function noteFrameworksOf(file: string): void {
  for (const found of findFrameworksAbove([file])) {
    if (frameworks.has(found.folder)) continue;
    frameworks.set(found.folder, found);
    if (session?.process.hasEnded === false) session.process.end();
    session = undefined;
  }
}

/** The engine that asks TypeScript 7's checker. It has no types for a file in no project. */
export function openNative(file: string, text: string): CompilerFile | undefined {
  noteFrameworksOf(file);
  return withSession((running) => running.open(file, text));
}

/** Whether the disk has changed under the types that the native engine gave out. It has then caught up. */
export function catchUpWithDisk(): boolean {
  return explainLostChecker(() => session?.catchUp() ?? false);
}
