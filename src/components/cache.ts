import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { Framework } from "../projects/frameworks.js";
import { findPackage } from "../projects/packages.js";
import { attempt } from "../util/errors.js";
import { once } from "../util/memo.js";
import { packageName, version } from "../util/package.js";
import type { Generated } from "./generated.js";

function hash(...parts: readonly unknown[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("hex");
}

/** All that generates code, and its folders, which that code names. Two builds can share a version. */
const hashTools = once(() =>
  hash(
    version,
    import.meta.filename,
    fs.readFileSync(import.meta.filename, "utf8"),
    ["@vue/language-core", "typescript"].map((it) => findPackage(it)),
  ),
);

/**
 * Keeps the code of a component in a file of its own, under a checksum of that code and of all it
 * was made from. So an entry that is stale, damaged or half-written by another run is passed over.
 */
export function generateOnce(
  file: string,
  content: string,
  framework: Framework,
  generate: () => Generated,
): Generated {
  const entry = path.join(framework.owner, "node_modules/.cache", packageName, hash(file));
  const getChecksum = (json: string): string => hash(hashTools(), framework, file, content, json);
  const [checksum, kept = ""] = attempt(() => fs.readFileSync(entry, "utf8").split("\n")) ?? [];
  if (checksum === getChecksum(kept)) return JSON.parse(kept) as Generated;
  const generated = generate();
  const json = JSON.stringify(generated);
  // A cache that cannot be written only costs time.
  attempt(() => {
    fs.mkdirSync(path.dirname(entry), { recursive: true });
    fs.writeFileSync(entry, `${getChecksum(json)}\n${json}`);
  });
  return generated;
}
