import { styleText } from "node:util";
import {
  adviseNextStep,
  type Entry,
  filterReads,
  formatHeadline,
  hasConflict,
  LEGEND,
  makePrintable,
  STANCES,
} from "./entries.js";

const WIDTH = 100;
const INDENT = " ".repeat("  apart 000  ".length);

function paint(style: Parameters<typeof styleText>[0], text: string): string {
  const { FORCE_COLOR, NO_COLOR = "", TERM } = process.env;
  const isWanted =
    FORCE_COLOR === undefined
      ? process.stdout.isTTY && NO_COLOR === "" && TERM !== "dumb"
      : !["0", "false"].includes(FORCE_COLOR);
  return isWanted ? styleText(style, text, { validateStream: false }) : text;
}

/** As many to a line as fit. A path is never broken, so that a terminal can open it. */
function wrapWords(words: readonly string[], gap: string, width: number): string[] {
  return words.reduce<string[]>((lines, word) => {
    const last = lines.at(-1);
    const fits = last !== undefined && last.length + gap.length + word.length <= width;
    return fits ? lines.with(-1, last + gap + word) : [...lines, word];
  }, []);
}

function formatSection(entry: Entry): string {
  const [name, place] = [makePrintable(entry.name), makePrintable(`${entry.file}:${entry.line}`)];
  const title = `${paint("bold", name)}: ${entry.type}`;
  const gap = `${name}: ${entry.type}  ${place}`.length > WIDTH ? "\n  " : "  ";
  const rows = STANCES.flatMap(({ nullAs, label }) => {
    const places = filterReads(entry, nullAs).map(({ file, line, column }) =>
      makePrintable(`${file}:${line}:${column}`),
    );
    const head = `  ${label.padEnd(5)} ${String(places.length).padStart(3)}  `;
    const lines = wrapWords(places, "  ", WIDTH - INDENT.length);
    // A long path gives up its indent before it gives up its line.
    const indented = lines.map(
      (line) => " ".repeat(Math.max(0, Math.min(INDENT.length, WIDTH - line.length))) + line,
    );
    const [first = "", ...rest] = indented;
    if (places.length === 0) return [];
    return first.startsWith(INDENT)
      ? [head + first.trimStart(), ...rest]
      : [head.trimEnd(), ...indented];
  });
  const step = wrapWords(adviseNextStep(entry).split(" "), " ", WIDTH - 2).map((line) =>
    paint(hasConflict(entry) ? "yellow" : "green", `  ${line}`),
  );
  return [title + gap + paint("dim", place), ...rows, ...step].join("\n");
}

export function formatAsStylish(entries: readonly Entry[]): string {
  const sections = entries.filter(({ reads }) => reads.length > 0).map(formatSection);
  const top = [
    paint("bold", formatHeadline(entries)),
    ...(sections.length > 0 ? [paint("dim", LEGEND)] : []),
  ];
  return [top.join("\n"), ...sections].join("\n\n");
}
