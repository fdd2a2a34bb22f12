// A throwaway copy of any project, and its compile errors by its own compiler.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import ts from "typescript";
import { ROOT } from "./corpus-packages.js";

function copyTree(from, to, isInstalled) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [from, to].map((folder) => path.join(folder, entry.name));
    if (entry.isDirectory()) {
      copyTree(source, target, isInstalled || ["node_modules", ".git"].includes(entry.name));
    } else if (entry.isSymbolicLink()) {
      // A link out of the copy would let a fix reach the original.
      const link = fs.readlinkSync(source);
      if (isInstalled || entry.name === "node_modules" || !leavesCopy(link, target))
        fs.symlinkSync(link, target);
    } else if (entry.isFile() && !(isInstalled && tryToLink(source, target))) {
      fs.copyFileSync(source, target);
    }
  }
}

const COPIES = path.join(fs.realpathSync(os.tmpdir()), `tristate-copy-${process.pid}`);

function leavesCopy(link, at) {
  return !path.resolve(path.dirname(at), link).startsWith(COPIES + path.sep);
}

/** Nothing writes to installed files, so a hard link will do where the disk allows one. */
function tryToLink(source, target) {
  try {
    fs.linkSync(source, target);
    return true;
  } catch {
    return false;
  }
}

export function copyOf(project) {
  const folder = path.join(COPIES, path.basename(project));
  process.once("exit", () => fs.rmSync(COPIES, { recursive: true, force: true }));
  copyTree(project, folder, false);
  return folder;
}

/** Puts back the files that a run with `--fix --format json` says it wrote. */
export function restore(results, copy, original) {
  for (const { filePath, output } of results) {
    if (output === undefined) continue;
    fs.copyFileSync(path.join(original, path.relative(copy, filePath)), filePath);
  }
}

/** The nearest tsconfig of each file, and those that it refers to. */
export function configsOf(files) {
  const configs = new Set(
    files.map((file) => ts.findConfigFile(path.dirname(file), fs.existsSync)),
  );
  configs.delete(undefined);
  for (const config of configs) {
    const { references = [] } = ts.readConfigFile(config, ts.sys.readFile).config ?? {};
    for (const { path: target } of references) {
      configs.add(ts.resolveProjectReferencePath({ path: path.resolve(config, "..", target) }));
    }
  }
  return [...configs];
}

function compilerFor(config) {
  const paths = [path.dirname(config), ROOT];
  const manifest = createRequire(config).resolve("typescript/package.json", { paths });
  const [bin] = Object.values(JSON.parse(fs.readFileSync(manifest, "utf8")).bin);
  return path.join(path.dirname(manifest), bin);
}

/** Each as its file and code, since fixes move errors and change the types in their texts. */
export function compileErrors(config) {
  const flags = ["--noEmit", "--pretty", "false", "--incremental", "false", "--composite", "false"];
  const args = ["--max-old-space-size=8192", compilerFor(config), "--project", config, ...flags];
  const options = { cwd: path.dirname(config), encoding: "utf8", maxBuffer: Infinity };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
  const errors = stdout.match(/^.*error TS\d+/gm) ?? [];
  // After a fault in its options, the compiler checks no code.
  const isUnchecked = errors.some((it) => /^(?:error|\S*\.json\()/.test(it));
  if (isUnchecked || (status !== 0 && errors.length === 0)) {
    return { fault: (stdout + stderr).split("\n")[0], errors: [] };
  }
  return { errors: errors.map((line) => line.replace(/\(\d+,\d+\)/, "")) };
}
