/** A described chip that runs the programs of a part without a description, with that part's registers as plain storage. */
import { findChip, requireChip, type Chip, type Register } from '@probe51/emulator';
import type { Family } from './families';
import { namesOfFamily, type FamilyRegister } from './family-names';

/** It runs what an 8051 runs, so it stands for any classic chip that is not known more exactly. */
export const ANY_CLASSIC = requireChip('8052');

export interface StandIn extends Chip {
  /** What it stands in for, if that is known. */
  readonly part?: string;
  readonly family?: Family;
  /** Those of `registers` that only keep what is written. The purpose of each is its peripheral. */
  readonly inert: readonly Register[];
}

const FASTEST_CLOCK = 100_000_000;
/** With nothing on their pins, these read as ones. */
const PULLED_UP = /^(P\d|KEY)$/;

export function isStandIn(chip: Chip): chip is StandIn {
  return 'inert' in chip;
}

function inertRegister({ names: [name], address, peripheral }: FamilyRegister, family?: Family): Register {
  const bitNames = family && address < 0x100 && address % 8 === 0 ? [...namesOfFamily(family).bits] : [];
  return {
    name,
    space: address > 0xff ? 'xdata' : 'sfr',
    address,
    group: 'Not emulated',
    purpose: peripheral ?? 'unknown peripheral',
    bits: Array.from({ length: 8 }, (_, bit) => bitNames.find(([, at]) => at === address + bit)?.[0]),
    reserved: 0,
    writable: 0xff,
    reset: PULLED_UP.test(name) ? 0xff : 0,
    cold: false,
  };
}

/** `chip` as a stand-in, with those of `rows` whose addresses are still free. */
export function withInertRegisters(chip: Chip, rows: readonly FamilyRegister[]): StandIn {
  const { inert = [], family } = chip as Partial<StandIn>;
  // The part may well use a bit that is reserved here.
  const registers = chip.registers.map((register) =>
    register.reserved ? { ...register, reserved: 0, writable: register.writable | register.reserved } : register,
  );
  const taken = new Set(registers.flatMap(({ name, bits }) => [name, ...bits]));
  const added: Register[] = [];
  for (const row of rows) {
    if (taken.has(row.names[0]) || registers.some(({ address }) => address === row.address)) continue;
    const register = inertRegister(row, family);
    added.push({ ...register, bits: register.bits.map((name) => (taken.has(name) ? undefined : name)) });
    registers.push(added.at(-1)!);
  }
  return { ...chip, registers, inert: [...inert, ...added] };
}

/** One object for each part, since chips are compared by identity. */
const standIns = new Map<string, StandIn>();

export function standInFor(family: Family, part = family.title): StandIn {
  if (!standIns.has(part)) {
    const base = family.standIns.map(findChip).find(Boolean)!;
    // The part's memories are not known, so nothing is refused for its size. An LPC900's flash has a layout to keep.
    const sizes = base.flash ? base.sizes : { ...ANY_CLASSIC.sizes, eeprom: base.sizes.eeprom };
    const bare: StandIn = { ...base, sizes, maxClock: FASTEST_CLOCK, part, family, inert: [] };
    const rows = namesOfFamily(family).rows.filter(({ peripheral }) => peripheral);
    standIns.set(part, withInertRegisters(bare, rows));
  }
  return standIns.get(part)!;
}
