import fs from "node:fs";
import { expect } from "vitest";

// A line that ends in `← RULE` gets one report from that rule, and `← strict RULE` only under `strict`.
// After a `:` comes a part of its message, and after `=>` a part of the line once it is fixed.
const MARK = /← (strict )?([\w-]+)(?:: (.*?)| => (.*?))?(?: -->)?$/;

/** The marks in some texts, by the name of their file. */
export function parseMarks(files) {
  return Object.keys(files)
    .sort()
    .flatMap((file) =>
      files[file].split(/\r?\n/).flatMap((text, index) => {
        const [, strict, rule, message = "", fixed] = MARK.exec(text) ?? [];
        return rule ? [{ file, line: index + 1, text, strict, rule, message, fixed }] : [];
      }),
    );
}

export function readMarks(project) {
  const files = fs.readdirSync(project.path("src")).map((name) => `src/${name}`);
  return parseMarks(Object.fromEntries(files.map((it) => [it, project.read(it)])));
}

export function expectMarked(reports, marks) {
  expect(reports.map(({ file, line, ruleId }) => `${file}:${line} ${ruleId}`)).toEqual(
    marks.map(({ file, line, rule }) => `${file}:${line} tristate/${rule}`),
  );
  reports.forEach((report, index) => expect(report.message).toContain(marks[index].message));
}
