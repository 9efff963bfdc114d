/** The values of numbers and strings. */
import type { Dialect } from '../dialects';
import { Problem } from '../problems';
import { encodeText, type Encoding } from '../text';
import type { Token } from './lexer';

type Notation = readonly [digits: RegExp, radix: number];

/** A suffix wins over a prefix: `0b0h` is hex. */
const NOTATIONS: readonly Notation[] = [
  [/^(\d+)D?$/, 10],
  [/^(?:0X)?([\dA-F]+)H$/, 16],
  [/^0X([\dA-F]+)$/, 16],
  [/^([01]+)[BY]$/, 2],
  [/^0B([01]+)$/, 2],
  [/^([0-7]+)[OQ]$/, 8],
  [/^0H([\dA-F]+)$/, 16],
  [/^0[OQ]([0-7]+)$/, 8],
];
const ASXXXX_NOTATIONS: readonly Notation[] = [[/^0D(\d+)$/, 10], ...NOTATIONS];

export function numberValue(token: Token, dialect: Dialect): number {
  // Groups of digits may be set apart, by `$` in Keil and by `_` in CrossIDE.
  const text = token.key.replace(/[$_]/g, '');
  for (const [digits, radix] of dialect.asxxxx ? ASXXXX_NOTATIONS : NOTATIONS) {
    const match = digits.exec(text);
    if (!match) continue;
    const value = parseInt(match[1], radix);
    if (value > 0xffff_ffff) throw new Problem(token, `${token.text} does not fit in 32 bits.`);
    return value;
  }
  if (/^\d+B$/.test(text)) throw new Problem(token, `${token.text} is not binary: use only the digits 0 and 1.`);
  if (/^[\dA-F]+$/.test(text)) {
    const fixed = dialect.asxxxx ? `0x${token.text}` : `${token.text}h`;
    throw new Problem(token, `${token.text} is not a decimal number. For hex, write ${fixed}.`, fixed);
  }
  throw new Problem(token, `${token.text} is not a number. Numbers look like 25, 19h, 0x19 or 11001b.`);
}

const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

function escapedBytes(escape: string, encoding: Encoding): Iterable<number> {
  if (/^[0-7]/.test(escape)) return [parseInt(escape, 8) & 0xff];
  if (escape.length > 1) return [parseInt(escape.slice(1), 16)];
  if (escape in ESCAPES) return [ESCAPES[escape]];
  return encodeText(`'"\\`.includes(escape) ? escape : `\\${escape}`, encoding);
}

export function stringBytes({ text }: Token, dialect: Dialect, encoding: Encoding): number[] {
  const quote = text[0];
  const closed = text.endsWith(quote) && !(dialect.asxxxx && text === "''");
  const body = text.slice(1, closed ? -1 : undefined);
  if (!dialect.escapes) return [...encodeText(body.replaceAll(quote + quote, quote), encoding)];
  return body
    .split(/\\([0-7]{1,3}|x[\da-fA-F]{1,2}|.)/)
    .flatMap((part, index) => [...(index % 2 ? escapedBytes(part, encoding) : encodeText(part, encoding))]);
}
