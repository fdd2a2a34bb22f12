import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Builds and packs the plugin once, for every consumer to install. */
export default function pack({ provide }) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "tristate-pack-"));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", folder]);
  provide("tarball", path.join(folder, fs.readdirSync(folder)[0]));
  return () => fs.rmSync(folder, { recursive: true });
}
