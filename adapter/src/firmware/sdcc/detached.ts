/** A copy of a piece of text. V8 keeps a whole file in memory for as long as one name that was cut from it lives. */
export function detached(piece: string): string {
  return ` ${piece}`.slice(1);
}
