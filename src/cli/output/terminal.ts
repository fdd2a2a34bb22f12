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
