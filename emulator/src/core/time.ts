/** `Math.min` and `Math.max` for times. Those take several times as long, because they mind NaN and -0. */

export function earlier(a: number, b: number): number {
  return a < b ? a : b;
}

export function later(a: number, b: number): number {
  return a > b ? a : b;
}
