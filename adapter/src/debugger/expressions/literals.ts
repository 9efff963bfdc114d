/** Numbers and type names, as C writes them. */
import { InputError } from '@probe51/emulator';
import type { Program, Type } from '../../firmware';
import { parseInteger } from '../../runtime/addresses';
import { ESCAPES } from '../values/numbers';
import { BIT, BYTE, FLOAT, INT, VOID, integerType, pointerTo, wrap, type PointerSpace } from '../values/types';
import type { Value } from '../values/value';

function characterCode(body: string): number {
  if (!body.startsWith('\\')) return body.codePointAt(0)!;
  if (/^\\x/i.test(body)) return parseInt(body.slice(2), 16);
  return /^\\[0-7]/.test(body) ? parseInt(body.slice(1), 8) : (ESCAPES[body[1]] ?? body.charCodeAt(1));
}

/** A whole number gets the first type that holds it; only one in hex or binary may become unsigned by itself. */
export function numberValue(text: string): Value {
  if (text.startsWith("'")) return { type: INT, number: BigInt(characterCode(text.slice(1, -1))) };
  if (/^(\d*\.\d*(e[+-]?\d+)?|\d+e[+-]?\d+)f?$/i.test(text)) return { type: FLOAT, number: parseFloat(text) };
  const [, digits, suffix] = /^(.*?)([ul]*)$/i.exec(text)!;
  const parsed = parseInteger(digits);
  if (parsed === undefined || !Number.isSafeInteger(parsed))
    throw new InputError(`${text} is not a number. Write it like 255, 0xFF or 0FFh.`);
  const signs = /u/i.test(suffix) ? [false] : /^\d+$/.test(digits) ? [true] : [true, false];
  const types = [2, 4, 8]
    .slice(Math.min(2, suffix.replace(/u/gi, '').length))
    .flatMap((size) => signs.map((signed) => integerType(size, signed)));
  const number = BigInt(parsed);
  return { type: types.find((type) => wrap(number, type) === number)!, number };
}

/** Such as `struct node`. Variables come before enumerators, which are wider than their enum may be. */
function findTagged(program: Program, keyword: string, name: string): Type {
  const all = [...program.functions.flatMap(({ locals }) => locals), ...program.variables];
  for (let { type } of all) {
    while (type.kind === 'pointer' || type.kind === 'array')
      type = type.kind === 'pointer' ? type.target : type.element;
    if (type.kind === 'integer' && type.enumeration?.tag === `${keyword} ${name}`) return type;
    if (type.kind === 'struct' && keyword !== 'enum' && type.name === name) return type;
  }
  throw new InputError(`The program has no variable of ${keyword} ${name}.`);
}

function baseType(program: Program, words: readonly string[]): Type {
  const has = (...wanted: string[]): boolean => wanted.some((word) => words.includes(word));
  const tag = words.findIndex((word) => /^(struct|union|enum)$/.test(word));
  if (tag >= 0) return findTagged(program, words[tag], words[tag + 1]);
  const [, unsigned, bits] = words.map((word) => /^(u?)int(\d+)_t$/.exec(word)).find(Boolean) ?? [];
  if (bits) return integerType(Number(bits) / 8, !unsigned);
  if (has('float', 'double')) return FLOAT;
  if (has('bit', '__bit', 'bool', '_Bool')) return BIT;
  if (has('void')) return VOID;
  // Plain char is signed for Keil, and unsigned for SDCC.
  if (has('char'))
    return has('signed') || (program.language === 'keil' && !has('unsigned')) ? integerType(1, true) : BYTE;
  return integerType(Math.min(8, 2 << words.filter((word) => word === 'long').length), !has('unsigned'));
}

function spaceIn(words: readonly string[]): PointerSpace {
  const space = words.map((word) => /^(?:__)?([ixp]?data|code)$/.exec(word)?.[1]).find(Boolean) ?? 'generic';
  return space === 'data' ? 'idata' : (space as PointerSpace);
}

/** Such as `unsigned int` or `char __xdata *`. */
export function namedType(program: Program, name: string): Type {
  const levels = name.split('*').map((level) => level.trim().split(/\s+/));
  return levels
    .slice(0, -1)
    .reduce((type: Type, words) => pointerTo(type, spaceIn(words)), baseType(program, levels[0]));
}
