/** The values that the chip itself has, whatever the program. */
import {
  BANK,
  PSW,
  byteOfBit,
  directCell,
  fieldsOf,
  findBit,
  findRegister,
  portPins,
  registerCell,
} from '@probe51/emulator';
import type { Chip, Register } from '@probe51/emulator';
import type { Type } from '../../firmware';
import type { Address } from '../../runtime/addresses';
import { frameAddress } from './frames';
import { BIT, BYTE, FLOAT, LONG_LONG, WORD } from './types';
import type { Context, Value } from './value';

/** Something that has a name, and a value once there is a frame to look from. */
export interface Named {
  readonly type: Type;
  value(context: Context): Value;
}

export function fixed(value: Value): Named {
  return { type: value.type, value: () => value };
}

export function byteValue(address: Address): Value {
  return { type: BYTE, address };
}

export function registerValue(register: Register): Value {
  return { type: BYTE, cells: [registerCell(register)] };
}

export function bitsValue(cell: number, bit: number, width = 1): Value {
  return { type: width === 1 ? BIT : BYTE, cells: [cell], bits: { bit, width } };
}

export function bitAt(bitAddress: number): Value {
  return bitsValue(directCell(byteOfBit(bitAddress)), bitAddress & 7);
}

/** What may follow a register's name and a point: its bits and fields, and for a port `latch` and `pins`. */
export function partsOfRegister(chip: Chip, register: Register): Map<string, Value> {
  const cell = registerCell(register);
  const parts = new Map<string, Value>();
  for (const [bit, name] of register.bits.entries()) if (name) parts.set(name, bitsValue(cell, bit));
  for (const { name, bit, width } of fieldsOf(register)) parts.set(name, bitsValue(cell, bit, width));
  const [, port] = /^P(\d)$/.exec(register.name) ?? [];
  if (port === undefined) return parts;
  const pins = portPins(chip).filter((pin) => pin >> 3 === Number(port));
  return parts
    .set('latch', { ...registerValue(register), latch: true })
    .set('pins', { ...registerValue(register), pins });
}

function computed(type: Type, value: (context: Context) => Omit<Value, 'type'>): Named {
  return { type, value: (context) => ({ type, ...value(context) }) };
}

const WORKING_REGISTERS = [0, 1, 2, 3, 4, 5, 6, 7].map((n): [string, Named] => [
  `R${n}`,
  computed(BYTE, ({ machine }) => ({ cells: [(machine.memory.cells[PSW] & BANK) + n] })),
]);

const CPU_NAMES = new Map<string, Named>([
  ...WORKING_REGISTERS,
  ['DPTR', computed(WORD, ({ machine: { cpu } }) => ({ cells: [cpu.dptrCell, cpu.dptrCell + 1] }))],
  [
    'PC',
    computed(WORD, (context) => ({
      number: BigInt(frameAddress(context)),
      set: (address) => [{ kind: 'jump', address: Number(address) }],
      readOnly: context.depth > 0 ? 'only the innermost frame can be moved' : undefined,
    })),
  ],
  ['$cycles', computed(LONG_LONG, ({ machine }) => ({ number: BigInt(machine.scheduler.cycles) }))],
  ['$time', computed(FLOAT, ({ machine }) => ({ number: machine.scheduler.nanos / 1e9 }))],
]);

const ALIASES = new Map([
  ['A', 'ACC'],
  ['C', 'CY'],
]);

/** A, C, R0-R7, DPTR and PC: in an instruction these never mean a label. */
export function isCpuName(name: string): boolean {
  return CPU_NAMES.has(name.toUpperCase()) || ALIASES.has(name.toUpperCase());
}

/** A register, bit or counter, in any letter case. A `$` before it sets it apart from the program's names. */
export function findChipValue(chip: Chip, name: string): Named | undefined {
  const bare = name.replace(/^\$/, '').toUpperCase();
  const wanted = CPU_NAMES.has(name.toLowerCase()) ? name.toLowerCase() : (ALIASES.get(bare) ?? bare);
  // These come first: an LPC900 also has a bit named PC, which is `IP1.PC` here.
  if (CPU_NAMES.has(wanted)) return CPU_NAMES.get(wanted);
  const register = findRegister(chip, wanted);
  if (register) return fixed(registerValue(register));
  const [, portName, pin] = /^(P\d)_([0-7])$/.exec(wanted) ?? [];
  const port = portName && findRegister(chip, portName);
  if (port) return fixed(bitsValue(registerCell(port), Number(pin)));
  const bit = findBit(chip, wanted);
  return bit && fixed(bitsValue(registerCell(bit.register), bit.bit));
}

export function chipNames({ registers }: Chip): string[] {
  const sfrNames = registers.flatMap(({ name, bits }) => [name, ...bits.filter((bit) => bit !== undefined)]);
  return [...ALIASES.keys(), ...CPU_NAMES.keys(), ...sfrNames];
}
