import type * as Sync from "@typescript/native/sync";
import type { Compiler } from "../../compiler/compiler.js";
import { isComponent } from "../../projects/frameworks.js";
import { SetupError } from "../../util/errors.js";
import { memoize } from "../../util/memo.js";

export const MAPPER_STOPPED = "the component mapper stopped";

/** The checker does not start its mapper again, so only a new checker mends this. */
export class LostMapper extends SetupError {
  constructor() {
    super(`${MAPPER_STOPPED}.`);
  }
}

/** The checker's codes for a mapper that it has given up, that died in a request, and that did not start. */
const STOPPED = [18070, 18085, 18099];

function saysStopped({ code, messageChain = [] }: Sync.Diagnostic): boolean {
  return STOPPED.includes(code) || messageChain.some(saysStopped);
}

/** The checker names five such components at most, and takes them all for empty files. */
export function findUnmappedIn(program: Sync.Program, files: readonly string[]): string[] {
  const components = files.filter(isComponent);
  const hasStopped =
    components.length > 0 &&
    [...program.getProgramDiagnostics(), ...program.getSyntacticDiagnostics(components)].some(
      saysStopped,
    );
  return hasStopped ? components.filter((it) => !program.getSourceFile(it)?.spanMap) : [];
}

/** The components that have no code, since the mapper stopped before their turn. */
export const listUnmapped = memoize((compiler: Compiler): string[] =>
  compiler
    .fileNames()
    .filter((it) => isComponent(it) && compiler.findFaultOf?.(it) === MAPPER_STOPPED),
);
