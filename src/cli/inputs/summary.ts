import path from "node:path";
import { fileURLToPath } from "node:url";
import type { MissingClient } from "../../compiler/imports.js";
import { describeMissing, FRAMEWORKS } from "../../projects/frameworks.js";
import { showPath } from "../../projects/paths.js";
import type { UnreadableConfig } from "../../projects/tsconfig.js";
import { groupBy } from "../../util/memo.js";
import { getDocumentationUrl } from "../../util/package.js";
import type { Plan } from "./plan.js";
import type { Exclusion, Sources } from "./sources.js";

const MOST_NAMED = 8;

export function formatCount(count: number, noun: string): string {
  // `toLocaleString` would take longer to load its data than many files take to lint.
  const digits = String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
  return `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

function listSome(names: readonly string[], most: number): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + rest;
}

function describeExclusion(reason: Exclusion, count: number): string {
  const files = formatCount(count, "file");
  if (reason === "git") return `${files} that git ignores`;
  if (reason === "flag") return `${files} that --ignore names`;
  if (reason === "config") return `${files} that the config ignores, or for which no rule is on`;
  if (reason === "size") return `${files} over --max-file-size`;
  if (reason === "generated") return formatCount(count, "generated file");
  if (reason === "unmatched") return `${formatCount(count, "path")} with no source file`;
  if (reason === "astro") return formatCount(count, "Astro component");
  const page = showPath(fileURLToPath(getDocumentationUrl("frameworks")));
  return reason === "program"
    ? `${formatCount(count, "component")}, which the program engine cannot read: see ${page}`
    : `${formatCount(count, `${FRAMEWORKS[reason].title} component`)}, since ${describeMissing(reason)}: see ${page}`;
}

/** How many of the files that are skipped for a reason are named without `--verbose`. */
const NAMED: Partial<Record<Exclusion, number>> = { size: Infinity, unmatched: MOST_NAMED };

export function describeUnreadable(fault: UnreadableConfig, files: readonly string[]): string {
  const folder = showPath(path.dirname(fault.config));
  const glob = /^[\w@./-]+$/.test(folder) ? folder : `"${folder.replace(/[()[\]{}]/g, "[$&]")}"`;
  const remedy = folder === "." ? "Mend it" : `Mend it, or pass over it with --ignore ${glob}`;
  return `${fault.reason}\n  That leaves ${formatCount(files.length, "file")} unchecked. ${remedy}`;
}

function describeMissingClients(clients: readonly MissingClient[]): string[] {
  return [...groupBy(clients, ({ title }) => title)].map(([title, own]) => {
    const specifiers = [...new Set(own.map((it) => it.specifier))].sort();
    return (
      `  The database rules are off for the ${title} client from ${listSome(specifiers, MOST_NAMED)}, ` +
      `since it is not generated. Run \`${own[0]?.command ?? ""}\`.`
    );
  });
}

/** What a run saw and what it could not see. */
export class Summary {
  checked = 0;
  projects = 0;
  readonly unparsed: string[] = [];
  /** The components that have no types, by the cause. */
  readonly unmapped = new Map<string, string[]>();
  readonly broken = new Set<string>();
  readonly unknownVersions = new Set<string>();
  readonly unknownDatabases = new Set<string>();
  readonly missingClients: MissingClient[] = [];
  readonly #unresolved = new Map<string, number>();

  addUnresolved(specifiers: readonly string[]): void {
    for (const specifier of new Set(specifiers)) {
      this.#unresolved.set(specifier, (this.#unresolved.get(specifier) ?? 0) + 1);
    }
  }

  describe(
    engine: string,
    { excluded }: Sources,
    { strays, unreadable }: Plan,
    isVerbose: boolean,
  ): string {
    const blocked = [...unreadable.values()].flat();
    const skipped: [label: string, files: readonly string[], named: number][] = [
      [`${formatCount(strays.length, "file")} in no tsconfig`, strays, 2],
      [`${formatCount(blocked.length, "file")} under a tsconfig that cannot be read`, blocked, 0],
      [
        `${formatCount(this.unparsed.length, "file")} that could not be parsed`,
        this.unparsed,
        MOST_NAMED,
      ],
    ];
    for (const [cause, files] of this.unmapped)
      skipped.push([`${formatCount(files.length, "component")} (${cause})`, files, MOST_NAMED]);
    for (const [reason, files] of excluded)
      skipped.push([describeExclusion(reason, files.length), files, NAMED[reason] ?? 0]);
    const unchecked = skipped.flatMap(([, files]) => files).length;
    const reasons = skipped.flatMap(([label, files, named]) => {
      if (files.length === 0) return [];
      if (isVerbose) return [`${label}:`, ...files.map(showPath)].join("\n      ");
      return named > 0 ? `${label}: ${listSome(files.map(showPath), named)}` : label;
    });
    const unresolved = [...this.#unresolved]
      .sort(([a, uses], [b, otherUses]) => otherUses - uses || (a < b ? -1 : 1))
      .map(([specifier, uses]) => `${specifier} (${formatCount(uses, "file")})`);
    return [
      `checked ${formatCount(this.checked - this.unparsed.length, "file")} in ${formatCount(this.projects, "project")} on the ` +
        `${engine} engine${unchecked > 0 ? `, and skipped ${formatCount(unchecked, "file")}:` : "."}`,
      ...reasons.map((reason) => `  - ${reason}`),
      ...(this.broken.size === 0
        ? []
        : [
            `  ${formatCount(this.broken.size, "file")} did not parse, so types from there may be wrong and get no safe fix: ${listSome([...this.broken], MOST_NAMED)}`,
          ]),
      ...[...this.unknownVersions].map(
        (it) => `  The queries of ${it} go unchecked, since that version is not known.`,
      ),
      ...[...this.unknownDatabases].map(
        (it) => `  The queries of ${it} go unchecked, since the database rules do not know it.`,
      ),
      ...describeMissingClients(this.missingClients),
      ...(unresolved.length === 0
        ? []
        : [
            `  ${formatCount(unresolved.length, "import")} did not resolve to types, so flags from there ` +
              "are `any` and go unchecked. Install, build or generate:",
            ...unresolved.slice(0, MOST_NAMED).map((it) => `  - ${it}`),
            ...(unresolved.length > MOST_NAMED
              ? [`  - and ${unresolved.length - MOST_NAMED} more`]
              : []),
          ]),
    ].join("\n");
  }
}
