import fs from "node:fs";

// Between checks that nobody forces, the clock must move this many times as long as one takes.
const REST_FACTOR = 50;
const UNSETTLED = "unsettled";

/** It slows to a tenth while the process is busy: that is a run over many files, not an editor. */
function clock(): number {
  const { idleTime } = performance.nodeTiming;
  return idleTime + (performance.now() - idleTime) / 10;
}

function stampOf(file: string, loadedAt: number): string {
  const stats = fs.statSync(file, { throwIfNoEntry: false });
  if (!stats) return "missing";
  const { mtimeMs, ctimeMs, size, ino } = stats;
  // A write in the same tick of the disk's clock as the read would leave no trace.
  const tick = ctimeMs % 1000 === 0 ? 2000 : 20;
  const isRecent = ctimeMs > loadedAt - tick && ctimeMs < Date.now() + tick;
  return isRecent ? UNSETTLED : `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
}

function listingOf(folder: string): string {
  try {
    return fs.readdirSync(folder).join("/");
  } catch {
    return "missing";
  }
}

/** Notices changes on disk by polling, since a lint is synchronous and cannot wait for events. */
export class Watch {
  readonly #stamps = new Map<string, string>();
  readonly #listings = new Map<string, string>();
  #nextCheck = 0;

  get size(): number {
    return this.#stamps.size;
  }

  /** `loadedAt` is a time before the compiler read the file. */
  addFile(file: string, loadedAt: number): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, stampOf(file, loadedAt));
  }

  /** A folder has changed when its names have: a save through a temporary file is no change. */
  addFolder(folder: string): void {
    if (this.#listings.has(folder)) return;
    this.addFile(folder, Date.now());
    this.#listings.set(folder, listingOf(folder));
  }

  /** What has changed since it was added or last returned. */
  changes(force: boolean): string[] {
    if (!force && clock() < this.#nextCheck) return [];
    const start = performance.now();
    const now = Date.now();
    const changed: string[] = [];
    for (const [file, before] of this.#stamps) {
      const stamp = stampOf(file, now);
      if (stamp === before && stamp !== UNSETTLED) continue;
      this.#stamps.set(file, stamp);
      const listing = this.#listings.get(file);
      if (listing !== undefined) this.#listings.set(file, listingOf(file));
      if (listing === undefined || listing !== this.#listings.get(file)) changed.push(file);
    }
    this.#nextCheck = clock() + (performance.now() - start) * REST_FACTOR;
    return changed;
  }
}
