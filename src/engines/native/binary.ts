import { spawnSync } from "node:child_process";
import path from "node:path";
import { findPackage, usesPlugAndPlay } from "../../projects/packages.js";
import { isNetworkPath } from "../../projects/paths.js";
import { SetupError } from "../../util/errors.js";
import { once } from "../../util/memo.js";
import { optionalDependencies } from "../../util/package.js";

const LONGEST_START_MS = 20_000;

type Binary = { readonly file: string } | { readonly fault: string };

/** Only the version that the bundled client belongs to will do, whatever else is installed. */
const binary = once((): Binary => {
  const platform = `${process.platform}-${process.arch}`;
  const name = `@typescript/typescript-${platform}`;
  const wanted = optionalDependencies[name];
  if (wanted === undefined) return { fault: `TypeScript 7 has no binary for ${platform}` };
  const installed = findPackage(name);
  if (installed?.version !== wanted) {
    return { fault: `the optional dependency ${name}@${wanted} is not installed` };
  }
  const executable = process.platform === "win32" ? "tsc.exe" : "tsc";
  const file = path.toNamespacedPath(path.join(installed.folder, "lib", executable));
  // Tried first, since the client would end this whole process over a binary that cannot start.
  const options = { encoding: "utf8", timeout: LONGEST_START_MS, killSignal: "SIGKILL" } as const;
  const { error, status, signal, stdout } = spawnSync(file, ["--version"], options);
  if (status === 0 && stdout.includes(wanted)) return { file };
  const reason = error?.message ?? `it ended with ${signal ?? `status ${status ?? 0}`}`;
  return { fault: `TypeScript 7's binary cannot start (${reason})` };
});

export function getCheckerBinary(): string {
  const found = binary();
  if ("file" in found) return found.file;
  throw new SetupError(`the native engine cannot run: ${found.fault}.`);
}

/** Why the native engine is no good for a folder, if it is not. */
export function findNativeObstacle(folder: string): string | undefined {
  if (isNetworkPath(folder)) return "TypeScript 7 cannot open a network path";
  if (usesPlugAndPlay(folder)) return "Yarn PnP hides the imports from TypeScript 7";
  const found = binary();
  return "fault" in found ? found.fault : undefined;
}
