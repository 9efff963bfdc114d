/** What Keil's object files and maps have in common, before their sources are found. */
import type { Label, Local, Range, Variable } from '../symbols';
import { BIT_TYPE, FLOAT_TYPE, UNSIGNED_CHAR, VOID_TYPE, integerType, type Location, type Type } from '../types';

export interface KeilLine {
  readonly line: number;
  readonly address: number;
  /** Where the format says it. */
  readonly file?: string;
}

export interface KeilFunction {
  name: string;
  /** The code records inside it, or its extent. */
  readonly ranges: Range[];
  readonly locals: Local[];
  readonly lines: KeilLine[];
  /** Where it is defined, if that is not in the module's source. */
  file?: string;
}

export class KeilModule {
  /** The names that its source may have, likeliest first. */
  sources: string[] = [];
  /** The files that were read to build it. */
  includes: string[] = [];
  readonly functions: KeilFunction[] = [];
  /** Those outside functions: one for each instruction of an assembly module. */
  readonly lines: KeilLine[] = [];
  readonly variables: Variable[] = [];
  readonly labels: Label[] = [];

  constructor(readonly name: string) {}
}

export type SymbolSpace = 'code' | 'xdata' | 'data' | 'idata' | 'pdata' | 'bit' | 'number';

export interface KeilSymbol {
  readonly name: string;
  readonly space: SymbolSpace | undefined;
  readonly address: number;
  readonly type: Type | undefined;
  readonly isPublic: boolean;
}

/** By their index in both object formats. */
export const BASIC_TYPES: Readonly<Record<number, Type | undefined>> = {
  1: BIT_TYPE,
  2: integerType(1, true),
  3: UNSIGNED_CHAR,
  4: integerType(2, true),
  5: integerType(2, false),
  6: integerType(4, true),
  7: integerType(4, false),
  11: VOID_TYPE,
  12: FLOAT_TYPE,
};

function locationOf({ space, address, type }: KeilSymbol, isLocal: boolean): Location {
  if (space === undefined) return { kind: 'unknown' };
  if (space === 'bit') return { kind: 'bit', address };
  if (space === 'number') return { kind: 'constant', value: address };
  const size = type?.size ?? 1;
  if (space === 'data' && isLocal && address + size <= 8) {
    const rising = Array.from({ length: size }, (_, index) => address + index);
    // Values are big-endian, but a generic pointer has its low byte in R1 and its space in R3.
    return { kind: 'registers', registers: size === 3 ? rising : rising.reverse() };
  }
  // An sfr16 is the one thing that Keil stores low byte first.
  if (space === 'data' && address >= 0x80 && size === 2) return { kind: 'sfrs', addresses: [address, address + 1] };
  return { kind: 'static', space: space === 'data' ? 'direct' : space, address };
}

/** Files a symbol with the function that is open, or else with the module. */
export function addSymbol(module: KeilModule, symbol: KeilSymbol, open?: KeilFunction): void {
  const { name, space, address, type, isPublic } = symbol;
  if (/^_?\?|^L\?\d|^_ICE_DUMMY_$/.test(name)) return;
  if (space === 'code' && (!type || type.kind === 'function')) {
    if (!open) module.labels.push({ name, address });
    return;
  }
  // LX51 leaves behind the register variables of the functions that it has removed.
  if (!open && !isPublic && type && space === 'data' && address < 8) return;
  const assumed = space === 'bit' ? BIT_TYPE : space === 'number' ? integerType(2, false) : UNSIGNED_CHAR;
  const isSfr = space === 'data' && address >= 0x80;
  const untyped = !type && assumed === UNSIGNED_CHAR && !isSfr;
  const variable = { name, type: type ?? assumed, untyped, location: locationOf(symbol, open !== undefined) };
  if (open) open.locals.push(variable);
  else module.variables.push({ ...variable, module: isPublic ? undefined : module.name });
}

/** The bit address of a bit that is given by its byte. */
export function bitAddress(byte: number, bit: number): number {
  return (byte < 0x80 ? 8 * (byte - 0x20) : byte) + bit;
}
