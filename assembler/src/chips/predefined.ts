/** The names that an assembler or its vendor's chip file supplies, taken from the chip descriptions. */
import { CHIPS, isBitAddressable, portPins, type Chip } from '@probe51/emulator';
import { constant, type Definition } from '../symbols';
import type { Space } from '../types';
import { FAMILIES } from './families';
import { namesOfFamily } from './family-names';
import { familyOf } from './parts';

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
  const family = familyOf(chip);
  if (family) {
    const { registers, bits, vectors } = namesOfFamily(family);
    for (const [name, address] of registers) add(name, address, address > 0xff ? 'xdata' : 'data');
    for (const [name, address] of bits) add(name, address, 'bit');
    for (const [name, address] of vectors) add(name, address, 'code');
  }
  for (const register of chip.registers) {
    add(register.name, register.address, register.space === 'sfr' ? 'data' : 'xdata');
  }
  for (const { bits, address } of chip.registers.filter(isBitAddressable)) {
    for (const [bit, name] of bits.entries()) if (name) add(name, address + bit, 'bit');
  }
  for (const { name, functions } of chip.pins) {
    const port = names.get(name.slice(0, 2));
    if (port && port.value % 8 === 0)
      for (const purpose of functions) add(purpose, port.value + Number(name[3]), 'bit');
  }
  for (const [name, { value, space }] of [...names]) {
    if (name.includes('_')) add(name.replace('_', ''), value, space);
  }
  for (const [spelling, name] of Object.entries(chip.spellings)) {
    const definition = names.get(name);
    if (definition) add(spelling, definition.value, definition.space);
  }
  const pins = portPins(chip);
  for (const [port, { value }] of [...names]) {
    if (!/^P\d$/.test(port) || value % 8 !== 0) continue;
    const isWhole = !chip.gpio.some(({ latch }) => latch === port);
    for (let bit = 0; bit < 8; bit++) {
      if (isWhole || pins.includes(8 * Number(port[1]) + bit)) add(`${port}_${bit}`, value + bit, 'bit');
    }
  }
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

/** Whether the name has one value on every part that is known to have it. */
export function isUnambiguous(name: string): boolean {
  const values = [
    ...CHIPS.map((chip) => predefinedNames(chip).get(name)?.value),
    ...FAMILIES.map(namesOfFamily).map(({ registers, bits }) => registers.get(name) ?? bits.get(name)),
  ];
  return new Set(values.filter((value) => value !== undefined)).size === 1;
}
