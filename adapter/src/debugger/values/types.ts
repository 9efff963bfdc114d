/** The types that expressions make, beside those of the program, and C's rules for mixing them. */
import type { Type } from '../../firmware';

export type TypeOf<Kind extends Type['kind']> = Extract<Type, { kind: Kind }>;
export type PointerSpace = TypeOf<'pointer'>['space'];

const INTEGER_NAMES: Record<number, string> = { 1: 'char', 2: 'int', 4: 'long', 8: 'long long' };

export function integerType(size: number, signed: boolean): TypeOf<'integer'> {
  return { kind: 'integer', size, signed };
}

export const BYTE = integerType(1, false);
export const WORD = integerType(2, false);
export const INT = integerType(2, true);
export const LONG_LONG = integerType(8, true);
export const FLOAT: Type = { kind: 'float', size: 4 };
export const BIT: Type = { kind: 'bit', size: 1 };
export const VOID: Type = { kind: 'void', size: 0 };

export function pointerTo(target: Type, space: PointerSpace): TypeOf<'pointer'> {
  const size = space === 'generic' ? 3 : space === 'code' || space === 'xdata' || space === 'eeprom' ? 2 : 1;
  return { kind: 'pointer', size, space, target };
}

export function isScalar({ kind }: Type): boolean {
  return kind === 'integer' || kind === 'float' || kind === 'bit' || kind === 'pointer';
}

export function typeName(type: Type): string {
  switch (type.kind) {
    case 'integer':
      if (type.enumeration) return type.enumeration.tag;
      return (type.signed ? (type.size === 1 ? 'signed ' : '') : 'unsigned ') + (INTEGER_NAMES[type.size] ?? 'int');
    case 'array':
      return typeName(type.element).replace(/(\[.*)?$/, `[${type.length}]$1`);
    case 'pointer':
      return `${typeName(type.target)} ${type.space === 'generic' ? '' : `${type.space.replace('direct', 'data')} `}*`;
    case 'struct':
      return `${type.union ? 'union' : 'struct'} ${type.name}`.trim();
    default:
      return type.kind;
  }
}

/** The value as a variable of this type would hold it. */
export function wrap(value: bigint, { size, signed }: TypeOf<'integer'>): bigint {
  return signed ? BigInt.asIntN(8 * size, value) : BigInt.asUintN(8 * size, value);
}

/** C's integer promotion, where an int has 16 bits. */
export function promote(type: Type): TypeOf<'integer'> {
  return type.kind === 'integer' && type.size >= 2 ? integerType(type.size, type.signed) : INT;
}

/** C's usual arithmetic conversions. */
export function commonType(left: Type, right: Type): Type {
  if (left.kind === 'float' || right.kind === 'float') return FLOAT;
  const [a, b] = [promote(left), promote(right)];
  return a.size > b.size || (a.size === b.size && !a.signed) ? a : b;
}
