/** Types as SDCC prints them in i-code, such as `const-unsigned-char code* fixed`. They read from the inside out. */
import {
  BIT_TYPE,
  FLOAT_TYPE,
  FUNCTION_TYPE,
  UNSIGNED_CHAR,
  VOID_TYPE,
  arrayOf,
  pointerTo,
  type PointerSpace,
  type Type,
} from '../../types';

export type FindStruct = (name: string) => Type;

const POINTERS = new Map<string, PointerSpace>([
  ['generic*', 'generic'],
  ['code*', 'code'],
  ['xdata*', 'xdata'],
  ['near*', 'idata'],
  ['idata*', 'idata'],
  ['pdata*', 'pdata'],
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
      const space = POINTERS.get(word);
      type = space && pointerTo(type ?? VOID_TYPE, space);
      isBoolean = isVolatile = false;
    }
  }
  return { type, isBoolean, isVolatile };
}
