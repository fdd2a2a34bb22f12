import fs from "node:fs";
import { expect } from "vitest";
import { applyEdits } from "../support/lint.js";
import { ROOT } from "../support/project.js";
import { succeed } from "./consumer.js";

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
    expect(copies.length).toBeGreaterThan(0);
    compile(project);
    const after = lint(project, ...flags);
    const count = (name) => after.filter(({ file }) => file === name).length;
    expect(copies.filter(({ copy, file }) => count(copy) >= count(file))).toEqual([]);
  });
}
