import { UNPROVED_NOTE } from "../../fixes/findings.js";
import { findInSchema } from "../../libraries/prisma-schema.js";
import type { Position } from "../../model/facts.js";
import { getStates, isNullable } from "../../model/states.js";
import { isInPackage, isSamePath, relativePath } from "../../projects/paths.js";
import { getFinalName, getKeyName, type Node, unwrap } from "../../syntax/nodes.js";
import type { Source } from "../../syntax/source.js";
import { memoizeInPass, groupBy } from "../../util/memo.js";
import { getStatesAt, type LintedFile } from "../core/file.js";
import { getNullAs } from "./null-as.js";

/** A place in a few words: a line of this file, or a path from the linter's folder or a package. */
export function getPlace({ source, cwd }: LintedFile, position: Position): string {
  const { file, line } = findInSchema(position) ?? position;
  if (isSamePath(file, source.fileName)) return `line ${line}`;
  const path = relativePath(cwd, file);
  return `${isInPackage(file) ? path.replace(/^.*node_modules\//, "") : path}:${line}`;
}

/** The end of a report on a declared tri-state, so that its reader can go and decide there. */
export function describeDeclaration(file: LintedFile, read: Node): string {
  const position = getStatesAt(file, read).has("null")
    ? file.types.flagAt(read)?.position
    : undefined;
  const isElsewhere = position && !isSamePath(position.file, file.source.fileName);
  return isElsewhere === true ? ` Declared at ${getPlace(file, position)}.` : "";
}

/** The same for a value that is not proved, with the place that makes it so. */
export function describeDoubt(file: LintedFile, read: Node): string {
  const { doubt } = file.settings.trust === "proved" ? file.types.originOf(read) : {};
  return `${UNPROVED_NOTE}${doubt ? `: see ${getPlace(file, doubt)}` : ""}.`;
}

/** For each local name, the names that it is destructured or copied from. */
const indexRenamings = memoizeInPass((source: Source) =>
  groupBy(
    [
      ...source
        .all("VariableDeclarator")
        .map(({ id, init }) => [getFinalName(id), init && getFinalName(init)]),
      ...source
        .all("ObjectPattern")
        .flatMap(({ properties }) => properties)
        .flatMap((it) =>
          it.type === "Property" && !it.shorthand
            ? [
                [
                  getFinalName(it.value.type === "AssignmentPattern" ? it.value.left : it.value),
                  getKeyName(it.key, it.computed),
                ],
              ]
            : [],
        ),
    ].filter(([, original]) => typeof original === "string"),
    ([local]) => local,
  ),
);

/** The names that the flag behind a read could be declared under, by syntax alone. */
function listPossibleNames(source: Source, read: Node): string[] {
  const names = new Set([
    read.type === "Property" ? getKeyName(read.key, read.computed) : getFinalName(read),
  ]);
  if (unwrap(read).type === "Identifier") {
    for (const name of names) {
      for (const [, original] of indexRenamings(source).get(name) ?? [])
        names.add(original ?? undefined);
    }
  }
  return [...names].filter((name) => name !== undefined);
}

/** What a flag's absence means, and how that is known. */
export interface Default {
  readonly value: boolean;
  /** The project has said so. Otherwise its code or comments only show it. */
  readonly isStated: boolean;
  /** The end of a sentence that begins "it". */
  readonly reason: string;
}

export const REASONS = {
  comment: "is documented as",
  declaration: "defaults to",
  read: "is read as",
};

function mayBeStated(file: LintedFile, read: Node): boolean {
  const { source, settings, types } = file;
  const isNamed = listPossibleNames(source, read).some(
    (name) => settings.nullAs.some((it) => (it.name ?? name) === name) || types.mayHaveTag(name),
  );
  // A query can give a column another name. Few values can be `null`, so each of those is worth a question.
  return (
    isNamed ||
    ((settings.nullAs.length > 0 || types.mayHaveTag()) && getStatesAt(file, read).has("null"))
  );
}

export function findStatedDefault(file: LintedFile, read: Node): Default | undefined {
  const flag = mayBeStated(file, read) ? file.types.flagAt(read) : undefined;
  // In `owner?.flag`, only the owner may be absent.
  const value =
    flag && isNullable(getStates(flag.type)) ? getNullAs(flag, file.settings, file.cwd) : undefined;
  if (!flag || value === undefined) return undefined;
  const reason =
    flag.tag === undefined
      ? `is ${value ? "on" : "off"} by the \`nullAs\` setting`
      : `is \`@nullAs ${String(value)}\` at ${getPlace(file, flag.position)}`;
  return { value, isStated: true, reason };
}

/** The text of the project is asked first, which rules out nearly every read. */
export function findDefault(file: LintedFile, read: Node): Default | undefined {
  const stated = findStatedDefault(file, read);
  const isHinted = listPossibleNames(file.source, read).some((it) => file.types.mayHaveDefault(it));
  const evidence = isHinted && !stated ? file.types.evidenceAt(read) : undefined;
  if (!evidence) return stated;
  const reason = `${REASONS[evidence.kind]} on at ${getPlace(file, evidence.position)}`;
  return { value: true, isStated: false, reason };
}

/** The same for a read that gives a default of its own. Only a statement or a declaration can make that the odd one. */
export function findDeclaredDefault(file: LintedFile, read: Node): Default | undefined {
  const stated = findStatedDefault(file, read);
  const evidence = stated ? undefined : file.types.offEvidenceAt(read);
  if (!evidence) return stated;
  const reason = `${REASONS[evidence.kind]} off at ${getPlace(file, evidence.position)}`;
  return { value: false, isStated: false, reason };
}

export function disagrees({ types }: LintedFile, read: Node, { value }: Default): boolean {
  return types.readingAt(read) === (value ? "off" : "on");
}
