/** C's operators, with the 16-bit int of the 8051's compilers. */
import { InputError } from '@probe51/emulator';
import { pointerFor, requireTarget } from '../values/pointers';
import { INT, commonType, pointerTo, promote, wrap } from '../values/types';
import { convert, read, toInteger, type Scalar, type Subject, type Value } from '../values/value';

type Operation<Operand> = (a: Operand, b: Operand) => Operand;

const COMPARISONS: Readonly<Record<string, (a: Scalar, b: Scalar) => boolean>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const ON_FLOATS: Readonly<Record<string, Operation<number>>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
};
const ON_INTEGERS: Readonly<Record<string, Operation<bigint>>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
};

export function truth(holds: boolean): Value {
  return { type: INT, number: holds ? 1n : 0n };
}

/** An array stands for a pointer to its first element. */
export function decayed(subject: Subject, value: Value): Value {
  const { type, address } = value;
  if (type.kind !== 'array' || !address) return value;
  const pointer = pointerTo(type.element, address.space);
  return { type: pointer, number: pointerFor(subject, pointer, address) };
}

export function isTrue(subject: Subject, value: Value): boolean {
  return Number(read(subject, decayed(subject, value))) !== 0;
}

/** A pointer counts as its address, without the byte that names its space. */
export function numberOf(subject: Subject, value: Value): Scalar {
  const number = read(subject, value);
  return value.type.kind === 'pointer' ? (number as bigint) & 0xffffn : number;
}

function onPointer(subject: Subject, operator: string, left: Value, right: Value): Value {
  if (left.type.kind !== 'pointer')
    return operator === '+' ? onPointer(subject, operator, right, left) : refuse(operator, 'a pointer');
  const size = BigInt(left.type.target.size || 1);
  if (operator === '-' && right.type.kind === 'pointer') {
    return {
      type: INT,
      number: wrap((toInteger(numberOf(subject, left)) - toInteger(numberOf(subject, right))) / size, INT),
    };
  }
  if ((operator !== '+' && operator !== '-') || right.type.kind === 'pointer') return refuse(operator, 'a pointer');
  const target = requireTarget(subject, left.type, read(subject, left) as bigint);
  const address = Number(
    BigInt.asUintN(16, ON_INTEGERS[operator](BigInt(target.address), size * toInteger(read(subject, right)))),
  );
  return { type: left.type, number: pointerFor(subject, left.type, { ...target, address }) };
}

function refuse(operator: string, what: string): never {
  throw new InputError(`${operator} cannot be applied to ${what}.`);
}

export function binary(subject: Subject, operator: string, first: Value, second: Value): Value {
  const [left, right] = [decayed(subject, first), decayed(subject, second)];
  const hasPointer = left.type.kind === 'pointer' || right.type.kind === 'pointer';
  const isShift = operator === '<<' || operator === '>>';
  const type = isShift && left.type.kind !== 'float' ? promote(left.type) : commonType(left.type, right.type);
  // Floats are not rounded to single precision here, so that $time keeps its digits.
  const operand = (value: Value): Scalar =>
    type.kind === 'float' ? Number(numberOf(subject, value)) : convert(numberOf(subject, value), type);
  if (operator in COMPARISONS) {
    const isSingle =
      type.kind === 'float' && [left, right].some((side) => side.type.kind === 'float' && side.number === undefined);
    const [a, b] = [left, right].map((side) => (isSingle ? Math.fround(Number(operand(side))) : operand(side)));
    return truth(COMPARISONS[operator](a, b));
  }
  if (hasPointer) return onPointer(subject, operator, left, right);
  const [a, b] = [operand(left), operand(right)];
  if (type.kind !== 'integer')
    return { type, number: ON_FLOATS[operator]?.(a as number, b as number) ?? refuse(operator, 'a float') };
  if (b === 0n && (operator === '/' || operator === '%')) throw new InputError('The expression divides by zero.');
  if (isShift && (b < 0n || b > 64n)) throw new InputError('A shift must be by 0 to 64 bits.');
  return { type, number: wrap(ON_INTEGERS[operator](a as bigint, b as bigint), type) };
}

export function unary(subject: Subject, operator: string, value: Value): Value {
  if (operator === '!') return truth(!isTrue(subject, value));
  const number = read(subject, value);
  if (typeof number === 'number')
    return operator === '~'
      ? refuse('~', 'a float')
      : { type: value.type, number: operator === '-' ? -number : number };
  const type = promote(value.type);
  return { type, number: wrap(operator === '-' ? -number : operator === '~' ? ~number : number, type) };
}
