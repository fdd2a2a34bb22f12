import fs from "node:fs";
import { expect } from "vitest";
import { applyEdits } from "../support/lint.js";
import { ROOT } from "../support/project.js";
import { succeed } from "./consumer.js";

// A line that ends in `← RULE` gets one report from that rule, and `← strict RULE` only under `strict`.
// After a `:` comes a part of its message, and after `=>` a part of the line once it is fixed.
const MARK = /← (strict )?([\w-]+)(?:: (.*?)| => (.*?))?(?: -->)?$/;

export function readMarks(project, folder = "src") {
  return fs
    .readdirSync(project.path(folder))
    .sort()
    .flatMap((name) =>
      project
        .read(`${folder}/${name}`)
        .split("\n")
        .flatMap((text, index) => {
          const [, strict, rule, message = "", fixed] = MARK.exec(text) ?? [];
          return rule
            ? [{ file: `${folder}/${name}`, line: index + 1, text, strict, rule, message, fixed }]
            : [];
        }),
    );
}

/** Every report of the command line. */
export function lint(project, ...flags) {
  const { status, stdout, stderr } = project.bin(
    "eslint-plugin-tristate",
    "--format=json",
    "src",
    ...flags,
  );
  expect(status, stderr).toBeLessThan(2);
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map((it) => ({ ...it, file: filePath.slice(project.root.length + 1) })),
  );
}

export function expectMarked(reports, marks) {
  expect(reports.map(({ file, line, ruleId }) => `${file}:${line} ${ruleId}`)).toEqual(
    marks.map(({ file, line, rule }) => `${file}:${line} tristate/${rule}`),
  );
  reports.forEach((report, index) => expect(report.message).toContain(marks[index].message));
}

/** Runs a check while the project has a copy of a file for the nth suggestion of each report. */
export function withSuggestions(project, reports, nth, check) {
  const copies = [];
  for (const { file, line, suggestions } of reports) {
    const fix = suggestions?.[nth]?.fix;
    if (!fix) continue;
    const copy = file.replace(/\.(?=\w+$)/, `.${line}.`);
    project.write({ [copy]: applyEdits(project.read(file), [fix]) });
    copies.push({ copy, file, line });
  }
  try {
    return check(copies);
  } finally {
    for (const { copy } of copies) fs.rmSync(project.path(copy));
  }
}

export const compile = (project) =>
  succeed(project.run("node", `${ROOT}/node_modules/@typescript/native/bin/tsc`));

/** The nth suggestion of each report compiles, and leaves its file with fewer reports. */
export function expectRepairs(project, reports, nth, ...flags) {
  withSuggestions(project, reports, nth, (copies) => {
    compile(project);
    const after = lint(project, ...flags);
    const count = (name) => after.filter(({ file }) => file === name).length;
    expect(copies.filter(({ copy, file }) => count(copy) >= count(file))).toEqual([]);
  });
}
