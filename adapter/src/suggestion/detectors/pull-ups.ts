import type { SuggestedPart } from '../detector';
import { linesOf } from '../lines';
import type { PinLines } from '../pin-lines';

/** `wired` are the pins that have a part. */
export function pullUps(lines: PinLines, openDrain: number, wired: number): SuggestedPart[] {
  const needy = wired & openDrain;
  if (needy === 0) return [];
  const p0 = lines.ofPort(0, 0xff);
  const isP0 = (openDrain & p0) === p0 && (needy & ~p0) === 0;
  const reason = `${isP0 ? 'P0' : 'An open-drain pin'} can only pull low, so it needs resistors to go high.`;
  return [{ part: { type: 'pullup', pin: isP0 ? 'P0' : linesOf(needy).map((line) => lines.nets[line]) }, reason }];
}
