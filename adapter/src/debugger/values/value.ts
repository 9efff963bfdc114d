/** A typed value, in the chip or computed, and how it is read and written. */
import { InputError, addressOf, type Input, type Machine } from '@probe51/emulator';
import type { Program, Type } from '../../firmware';
import type { Address } from '../../runtime/addresses';
import { requireCells, writeCells } from './memory';
import { isScalar, typeName, wrap, type TypeOf } from './types';

export interface Subject {
  readonly machine: Machine;
  readonly program: Program;
}

export interface Context extends Subject {
  /** The stack frame: 0 is the innermost, and n the caller or interrupted code of frame n - 1. */
  readonly depth: number;
}

/** Floats are numbers. All else is a bigint: integers, bits, and pointers as they are stored. */
export type Scalar = bigint | number;

export interface Value {
  readonly type: Type;
  /** Where it starts, if it lies in one piece and in the compiler's byte order. */
  readonly address?: Address;
  /** Otherwise its cells, least significant first. */
  readonly cells?: readonly number[];
  /** The part of those bytes that a bit or bit-field takes. */
  readonly bits?: { readonly bit: number; readonly width: number };
  /** For a port: read the latch, not the pins. */
  readonly latch?: boolean;
  /** For a port or one of its bits: setting it drives these pins from outside, and leaves the latch. */
  readonly pins?: readonly number[];
  /** A value that has no place in memory. */
  readonly number?: Scalar;
  /** For such a value that can be set all the same. */
  readonly set?: (number: bigint) => Input[];
  /** Why there is no value. */
  readonly unavailable?: string;
  /** The debug information cannot prove that it is right. */
  readonly stale?: boolean;
  /** For a bit-field that is read as unsigned, but may not be. */
  readonly isSignUnknown?: boolean;
  /** It is the first byte of a variable whose type is not known, and so `stale` too. */
  readonly untyped?: boolean;
  /** Why it cannot be changed. */
  readonly readOnly?: string;
}

export function isBigEndian(program: Program): boolean {
  return program.byteOrder === 'big';
}

export function requireAvailable({ unavailable }: Value): void {
  if (unavailable !== undefined) throw new InputError(`The value is unavailable: ${unavailable}.`);
}

/** The cells of a value; those of a scalar with the least significant first. */
export function cellsOf({ machine, program }: Subject, value: Value): readonly number[] {
  const { type, address, cells } = value;
  requireAvailable(value);
  if (cells) return cells;
  if (!address) throw new InputError('The value has no place in memory.');
  const found = requireCells(machine.chip, address, type.size);
  return isScalar(type) && isBigEndian(program) ? found.reverse() : found;
}

const floatBytes = new DataView(new ArrayBuffer(4));

/** The number that these bytes, from the cells of `value`, stand for. */
export function decodeScalar({ type, bits }: Value, bytes: readonly number[]): Scalar {
  const stored = bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
  if (type.kind === 'float') {
    floatBytes.setUint32(0, Number(stored));
    return floatBytes.getFloat32(0);
  }
  const signed = type.kind === 'integer' && type.signed;
  const [part, width] = bits ? [stored >> BigInt(bits.bit), bits.width] : [stored, 8 * bytes.length];
  return signed ? BigInt.asIntN(width, part) : BigInt.asUintN(width, part);
}

export function read(subject: Subject, value: Value): Scalar {
  if (value.number !== undefined) return value.number;
  if (!isScalar(value.type)) throw new InputError(`A value of type ${typeName(value.type)} is not a number.`);
  const { bus } = subject.machine;
  return decodeScalar(
    value,
    cellsOf(subject, value).map((cell) => bus.peek(cell, value.latch)),
  );
}

export function toInteger(number: Scalar): bigint {
  if (typeof number === 'bigint') return number;
  if (!Number.isFinite(number)) throw new InputError(`${number} is not a whole number.`);
  return BigInt(Math.trunc(number));
}

/** C's conversion of a number to an arithmetic type. */
export function convert(number: Scalar, type: Type): Scalar {
  if (type.kind === 'float') return Math.fround(Number(number));
  if (type.kind === 'bit') return Number(number) === 0 ? 0n : 1n;
  return type.kind === 'integer' ? wrap(toInteger(number), type) : BigInt.asUintN(8 * type.size, toInteger(number));
}

function encodeScalar(type: Type, number: Scalar): bigint {
  if (type.kind !== 'float') return toInteger(convert(number, type));
  floatBytes.setFloat32(0, Number(number));
  return BigInt(floatBytes.getUint32(0));
}

/** The inputs that store a number. Other bits of the same bytes stay as they are, a port's other latches too. */
export function inputsToStore(subject: Subject, value: Value, number: Scalar): Input[] {
  const { type, bits, set, readOnly } = value;
  if (readOnly !== undefined) throw new InputError(`The value cannot be changed: ${readOnly}.`);
  if (!isScalar(type)) throw new InputError(`A whole ${typeName(type)} cannot be set; set its parts.`);
  let stored = encodeScalar(type, number);
  if (set) return set(stored);
  if (value.pins) {
    const levels = Number(stored) << (bits?.bit ?? 0);
    return value.pins.map((pin) => ({ kind: 'pin', pin, level: (levels >> (pin & 7)) & 1 ? 1 : 0 }));
  }
  const cells = cellsOf(subject, value);
  if (bits?.width === 1) {
    return [{ kind: 'write-bit', cell: cells[bits.bit >> 3], bit: bits.bit & 7, on: (stored & 1n) === 1n }];
  }
  if (bits) {
    const old = cells.reduceRight((sum, cell) => (sum << 8n) | BigInt(subject.machine.bus.peek(cell, true)), 0n);
    const mask = ((1n << BigInt(bits.width)) - 1n) << BigInt(bits.bit);
    stored = (old & ~mask) | ((stored << BigInt(bits.bit)) & mask);
  }
  return writeCells(
    cells,
    cells.map((_, index) => Number(BigInt.asUintN(8, stored >> BigInt(8 * index)))),
  );
}

/** Where a value starts, for a memory view or `&`. */
export function startOf({ address, cells }: Value): Address | undefined {
  return address ?? (cells?.every((cell, index) => cell === cells[0] + index) ? addressOf(cells[0]) : undefined);
}

/** The part of an array or struct that starts `offset` bytes into it. */
export function partOf(whole: Value, type: Type, offset: number): Value {
  const { address, unavailable, stale, readOnly } = whole;
  if (!address) return { type, unavailable: unavailable ?? 'its place is not known' };
  return { type, address: { space: address.space, address: address.address + offset }, stale, readOnly };
}

export function memberOf(whole: Value, member: TypeOf<'struct'>['members'][number]): Value {
  return { ...partOf(whole, member.type, member.offset), bits: member.bits, isSignUnknown: member.isDoubtful };
}
