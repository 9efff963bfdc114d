/** The names that an assembler or its vendor's chip file supplies, taken from the chip descriptions. */
import { CHIPS, DEFAULT_CHIP, findChip, isBitAddressable, portPins, requireChip, type Chip } from '@probe51/emulator';
import { constant, type Definition } from '../core/symbols';
import type { Space } from '../types';

/** It runs what an 8051 runs, so it stands for any classic chip that is not known more exactly. */
export const ANY_CLASSIC = requireChip('8052');

/** Intel's names for the reset and interrupt addresses, by interrupt source. */
const VECTOR_NAMES: Readonly<Record<string, string>> = {
  int0: 'EXTI0',
  timer0: 'TIMER0',
  int1: 'EXTI1',
  timer1: 'TIMER1',
  uart: 'SINT',
  timer2: 'TIMER2',
};

function describeNames(chip: Chip): Map<string, Definition> {
  const names = new Map<string, Definition>();
  const add = (name: string, value: number, space: Space): void => {
    if (!names.has(name)) names.set(name, { ...constant(value, space), kind: 'predefined', name });
  };
  for (const register of chip.registers) {
    add(register.name, register.address, register.space === 'sfr' ? 'data' : 'xdata');
  }
  for (const { bits, address } of chip.registers.filter(isBitAddressable)) {
    for (const [bit, name] of bits.entries()) if (name) add(name, address + bit, 'bit');
  }
  for (const { name, functions } of chip.pins) {
    const port = names.get(name.slice(0, 2));
    if (port) for (const purpose of functions) add(purpose, port.value + Number(name[3]), 'bit');
  }
  for (const [name, { value, space }] of [...names]) {
    if (name.includes('_')) add(name.replace('_', ''), value, space);
  }
  for (const [spelling, name] of Object.entries(chip.spellings)) {
    const definition = names.get(name);
    if (definition) add(spelling, definition.value, definition.space);
  }
  for (const pin of portPins(chip)) add(`P${pin >> 3}_${pin & 7}`, 0x80 + 2 * (pin & ~7) + (pin & 7), 'bit');
  add('RESET', 0, 'code');
  for (const { id, vector } of chip.interrupts) if (id in VECTOR_NAMES) add(VECTOR_NAMES[id], vector, 'code');
  return names;
}

const namesByChip = new Map<Chip, Map<string, Definition>>();

export function predefinedNames(chip: Chip): ReadonlyMap<string, Definition> {
  let names = namesByChip.get(chip);
  if (!names) namesByChip.set(chip, (names = describeNames(chip)));
  return names;
}

export function chipsWithName(name: string): Chip[] {
  return CHIPS.filter((chip) => predefinedNames(chip).has(name));
}

/** What stands in for a part, or the chip file of a part, that has no description. */
export function nearestChip(name: string): Chip {
  return /(lpc|^mod|^reg)9\d\d/i.test(name) ? DEFAULT_CHIP : ANY_CLASSIC;
}

/** The chip of a vendor's definition file, such as MOD9351, 8051.MCU, reg932.inc or AT89X52.h. */
export function chipOfFile(path: string): Chip | undefined {
  const stem = path
    .toLowerCase()
    .replace(/^.*[/\\]/, '')
    .replace(/\.\w*$/, '')
    .replace(/^(mod|regx?)_?/, '')
    .replace('89x', '89c');
  return findChip(stem) ?? findChip(`80${stem}`) ?? findChip(`lpc${stem}`);
}
