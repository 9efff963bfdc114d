/** Finds registers, bits and pins of a chip by name. Letter case is ignored. */
import { OPCODES, type Instruction } from '../isa';
import type { Chip, Port, Register } from './chip';

export interface NamedBit {
  readonly name: string;
  readonly register: Register;
  readonly bit: number;
}

interface Names {
  readonly registers: Map<string, Register>;
  readonly bits: Map<string, NamedBit>;
}

/** A second entry of one name is a fault of the description, and must not win silently. */
export function addOnce<Entry>(entries: Map<string, Entry>, name: string, entry: Entry, owner: string): void {
  if (entries.has(name)) throw new Error(`${name} is described twice in ${owner}.`);
  entries.set(name, entry);
}

const namesByChip = new WeakMap<Chip, Names>();

function namesOf(chip: Chip): Names {
  let names = namesByChip.get(chip);
  if (!names) {
    names = { registers: new Map(), bits: new Map() };
    for (const register of chip.registers) {
      addOnce(names.registers, register.name, register, chip.title);
      for (const [bit, name] of register.bits.entries()) {
        if (name) addOnce(names.bits, name, { name, register, bit }, chip.title);
      }
    }
    namesByChip.set(chip, names);
  }
  return names;
}

function canonical(chip: Chip, name: string): string {
  const upper = name.toUpperCase();
  return chip.spellings[upper] ?? upper;
}

export function findRegister(chip: Chip, name: string): Register | undefined {
  return namesOf(chip).registers.get(canonical(chip, name));
}

export function findBit(chip: Chip, name: string): NamedBit | undefined {
  return namesOf(chip).bits.get(canonical(chip, name));
}

export function isBitAddressable(register: Register): boolean {
  return register.space === 'sfr' && register.address % 8 === 0;
}

/** Port pin Pp.b has number 8p + b. */
export function pinName(pin: number): string {
  return `P${pin >> 3}.${pin & 7}`;
}

/** The number of a port pin, from its name (`P1.4`, `p1_4`) or one of its functions (`TXD`). */
export function findPin(chip: Chip, name: string): number | undefined {
  const wanted = name
    .trim()
    .toUpperCase()
    .replace(/^(P\d)[_^]/, '$1.');
  const pin = chip.pins.find((known) => known.name === wanted || known.functions.includes(wanted));
  const match = pin && /^P(\d)\.(\d)$/.exec(pin.name);
  return match ? 8 * Number(match[1]) + Number(match[2]) : undefined;
}

/** The port that a port pin belongs to. */
export function portOf(chip: Chip, pin: number): Port {
  return chip.gpio.find(({ number }) => number === pin >> 3)!;
}

/** The machine cycles that an instruction takes on this chip. */
export function instructionCycles({ cycles }: Chip, instruction: Instruction): number {
  return cycles.instructions[instruction.syntax] ?? instruction.cycles;
}

/** The same, indexed by opcode. */
export function cyclesByOpcode(chip: Chip): Uint8Array {
  return Uint8Array.from(OPCODES, (instruction) => (instruction ? instructionCycles(chip, instruction) : 1));
}

/** The numbers of all the chip's port pins, in rising order. */
export function portPins(chip: Chip): number[] {
  return chip.pins.flatMap(({ name }) => findPin(chip, name) ?? []).sort((a, b) => a - b);
}
