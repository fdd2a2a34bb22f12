import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ESLINT, JITI, TYPESCRIPT } from "./versions.js";

/** Packs the build once, and makes the install that the suites share which need no special one. */
export default function setUp({ provide }) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "tristate-pack-")));
  execFileSync("npm", ["pack", "--silent", "--ignore-scripts", "--pack-destination", folder]);
  const tarball = path.join(folder, fs.readdirSync(folder)[0]);
  const packages = [tarball, ESLINT, TYPESCRIPT, JITI, "vscode-langservers-extracted@4.10.0"];
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  execFileSync("npm", ["install", "--no-audit", "--no-fund", ...packages], { cwd: folder });
  provide("tarball", tarball);
  provide("sharedModules", path.join(folder, "node_modules"));
  return () => fs.rmSync(folder, { recursive: true });
}
