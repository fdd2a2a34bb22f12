import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { messageOf, SetupError } from "../errors.js";
import { SOURCE_EXTENSION } from "../source-files.js";

function sourcesUnder(folder: string): string[] {
  return fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const child = path.join(folder, entry.name);
    if (entry.isDirectory()) {
      return entry.name === "node_modules" || entry.name === ".git" ? [] : sourcesUnder(child);
    }
    const isFile = entry.isFile() || fs.statSync(child, { throwIfNoEntry: false })?.isFile();
    return isFile === true && SOURCE_EXTENSION.test(entry.name) ? [child] : [];
  });
}

/** The source files that paths name, each once, in a stable order. */
export function findSources(paths: readonly string[]): string[] {
  const files = paths.flatMap((given) => {
    const stats = fs.statSync(given, { throwIfNoEntry: false });
    if (!stats) throw new SetupError(`no such file or folder: ${given}`);
    const found = stats.isDirectory()
      ? sourcesUnder(fs.realpathSync(given))
      : [path.join(fs.realpathSync(path.dirname(given)), path.basename(given))];
    if (found.some((file) => SOURCE_EXTENSION.test(file))) return found;
    throw new SetupError(`no TypeScript or JavaScript file at ${given}`);
  });
  return [...new Set(files)].sort();
}

export interface SourceText {
  readonly bytes: Buffer;
  readonly text: string;
  /** Otherwise the text does not give the bytes back, and must not be written. */
  readonly isUtf8: boolean;
}

export function readSource(file: string): SourceText {
  const bytes = fs.readFileSync(file);
  if (isUtf8(bytes)) return { bytes, text: bytes.toString(), isUtf8: true };
  // Any one-byte encoding keeps the syntax, where replacement characters would look like a binary.
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "latin1";
  return { bytes, text: new TextDecoder(encoding).decode(bytes), isUtf8: false };
}

/** Replaces a file whole or not at all, so that a full disk or a kill cannot truncate it. */
export function replaceSource(file: string, original: SourceText, text: string): void {
  const target = fs.realpathSync(file);
  const temporary = path.join(path.dirname(target), `.${path.basename(target)}.${process.pid}.tmp`);
  try {
    fs.accessSync(target, fs.constants.W_OK);
    const { mode, uid, gid } = fs.statSync(target);
    fs.writeFileSync(temporary, text, { flag: "wx" });
    fs.chmodSync(temporary, mode);
    if (process.getuid?.() === 0) fs.chownSync(temporary, uid, gid);
    if (!fs.readFileSync(target).equals(original.bytes)) throw new Error("it changed meanwhile");
    fs.renameSync(temporary, target);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw new SetupError(`left ${file} as it was: ${messageOf(error)}`, { cause: error });
  }
}
