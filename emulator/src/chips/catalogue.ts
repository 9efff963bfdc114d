import type { Chip } from '../description/chip';
import { addOnce } from '../description/lookup';
import { InputError } from '../support';
import { AT89C2051, AT89C4051 } from './at89c2051';
import { AT89C51RX2_CHIPS } from './at89c51rx2';
import { AT89S52, I8051, I8052 } from './classic';
import { P89LPC9301, P89LPC931A1, P89LPC9331, P89LPC9341, P89LPC9351, P89LPC9361 } from './lpc900-newer';
import {
  P89LPC920,
  P89LPC921,
  P89LPC922,
  P89LPC930,
  P89LPC931,
  P89LPC932A1,
  P89LPC933,
  P89LPC934,
  P89LPC935,
  P89LPC936,
} from './lpc900-older';
import { P89LPC9321 } from './p89lpc9321';
import { P89V51_CHIPS } from './p89v51';
import { STC15_CHIPS } from './stc15';
import { STC89_CHIPS } from './stc89';

export const DEFAULT_CHIP: Chip = P89LPC9321;

/**
 * The chips among which a guess from a program's names chooses, the likeliest first. Such a guess builds them all, and
 * one more would change what a name is a sign of.
 */
export const TYPICAL_CHIPS: readonly Chip[] = [
  P89LPC9321,
  P89LPC922,
  P89LPC932A1,
  P89LPC935,
  P89LPC936,
  P89LPC9351,
  I8051,
  I8052,
  AT89S52,
];

export const CHIPS: readonly Chip[] = [
  ...TYPICAL_CHIPS,
  ...[P89LPC920, P89LPC921, P89LPC930, P89LPC931, P89LPC933, P89LPC934],
  ...[P89LPC9301, P89LPC931A1, P89LPC9331, P89LPC9341, P89LPC9361],
  ...[AT89C2051, AT89C4051],
  ...AT89C51RX2_CHIPS,
  ...P89V51_CHIPS,
  ...STC89_CHIPS,
  ...STC15_CHIPS,
];

function namesOf(chip: Chip): string[] {
  return [chip.name, ...chip.aliases];
}

const CHIPS_BY_NAME = new Map<string, Chip>();
for (const chip of CHIPS) for (const name of namesOf(chip)) addOnce(CHIPS_BY_NAME, name, chip, 'the list of chips');

/** Finds a chip by any of its part names, in any letter case, with or without the `P89` of an LPC900. */
export function findChip(name: string): Chip | undefined {
  const wanted = name
    .trim()
    .toLowerCase()
    .replace(/^(89)?lpc/, 'p89lpc');
  return CHIPS_BY_NAME.get(wanted);
}

export function requireChip(name: string): Chip {
  const chip = findChip(name);
  if (chip) return chip;
  const choices = CHIPS.map((known) => known.name).join(', ');
  throw new InputError(`unknown chip "${name}". The chips are ${choices}.`);
}
