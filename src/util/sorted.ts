/** How many items come first, in a list where all that `isBefore` holds for stand before the rest. */
export function findPartitionPoint<Item>(
  items: readonly Item[],
  isBefore: (item: Item) => boolean,
): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle] as Item)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Tells whether one of some words starts within a stretch of a text, which is searched only once. */
export function createWordFinder(
  text: string,
  ...words: readonly string[]
): (start: number, end: number) => boolean {
  const places: number[] = [];
  for (const word of words.filter((it) => it !== "")) {
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) places.push(at);
  }
  places.sort((a, b) => a - b);
  return (start, end) => (places[findPartitionPoint(places, (it) => it < start)] ?? end) < end;
}
