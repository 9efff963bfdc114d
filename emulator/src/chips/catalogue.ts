import { InputError, nearest } from '../support';
import type { Chip } from './chip';
import { AT89S52, I8051, I8052 } from './classic';
import { P89LPC922, P89LPC932A1, P89LPC935, P89LPC9351, P89LPC936 } from './lpc900-siblings';
import { P89LPC9321 } from './p89lpc9321';

export const DEFAULT_CHIP: Chip = P89LPC9321;

export const CHIPS: readonly Chip[] = [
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

function namesOf(chip: Chip): string[] {
  return [chip.name, ...chip.aliases];
}

/** Finds a chip by any of its part names, in any letter case, with or without the `P89` of an LPC900. */
export function findChip(name: string): Chip | undefined {
  const wanted = name
    .trim()
    .toLowerCase()
    .replace(/^(89)?lpc/, 'p89lpc');
  return CHIPS.find((chip) => namesOf(chip).includes(wanted));
}

export function requireChip(name: string): Chip {
  const chip = findChip(name);
  if (chip) return chip;
  const near = nearest(name, CHIPS.flatMap(namesOf));
  const choices = CHIPS.map((known) => known.name).join(', ');
  throw new InputError(`unknown chip "${name}". ${near ? `Did you mean ${near}? ` : ''}The chips are ${choices}.`);
}
