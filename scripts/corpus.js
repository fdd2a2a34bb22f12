// Runs the plugin on real packages: both engines must agree, and fixes must compile and settle.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { freshCopy, installCorpus, PACKAGES, ROOT, sourcesOf } from "./corpus-packages.js";

function node(cwd, script, ...args) {
  const options = { cwd, encoding: "utf8", maxBuffer: Infinity };
  return spawnSync(process.execPath, [path.join(ROOT, script), ...args], options);
}

function lint(folder, ...flags) {
  const { status, stdout, stderr } = node(
    folder,
    "dist/src/cli/main.js",
    "--format=json",
    ...flags,
  );
  if (status !== 0 && status !== 1) throw new Error(`The command line failed: ${stderr}`);
  return JSON.parse(stdout).flatMap(({ filePath, messages }) =>
    messages.map((message) => ({ file: path.relative(folder, filePath), ...message })),
  );
}

/** Without positions, which fixes move. */
function compileErrors(folder) {
  const { stdout } = node(folder, "node_modules/typescript/bin/tsc", "--pretty", "false");
  return (stdout.match(/^.*error TS\d+.*$/gm) ?? []).map((line) => line.replace(/\(\d+,\d+\)/, ""));
}

function fail(name, reason) {
  console.error(`FAIL ${name}: ${reason}`);
  process.exitCode = 1;
}

function reportsOnBothEngines(name, folder, ...flags) {
  const [program, native] = ["program", "native"].map((it) =>
    lint(folder, "--engine", it, ...flags),
  );
  if (!isDeepStrictEqual(program, native)) fail(name, `the engines disagree ${flags.join(" ")}`);
  if (program.some(({ fatal }) => fatal)) fail(name, "a file does not parse");
  return program;
}

/** Fixes a fresh copy, and gives the number of reports that are left. */
function fixAndCheck(name, knownErrors, ...flags) {
  const folder = freshCopy(name);
  const left = lint(folder, "--strict", "--fix", ...flags);
  const fixed = sourcesOf(folder);
  const unseen = [...knownErrors];
  for (const error of compileErrors(folder)) {
    if (unseen.includes(error)) unseen.splice(unseen.indexOf(error), 1);
    else fail(name, `new after --fix ${flags.join(" ")}: ${error}`);
  }
  lint(folder, "--strict", "--fix", ...flags);
  if (!isDeepStrictEqual(sourcesOf(folder), fixed)) fail(name, "a second --fix changes more");
  return left.length;
}

installCorpus();
const chosen = process.argv.slice(2);
const summary = {};
for (const name of chosen.length > 0 ? chosen : Object.keys(PACKAGES)) {
  const folder = freshCopy(name);
  const recommended = reportsOnBothEngines(name, folder);
  for (const { file, line, ruleId, message } of recommended) {
    console.log(`${name}/${file}:${line} ${ruleId}\n  ${message}`);
  }
  const knownErrors = compileErrors(folder);
  summary[name] = {
    lines: sourcesOf(folder).join("").split("\n").length,
    recommended: recommended.length,
    strict: reportsOnBothEngines(name, folder, "--strict").length,
    "left by --fix": fixAndCheck(name, knownErrors),
    "left by --unsafe": fixAndCheck(name, knownErrors, "--unsafe"),
  };
}
console.table(summary);
