import {
  adviseNextStep,
  type Entry,
  filterReads,
  formatHeadline,
  LEGEND,
  makePrintable,
  STANCES,
} from "./entries.js";

/** A code span, in which nothing is markup. Its fence is longer than any run of backticks inside. */
function literal(given: string): string {
  const text = makePrintable(given);
  const fence = "`".repeat(
    Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1,
  );
  return fence.length > 1 ? `${fence} ${text} ${fence}` : `\`${text}\``;
}

function formatSection(entry: Entry): string {
  const rows = STANCES.flatMap(({ nullAs, label }) => {
    const places = filterReads(entry, nullAs).map(({ file, line }) => literal(`${file}:${line}`));
    return places.length > 0 ? [`- **${places.length} ${label}:** ${places.join(", ")}`] : [];
  });
  return [
    `### ${literal(entry.name)}`,
    `${literal(entry.type)}, declared at ${literal(`${entry.file}:${entry.line}`)}`,
    rows.join("\n"),
    adviseNextStep(entry),
  ].join("\n\n");
}

export function formatAsMarkdown(entries: readonly Entry[]): string {
  const sections = entries.filter(({ reads }) => reads.length > 0).map(formatSection);
  return [
    "## Tri-state audit",
    formatHeadline(entries),
    ...(sections.length > 0 ? [LEGEND] : []),
    ...sections,
  ].join("\n\n");
}
