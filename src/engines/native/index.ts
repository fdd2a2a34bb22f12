import type { CompilerFile } from "../../compiler/compiler.js";
import { findFrameworksAbove, type Framework } from "../../projects/frameworks.js";
import { LostChecker } from "./checker.js";
import { Session } from "./session.js";
import { listUnmapped } from "./unmapped.js";

// A mapper that keeps stopping is left alone for this many times as long as its last restart took.
const REST_FACTOR = 10;

let session: Session | undefined;
let nextRestart = 0;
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

function endSession(): void {
  if (session?.process.hasEnded === false) session.process.end();
  session = undefined;
}

/** A checker learns of components only as it starts. */
function noteFrameworksOf(file: string): void {
  for (const found of findFrameworksAbove([file])) {
    if (frameworks.has(found.folder)) continue;
    frameworks.set(found.folder, found);
    endSession();
  }
}

/** The engine that asks TypeScript 7's checker. It has no types for a file in no project. */
export function openNative(file: string, text: string): CompilerFile | undefined {
  noteFrameworksOf(file);
  const open = (): { opened: CompilerFile | undefined; isWhole: boolean } =>
    withSession((running) => {
      const opened = running.open(file, text);
      const isWhole =
        !opened || frameworks.size === 0 || listUnmapped(opened.compiler).length === 0;
      return { opened, isWhole };
    });
  const first = open();
  const start = performance.now();
  if (first.isWhole || start < nextRestart) return first.opened;
  endSession();
  const { opened, isWhole } = open();
  const end = performance.now();
  if (!isWhole) nextRestart = end + (end - start) * REST_FACTOR;
  return opened;
}

/** Whether the disk has changed under the types that the native engine gave out. It has then caught up. */
export function catchUpWithDisk(): boolean {
  return explainLostChecker(() => session?.catchUp() ?? false);
}
