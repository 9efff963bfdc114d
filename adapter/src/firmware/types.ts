/** The type of a variable, and where it is kept. */
import type { Space } from '@probe51/emulator';

export interface Member {
  readonly name: string;
  readonly offset: number;
  readonly type: Type;
  /** For a bit-field: its place in the `type.size` bytes at `offset`, counted from the least significant bit. */
  readonly bits?: { readonly bit: number; readonly width: number };
  /** For a bit-field: the tool does not say whether it is signed, and it is read as if not. */
  readonly isDoubtful?: boolean;
}

export interface Enumeration {
  /** Such as `enum state`. */
  readonly tag: string;
  readonly values: readonly { readonly name: string; readonly value: number }[];
}

/** A struct's members may point back at it, so types can be cyclic. */
export type Type =
  | { readonly kind: 'integer'; readonly size: number; readonly signed: boolean; readonly enumeration?: Enumeration }
  | { readonly kind: 'float' | 'bit' | 'void' | 'function'; readonly size: number }
  | {
      readonly kind: 'pointer';
      readonly size: number;
      readonly space: Space | 'pdata' | 'generic';
      readonly target: Type;
    }
  | { readonly kind: 'array'; readonly size: number; readonly length: number; readonly element: Type }
  | {
      readonly kind: 'struct';
      readonly size: number;
      readonly name: string;
      readonly union: boolean;
      readonly members: readonly Member[];
    };

export type PointerSpace = Extract<Type, { kind: 'pointer' }>['space'];

export function integerType(size: number, signed: boolean): Type {
  return { kind: 'integer', size, signed };
}

/** A generic pointer has a third byte, which names the space. */
export function pointerTo(target: Type, space: PointerSpace): Type {
  const size = space === 'generic' ? 3 : space === 'code' || space === 'xdata' ? 2 : 1;
  return { kind: 'pointer', space, size, target };
}

export const UNSIGNED_CHAR: Type = integerType(1, false);
export const BIT_TYPE: Type = { kind: 'bit', size: 1 };
export const FLOAT_TYPE: Type = { kind: 'float', size: 4 };
export const VOID_TYPE: Type = { kind: 'void', size: 0 };
export const FUNCTION_TYPE: Type = { kind: 'function', size: 0 };

export function arrayOf(element: Type, length: number): Type {
  return { kind: 'array', size: element.size * length, length, element };
}

/** As the tool wrote it down. Registers, and RAM shared between functions, hold a local for part of its life only. */
export type Location =
  | { readonly kind: 'static'; readonly space: Space | 'pdata'; readonly address: number }
  /** A bit address. */
  | { readonly kind: 'bit'; readonly address: number }
  /** Numbers of R0-R7, least significant byte first. */
  | { readonly kind: 'registers'; readonly registers: readonly number[] }
  /** SFRs that are not next to each other, least significant byte first. */
  | { readonly kind: 'sfrs'; readonly addresses: readonly number[] }
  /** On the internal stack, from SDCC's frame pointer `_bp`. */
  | { readonly kind: 'stack'; readonly offset: number }
  | { readonly kind: 'constant'; readonly value: number }
  | { readonly kind: 'unknown' };
