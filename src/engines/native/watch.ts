import fs from "node:fs";
import path from "node:path";
import { getEntries, getStats } from "../../projects/disk.js";
import { attempt } from "../../util/errors.js";

// Checks that nobody forces take no more than one part in this many of the time.
const REST_FACTOR = 50;
// A process that is never idle is on a run over many files, and rests longer.
const BUSY_REST_FACTOR = 300;
const BUSY_REST_MS = 1000;
const UNSETTLED = "unsettled";

function getStamp(file: string, loadedAt: number): string {
  const stats = getStats(file);
  if (!stats) return "missing";
  const { mtimeMs, ctimeMs, size, ino } = stats;
  // A write in the same tick of the disk's clock as the read would leave no trace.
  const tick = ctimeMs % 1000 === 0 ? 2000 : 20;
  const isRecent = ctimeMs > loadedAt - tick && ctimeMs < Date.now() + tick;
  return isRecent ? UNSETTLED : `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
}

/** Its names and where its links lead, without the hidden files that tools and editors leave. */
function getListing(folder: string): string {
  const targetOf = (name: string): string =>
    attempt(() => fs.readlinkSync(path.join(folder, name))) ?? "";
  return getEntries(folder)
    .filter(({ name }) => !name.startsWith("."))
    .map((it) => (it.isSymbolicLink() ? `${it.name}>${targetOf(it.name)}` : it.name))
    .join("/");
}

/** Notices changes on disk by polling, since a lint is synchronous and cannot wait for events. */
export class Watch {
  readonly #stamps = new Map<string, string>();
  readonly #listings = new Map<string, string>();
  #nextCheck = { time: 0, idleTime: 0 };

  get size(): number {
    return this.#stamps.size;
  }

  /** `loadedAt` is a time before the compiler read the file. */
  addFile(file: string, loadedAt: number): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, getStamp(file, loadedAt));
  }

  /** A folder has changed when its names have: a save through a temporary file is no change. */
  addFolder(folder: string): void {
    if (this.#listings.has(folder)) return;
    if (getStats(folder)?.isFile() === true) return;
    this.addFile(folder, Date.now());
    this.#listings.set(folder, getListing(folder));
  }

  /** What has changed since it was added or last returned. */
  changes(force: boolean): string[] {
    const start = performance.now();
    const { idleTime } = performance.nodeTiming;
    if (!force && start < this.#nextCheck.time && idleTime < this.#nextCheck.idleTime) return [];
    const now = Date.now();
    const changed: string[] = [];
    for (const [file, before] of this.#stamps) {
      const stamp = getStamp(file, now);
      if (stamp === before && stamp !== UNSETTLED) continue;
      this.#stamps.set(file, stamp);
      const listing = this.#listings.get(file);
      if (listing !== undefined) this.#listings.set(file, getListing(file));
      if (listing === undefined || listing !== this.#listings.get(file)) changed.push(file);
    }
    const cost = performance.now() - start;
    this.#nextCheck = {
      time: start + Math.max(cost * BUSY_REST_FACTOR, BUSY_REST_MS),
      idleTime: idleTime + cost * REST_FACTOR,
    };
    return changed;
  }
}
