import fs from "node:fs";

/** Nothing for a path that is missing, leads through a file, or is a loop of links. */
export function getStats(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** None for a folder that cannot be read. */
export function getEntries(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
