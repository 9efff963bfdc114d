/** The next of 1, 2, 5, 10, 20 and so on. */
export function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(1, value)));
  return decade * ([1, 2, 5].find((factor) => factor * decade >= value) ?? 10);
}
