import fs from "node:fs";
import path from "node:path";
import { packageName } from "../../util/package.js";

const CLEAR_LINE = "\r\u001B[K";

/** Shows progress on one line of a terminal. With no text, it clears the line. */
export function showProgress(text = ""): void {
  const { stderr } = process;
  if (stderr.isTTY) stderr.write(CLEAR_LINE + text.slice(0, (stderr.columns || 80) - 1));
}

export function notify(note: string): void {
  showProgress();
  process.stderr.write(`${packageName}: ${note}\n`);
}

/** A report goes to stdout, or else to a file, which is written even if it is empty. */
export function print(text: string, file?: string): void {
  if (file === undefined) {
    // On a file, the stream takes a short write for a whole one, and would hide a disk that fills up.
    if (fs.fstatSync(process.stdout.fd).isFile()) fs.writeFileSync(process.stdout.fd, text);
    else if (text !== "") process.stdout.write(text);
    return;
  }
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}
