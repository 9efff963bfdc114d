/** The types and values of constants and of arithmetic, with an `int` of 16 bits. */
import { bytesOf, parseInteger } from '../../c-lexer';
import { FLOAT, INT, UNKNOWN, integer, type Type } from './types';

export interface Typed {
  readonly type: Type;
  readonly value?: number;
}

/** The value that a variable of this type has after it is given `value`. */
export function converted(value: number | undefined, type: Type): number | undefined {
  if (value === undefined || !Number.isFinite(value)) return undefined;
  if (type.kind !== 'integer')
    return type.kind === 'bit' ? Number(value !== 0) : type.kind === 'float' ? value : undefined;
  const whole = BigInt(Math.trunc(value));
  return Number(type.isSigned ? BigInt.asIntN(8 * type.size, whole) : BigInt.asUintN(8 * type.size, whole));
}

export function numberConstant(text: string): Typed {
  const literal = parseInteger(text);
  if (!literal) return { type: FLOAT, value: converted(Number(text.replace(/[fl]$/i, '')), FLOAT) };
  const { value, suffix } = literal;
  const isUnsigned = /u/i.test(suffix);
  const fitting = [INT, integer(2, false), integer(4, true), integer(4, false)].find(
    (type, index) =>
      converted(value, type) === value &&
      !(index < 2 && /l/i.test(suffix)) &&
      (index % 2 === 0 ? !isUnsigned : isUnsigned || index === 3 || text.startsWith('0')),
  );
  return fitting ? { type: fitting, value } : { type: UNKNOWN };
}

export function characterConstant(text: string): Typed {
  const bytes = bytesOf(text);
  const value = bytes.slice(-2).reduce((sum, byte) => 256 * sum + byte, 0);
  return { type: INT, value: converted(value, bytes.length > 1 ? INT : integer(1, true)) };
}

export function promoted(type: Type): Type {
  if (type.kind === 'integer') return type.size > 1 ? integer(type.size, type.isSigned) : INT;
  return type.kind === 'bit' ? INT : type;
}

/** The type in which two numbers are combined. */
export function commonType(leftType: Type, rightType: Type): Type {
  const [left, right] = [promoted(leftType), promoted(rightType)];
  if (left.kind === 'float' || right.kind === 'float') return FLOAT;
  if (left.kind !== 'integer' || right.kind !== 'integer') return UNKNOWN;
  return left.size === right.size ? (left.isSigned ? right : left) : left.size > right.size ? left : right;
}

export const COMPARISONS: Readonly<Record<string, (a: number, b: number) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '&&': (a, b) => a !== 0 && b !== 0,
  '||': (a, b) => a !== 0 || b !== 0,
};

const ARITHMETIC: Readonly<Record<string, (a: number, b: number, isWhole: boolean) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b, isWhole) => (isWhole ? Math.imul(a, b) : a * b),
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a * 2 ** b,
  '>>': (a, b) => Math.floor(a / 2 ** b),
};

export function combine(operator: string, left: Typed, right: Typed): Typed {
  const isShift = operator === '<<' || operator === '>>';
  const type = isShift ? promoted(left.type) : commonType(left.type, right.type);
  const [a, b] = [converted(left.value, type), converted(right.value, type)];
  const isKnown = a !== undefined && b !== undefined;
  if (operator in COMPARISONS) return { type: INT, value: isKnown ? Number(COMPARISONS[operator](a, b)) : undefined };
  return { type, value: isKnown ? converted(ARITHMETIC[operator](a, b, type.kind === 'integer'), type) : undefined };
}
