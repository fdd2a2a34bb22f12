// Runs the plugin on real code: both engines must agree, and fixes must compile and settle.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { PACKAGES, ROOT, subjectOf } from "./corpus-packages.js";
import { compileErrors, configsOf, copyOf, restore } from "./project-copy.js";

function lint(cwd, ...flags) {
  return lintWith({}, cwd, flags);
}

function lintWith(variables, cwd, flags) {
  const main = path.join(ROOT, "dist/src/cli/main.js");
  const args = ["--max-old-space-size=8192", main, "--no-config-lookup", "--format=json", ...flags];
  const options = {
    cwd,
    env: { ...process.env, ...variables },
    encoding: "utf8",
    maxBuffer: Infinity,
  };
  const { stdout, stderr } = spawnSync(process.execPath, args, options);
  if (!stdout.startsWith("[")) throw new Error(`The command line failed: ${stderr}`);
  const results = JSON.parse(stdout);
  const reports = results.flatMap(({ filePath, messages }) =>
    messages.map((message) => ({ file: path.relative(cwd, filePath), ...message })),
  );
  return { results, reports, stderr, fixed: results.filter((it) => it.output !== undefined) };
}

function fail(name, reason) {
  console.error(`FAIL ${name}: ${reason}`);
  process.exitCode = 1;
}

function onBothEngines(name, folder, ...flags) {
  const [program, native] = ["program", "native"].map((it) =>
    lint(folder, "--engine", it, ...flags),
  );
  const only = (a, b) => a.reports.filter((it) => !b.reports.some((x) => isDeepStrictEqual(it, x)));
  for (const { file, line, message } of [...only(program, native), ...only(native, program)]) {
    fail(name, `the engines disagree ${flags.join(" ")} at ${file}:${line}: ${message}`);
  }
  const plain = lintWith({ TRISTATE_SCREEN: "off" }, folder, ["--engine", "native", ...flags]);
  if (!isDeepStrictEqual(native.results, plain.results))
    fail(name, "the output on oxc's tree is not that on ESLint's");
  if (native.reports.some(({ fatal }) => fatal)) fail(name, "a file does not parse");
  return native;
}

/** Fixes the copy and puts it back, and gives the number of reports that were left. */
function fixAndCheck(name, { original, copy, oldErrors }, ...flags) {
  const { reports, fixed, stderr } = lint(copy, "--strict", "--fix", ...flags);
  const refusals = stderr.match(/(?:left out the fix|wrote no fix).*/g) ?? [];
  // The command line saves a wrong suggestion. In an editor, nothing would save a wrong safe fix.
  for (const refusal of refusals) {
    if (flags.includes("--unsafe")) console.log(`${name}: ${refusal}`);
    else fail(name, refusal);
  }
  const configs = configsOf(fixed.map(({ filePath }) => filePath));
  const after = configs.map(compileErrors);
  const again = lint(copy, "--strict", "--fix", ...flags).fixed;
  if (again.length > 0) fail(name, `a second --fix changes ${again[0].filePath}`);
  restore([...fixed, ...again], copy, original);

  for (const [index, config] of configs.entries()) {
    const { fault, errors } = after[index];
    if (fault) console.log(`${name}: tsc cannot check ${path.relative(copy, config)}: ${fault}`);
    if (errors.length > 0 && !oldErrors.has(config)) {
      oldErrors.set(config, compileErrors(config).errors);
    }
    const unseen = [...(oldErrors.get(config) ?? [])];
    for (const error of errors) {
      if (unseen.includes(error)) unseen.splice(unseen.indexOf(error), 1);
      else fail(name, `new after --fix ${flags.join(" ")}: ${error}`);
    }
  }
  return reports.length;
}

const chosen = process.argv.slice(2);
const summary = {};
for (const name of chosen.length > 0 ? chosen : Object.keys(PACKAGES)) {
  const original = subjectOf(name);
  const subject = { original, copy: copyOf(original), oldErrors: new Map() };
  const { results, reports } = onBothEngines(name, subject.copy);
  for (const { file, line, ruleId, message } of reports) {
    console.log(`${name}/${file}:${line} ${ruleId}\n  ${message}`);
  }
  const lines = results.map(({ filePath }) => fs.readFileSync(filePath, "utf8").split("\n").length);
  summary[name] = {
    lines: lines.reduce((sum, count) => sum + count - 1, 0),
    recommended: reports.length,
    strict: onBothEngines(name, subject.copy, "--strict").reports.length,
    "left by --fix": fixAndCheck(name, subject),
    "left by --unsafe": fixAndCheck(name, subject, "--unsafe"),
  };
}
console.table(summary);
