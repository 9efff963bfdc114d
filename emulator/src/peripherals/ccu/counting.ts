/** The arithmetic of the CCU's counter. A step is one count; `top` is the reload value, or the peak of a triangle. */

export type Counting = 'up' | 'down' | 'triangle';

export interface Position {
  count: number;
  /** Which way the next step goes. */
  rising: boolean;
}

/** Moves `position` on by any number of steps. */
export function advance(position: Position, counting: Counting, top: number, steps: number): void {
  const { count, rising } = position;
  const toEnd = stepsToReload(position, counting, top);
  if (counting === 'up') {
    position.count = steps < toEnd ? count + steps : top + ((steps - toEnd) % (0x10000 - top));
  } else if (counting === 'down') {
    position.count = steps < toEnd ? count - steps : top - ((steps - toEnd) % (top + 1));
  } else if (!rising && steps < count) {
    position.count = count - steps;
  } else {
    const phase = top === 0 ? 0 : (rising ? count + steps : steps - count) % (2 * top);
    position.rising = phase < top;
    position.count = phase < top ? phase : 2 * top - phase;
  }
}

/** Steps up to and including the one that reloads the counter, or brings a triangle back to 0. */
export function stepsToReload({ count, rising }: Position, counting: Counting, top: number): number {
  if (counting === 'up') return 0x10000 - count;
  if (counting === 'down') return count + 1;
  return (rising ? 2 * top - count : count) || Infinity;
}

/** Steps up to and including the one that leaves `value`; Infinity if a reload comes first. */
export function stepsToLeave({ count, rising }: Position, counting: Counting, top: number, value: number): number {
  if (counting === 'triangle' && (top === 0 || (rising && value > top))) return Infinity;
  if (!rising) return value <= count ? count - value + 1 : Infinity;
  if (value >= count) return value - count + 1;
  return counting === 'triangle' ? 2 * top - count - value + 1 : Infinity;
}

export function stepsInPeriod(counting: Counting, top: number): number {
  return { up: 0x10000 - top, down: top + 1, triangle: 2 * top }[counting];
}
