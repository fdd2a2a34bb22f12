import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { getMessage, SetupError } from "../../util/errors.js";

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
    throw new SetupError(`left ${file} as it was: ${getMessage(error)}`, { cause: error });
  }
}
