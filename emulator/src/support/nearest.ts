import { closest, distance } from 'fastest-levenshtein';

/** The candidate that `typed` is most likely a misspelling of, ignoring letter case; undefined if none is near. */
export function nearest(typed: string, candidates: readonly string[]): string | undefined {
  if (candidates.length === 0) return undefined;
  const wanted = typed.toLowerCase();
  const lowered = candidates.map((candidate) => candidate.toLowerCase());
  const best = closest(wanted, lowered);
  return distance(wanted, best) <= Math.max(1, wanted.length / 2.5) ? candidates[lowered.indexOf(best)] : undefined;
}
