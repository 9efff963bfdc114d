/** Types as SDCC prints them in i-code, such as `const-unsigned-char code* fixed`. They read from the inside out. */
import { BIT_TYPE, FLOAT_TYPE, FUNCTION_TYPE, UNSIGNED_CHAR, VOID_TYPE, arrayOf, type Type } from '../../types';

type Pointer = Extract<Type, { kind: 'pointer' }>;
export type FindStruct = (name: string) => Type;

const POINTERS = new Map<string, [Pointer['space'], number]>([
  ['generic*', ['generic', 3]],
  ['code*', ['code', 2]],
  ['xdata*', ['xdata', 2]],
  ['near*', ['idata', 1]],
  ['idata*', ['idata', 1]],
  ['pdata*', ['pdata', 1]],
]);
const SIMPLE_TYPES = new Map([
  ['float', FLOAT_TYPE],
  ['void', VOID_TYPE],
  ['bit', BIT_TYPE],
  ['_Bool', UNSIGNED_CHAR],
]);
const INTEGER_SIZES = new Map(Object.entries({ char: 1, int: 2, 'short-int': 2, 'long-int': 4, 'longlong-int': 8 }));

export interface PrintedType {
  readonly type: Type | undefined;
  readonly isBoolean: boolean;
  readonly isVolatile: boolean;
}

function withoutParameters(text: string): string {
  const shorter = text.replace(/\([^()]*\)/g, '');
  return shorter === text ? text : withoutParameters(shorter);
}

export function parseType(text: string, findStruct: FindStruct): PrintedType {
  const [first, ...words] = withoutParameters(text).trim().split(/\s+/);
  const base = first.replace(/\b(const|volatile|unsigned|signed)-/g, '');
  const size = INTEGER_SIZES.get(base);
  let type: Type | undefined = size
    ? { kind: 'integer', size, signed: !first.includes('unsigned') }
    : SIMPLE_TYPES.get(base);
  if (base === 'struct') type = findStruct(words.shift() ?? '');
  let [isBoolean, isVolatile] = [base === 'bit' || base === '_Bool', first.includes('volatile')];
  for (const word of words) {
    if (word === 'volatile') isVolatile = true;
    else if (word === 'function') type = FUNCTION_TYPE;
    else if (word.startsWith('[')) type = type && arrayOf(type, parseInt(word.slice(1)) || 0);
    else if (word.endsWith('*')) {
      const pointer = POINTERS.get(word);
      type = pointer && { kind: 'pointer', space: pointer[0], size: pointer[1], target: type ?? VOID_TYPE };
      isBoolean = isVolatile = false;
    }
  }
  return { type, isBoolean, isVolatile };
}
