import type { Finding } from "../../fixes/findings.js";
import { LIBRARIES } from "../../libraries/index.js";
import type { CastProp, Library, TypedFile } from "../../libraries/library.js";
import type { Origin } from "../../model/facts.js";
import type { Settings } from "../../model/settings.js";
import { getStates, type States } from "../../model/states.js";
import type { Node } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";

/** All that a rule has to work with, for one pass over one file. */
export interface LintedFile extends TypedFile {
  readonly cwd: string;
  readonly settings: Settings;
  /** The findings of a rule, worked out once. Nothing if it is off. */
  findingsOf(rule: string): readonly Finding<string>[] | undefined;
}

export function getStatesAt({ types }: LintedFile, node: Node): States {
  return getStates(types.typeOf(node));
}

/** The libraries, but for those whose version matters and is not one that is known. */
export function listLibraries({ types }: LintedFile): Library[] {
  return LIBRARIES.filter(
    (library) =>
      !library.versions ||
      types.versionsOf(library).some((it) => library.versions?.test(it) ?? true),
  );
}

export function mayHaveCastProps(source: Source): boolean {
  return LIBRARIES.some(({ castProps }) => castProps?.mayDeclare(source) ?? false);
}

/** The prop that a node reads, if its framework makes it `false` where it is absent. */
export function findCastProp(file: LintedFile, read: Node): CastProp | undefined {
  if (!mayHaveCastProps(file.source)) return undefined;
  return LIBRARIES.map((it) => it.castProps?.find(file, read)).find((it) => it !== undefined);
}

/** What a safe fix may assume about a value, under the `trust` setting. */
export function getTrustedOrigin(
  { types, settings }: LintedFile,
  node: Node,
): Pick<Origin, "isInType" | "isProved" | "hiddenNull"> {
  if (settings.trust === "proved") return types.originOf(node);
  const isTrusted = settings.trust === "types";
  return { isInType: isTrusted, isProved: isTrusted, hiddenNull: !isTrusted };
}
