import type { Rewriter } from "../../fixes/rewriter.js";
import type { Types } from "../../model/facts.js";
import type { Settings } from "../../model/settings.js";
import { getStates, type States } from "../../model/states.js";
import type { Node } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";

/** All that a rule has to work with, for one pass over one file. */
export interface LintedFile {
  readonly source: Source;
  readonly cwd: string;
  readonly types: Types;
  readonly settings: Settings;
  readonly rewriter: Rewriter;
  /** The names of the rules that are on, so that one place need not be reported twice. */
  readonly rules: readonly string[];
}

export function getStatesAt({ types }: LintedFile, node: Node): States {
  return getStates(types.typeOf(node));
}
