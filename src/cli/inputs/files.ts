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
  return decodeSource(fs.readFileSync(file));
}

export function decodeSource(bytes: Buffer): SourceText {
  if (isUtf8(bytes)) return { bytes, text: bytes.toString(), isUtf8: true };
  // Any one-byte encoding keeps the syntax, where replacement characters would look like a binary.
  const encoding = { fffe: "utf-16le", feff: "utf-16be" }[bytes.toString("hex", 0, 2)] ?? "latin1";
  return { bytes, text: new TextDecoder(encoding).decode(bytes), isUtf8: false };
}

function discard(file: string): void {
  try {
    fs.rmSync(file, { force: true });
  } catch {
    // Whatever kept it from being renamed may hold it still, and that fault is the one to tell.
  }
}

/**
 * Replaces a file whole and with its owner and mode, or not at all. With no `original`, it makes a new one.
 * `write-file-atomic` and `atomically` take a short write for a whole one, and so truncate on a full disk.
 */
export function replaceSource(file: string, original: SourceText | undefined, text: string): void {
  const target = original ? fs.realpathSync(file) : file;
  // Not named after the file, whose name may be as long as a name can be.
  const temporary = path.join(path.dirname(target), `.tristate-${process.pid}.tmp`);
  try {
    fs.writeFileSync(temporary, text, { flag: "wx" });
    if (original) {
      fs.accessSync(target, fs.constants.W_OK);
      const { mode, uid, gid } = fs.statSync(target);
      const made = fs.statSync(temporary);
      if (made.uid !== uid || made.gid !== gid) fs.chownSync(temporary, uid, gid);
      fs.chmodSync(temporary, mode);
      if (!fs.readFileSync(target).equals(original.bytes)) throw new Error("it changed meanwhile");
    }
    fs.renameSync(temporary, target);
  } catch (error) {
    discard(temporary);
    throw new SetupError(`left ${file} as it was: ${getMessage(error)}`, { cause: error });
  }
}
