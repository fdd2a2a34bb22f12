// With arguments, runs the command line. With none, shows the plugin at work on examples/.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { ESLint } from "eslint";
import tristate from "eslint-plugin-tristate";

const root = path.resolve(import.meta.dirname, "..");

function printChanges(file, before, after) {
  const [old, changed] = [before, after].map((text) => text.split("\n"));
  console.log(path.relative(root, file));
  for (const line of old.filter((it) => !changed.includes(it))) console.log(`  - ${line.trim()}`);
  for (const line of changed.filter((it) => !old.includes(it))) console.log(`  + ${line.trim()}`);
}

async function demonstrate() {
  const options = {
    cwd: path.join(root, "examples"),
    overrideConfigFile: true,
    overrideConfig: [tristate.configs.typed, tristate.configs.recommended],
  };
  const eslint = new ESLint(options);
  const formatter = await eslint.loadFormatter();
  console.log(await formatter.format(await eslint.lintFiles("src")));
  console.log("What --fix would write (nothing is changed):\n");
  for (const { filePath, output } of await new ESLint({ ...options, fix: true }).lintFiles("src")) {
    if (output !== undefined) printChanges(filePath, fs.readFileSync(filePath, "utf8"), output);
  }
  console.log("\nThe rest get suggestions in an editor. For your own project: npm start -- DIR");
}

const args = process.argv.slice(2);
if (args.length === 0) await demonstrate();
else {
  const main = path.join(root, "dist/src/cli/main.js");
  // npm moves to the package's root, and paths are meant from where the user stood.
  const options = { cwd: process.env.INIT_CWD, stdio: "inherit" };
  process.exitCode = spawnSync(process.execPath, [main, ...args], options).status ?? 2;
}
