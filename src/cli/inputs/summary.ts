import path from "node:path";
import { fileURLToPath } from "node:url";
import { documentationUrl } from "../../util/package.js";
import { shownPath } from "../../projects/paths.js";
import type { Exclusion, Sources } from "./sources.js";
import type { UnreadableConfig } from "../../projects/tsconfig.js";
import type { Plan } from "./plan.js";

const MOST_NAMED = 8;

export function counted(count: number, noun: string): string {
  // `toLocaleString` would take longer to load its data than many files take to lint.
  const digits = String(count).replace(/\B(?=(?:\d{3})+$)/g, ",");
  return `${digits} ${noun}${count === 1 ? "" : "s"}`;
}

function someOf(names: readonly string[], most: number): string {
  const rest = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + rest;
}

function describeExclusion(reason: Exclusion, count: number): string {
  if (reason === "git") return `${counted(count, "file")} that git ignores`;
  if (reason === "flag") return `${counted(count, "file")} that --ignore names`;
  const components = counted(count, `${reason} component`);
  if (reason === "Astro") return components;
  const page = shownPath(fileURLToPath(documentationUrl("frameworks")));
  return `${components}, which only ESLint itself can lint: see ${page}`;
}

export function describeUnreadable(fault: UnreadableConfig, files: readonly string[]): string {
  const folder = shownPath(path.dirname(fault.config));
  const glob = /^[\w@./-]+$/.test(folder) ? folder : `"${folder.replace(/[()[\]{}]/g, "[$&]")}"`;
  const remedy = folder === "." ? "Mend it" : `Mend it, or pass over it with --ignore ${glob}`;
  return `${fault.reason}\n  That leaves ${counted(files.length, "file")} unchecked. ${remedy}`;
}

/** What a run saw and what it could not see. */
export class Summary {
  checked = 0;
  projects = 0;
  readonly #unresolved = new Map<string, number>();

  addUnresolved(specifiers: readonly string[]): void {
    for (const specifier of new Set(specifiers)) {
      this.#unresolved.set(specifier, (this.#unresolved.get(specifier) ?? 0) + 1);
    }
  }

  describe(engine: string, { excluded }: Sources, { strays, unreadable }: Plan): string {
    const blocked = [...unreadable.values()].flat().length;
    const unchecked = [...excluded.values()].reduce((a, b) => a + b, strays.length + blocked);
    const examples = someOf(strays.map(shownPath), 2);
    const reasons = [
      strays.length > 0 && `${counted(strays.length, "file")} in no tsconfig: ${examples}`,
      blocked > 0 && `${counted(blocked, "file")} under a tsconfig that cannot be read`,
      ...[...excluded].map(([reason, count]) => describeExclusion(reason, count)),
    ].filter((it) => it !== false);
    const unresolved = [...this.#unresolved]
      .sort(([a, uses], [b, otherUses]) => otherUses - uses || (a < b ? -1 : 1))
      .map(([specifier, uses]) => `${specifier} (${counted(uses, "file")})`);
    return [
      `checked ${counted(this.checked, "file")} in ${counted(this.projects, "project")} on the ` +
        `${engine} engine${unchecked > 0 ? `, and skipped ${counted(unchecked, "file")}:` : "."}`,
      ...reasons.map((reason) => `  - ${reason}`),
      ...(unresolved.length === 0
        ? []
        : [
            `  ${counted(unresolved.length, "import")} did not resolve to types, so flags from there ` +
              "are `any` and go unchecked. Install, build or generate:",
            ...unresolved.slice(0, MOST_NAMED).map((it) => `  - ${it}`),
            ...(unresolved.length > MOST_NAMED
              ? [`  - and ${unresolved.length - MOST_NAMED} more`]
              : []),
          ]),
    ].join("\n");
  }
}
