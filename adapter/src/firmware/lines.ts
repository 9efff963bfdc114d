import type { Line, SourcePlace } from './symbols';

/** Where a tool says that a line starts. `limit` is where the code that it belongs to ends. */
export interface LineStart extends SourcePlace {
  readonly start: number;
  readonly limit: number;
}

/** Each line lasts until the next. Of those that share an address, the one given last gets the code. */
export function spanLines(starts: readonly LineStart[]): Line[] {
  const sorted = starts.toSorted((a, b) => a.start - b.start);
  const lines: Line[] = [];
  for (const [index, { file, line, start, limit }] of sorted.entries()) {
    const end = Math.max(start, Math.min(limit, sorted[index + 1]?.start ?? limit));
    const last = lines.at(-1);
    if (last?.end === start && last.line === line && last.file === file) lines[lines.length - 1] = { ...last, end };
    else lines.push({ file, line, start, end });
  }
  return lines;
}

/** How many of `items`, which rise by `key`, have a key of at most `address`. */
export function countUpTo<Item>(items: readonly Item[], address: number, key: (item: Item) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= address) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** `items` rise by their start. */
export function startingIn<Item extends { readonly start: number }>(
  items: readonly Item[],
  start: number,
  end: number,
): Item[] {
  const [first, last] = [start, end].map((address) => countUpTo(items, address - 1, (item) => item.start));
  return items.slice(first, last);
}
