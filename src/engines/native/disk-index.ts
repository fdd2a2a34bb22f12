import fs from "node:fs";
import { cached } from "../../util/memo.js";
import { isInPackage, pathKey } from "../../projects/paths.js";
import type { Clues } from "../../compiler/compiler.js";
import { cluesIn } from "../../compiler/text-index.js";

function textOf(file: string): string {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** The clues of files on disk, which are far quicker to read than their trees are to fetch. */
export class DiskClues {
  readonly #clues = new Map<string, Clues>();

  of(file: string): Clues {
    return cached(this.#clues, pathKey(file), () => cluesIn(textOf(file), isInPackage(file)));
  }

  forget(file: string): void {
    this.#clues.delete(pathKey(file));
  }
}
