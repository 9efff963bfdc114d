/** Sets of up to 32 lines, as masks. `PinLines` says which of the chip's pins they are. */

export type Line = number;

export const LINE_COUNT = 32;

export function maskOf(lines: Iterable<Line | undefined>): number {
  let mask = 0;
  for (const line of lines) if (line !== undefined) mask |= 1 << line;
  return mask;
}

export function lowestOf(mask: number): Line {
  return 31 - Math.clz32(mask & -mask);
}

/** In rising order. */
export function linesOf(mask: number): Line[] {
  const lines: Line[] = [];
  for (let rest = mask | 0; rest !== 0; rest &= rest - 1) lines.push(lowestOf(rest));
  return lines;
}

export function has(mask: number, line: Line): boolean {
  return ((mask >>> line) & 1) !== 0;
}

export function isSingle(mask: number): boolean {
  return mask !== 0 && (mask & (mask - 1)) === 0;
}

/** The levels of some lines as a number, the first in bit 0. */
export function gather(levels: number, lines: readonly Line[]): number {
  let value = 0;
  for (let bit = 0; bit < lines.length; bit++) value |= ((levels >>> lines[bit]) & 1) << bit;
  return value;
}

export function range(first: Line, length: number): Line[] {
  return Array.from({ length }, (_, index) => first + index);
}

/** The first of the items with the highest score. */
export function best<Item>(items: Iterable<Item>, scoreOf: (item: Item) => number): Item | undefined {
  let found: Item | undefined;
  let highest = -Infinity;
  for (const item of items) {
    const score = scoreOf(item);
    if (score > highest) [found, highest] = [item, score];
  }
  return found;
}

export function median(values: readonly number[]): number {
  return Float64Array.from(values).sort()[values.length >> 1] ?? NaN;
}

/** Adds to a tally. */
export function count<Key>(tally: Map<Key, number>, key: Key, amount = 1): void {
  tally.set(key, (tally.get(key) ?? 0) + amount);
}

/** The share of the items that pass the test; 0 if there are none. */
export function share<Item>(items: readonly Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / (items.length || 1);
}
