/** Cuts C into tokens, in Keil's dialect or SDCC's, and tells what its literals mean. */

export interface Lexeme {
  readonly kind: 'name' | 'number' | 'string' | 'character' | 'punctuation';
  readonly text: string;
}

const TOKEN =
  /([A-Za-z_$][\w$]*)|(\.?\d(?:[eE][+-]|[\w.])*)|("(?:[^"\\]|\\[^])*"?)|('(?:[^'\\]|\\[^])*'?)|\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=|[^ \t\r\f\v]/g;
const ESCAPES: Readonly<Record<string, number>> = { a: 7, b: 8, f: 12, n: 10, r: 13, t: 9, v: 11 };

function kindOf(match: RegExpMatchArray): Lexeme['kind'] {
  return match[1] ? 'name' : match[2] ? 'number' : match[3] ? 'string' : match[4] ? 'character' : 'punctuation';
}

/** `row` has no comments. A quote that is not closed lasts to its end. */
export function lexemesIn(row: string): Lexeme[] {
  return Array.from(row.matchAll(TOKEN), (match) => ({ kind: kindOf(match), text: match[0] }));
}

/** The bytes between the quotes of a string or a character constant. */
export function bytesOf(literal: string): number[] {
  return [...literal.slice(1, -1).matchAll(/\\x([0-9a-f]{1,2})|\\([0-7]{1,3})|\\([^])|[^]/gi)].map(
    ([whole, hex, octal, letter]) => {
      if (hex ?? octal) return parseInt(hex ?? octal, hex ? 16 : 8) & 0xff;
      return letter ? (ESCAPES[letter] ?? letter.charCodeAt(0)) : whole.charCodeAt(0);
    },
  );
}

/** Undefined for anything but an integer constant. */
export function parseInteger(literal: string): { value: number; suffix: string } | undefined {
  const [, digits, suffix] = /^(0x[0-9a-f]+|0b[01]+|\d+)([ul]{0,3})$/i.exec(literal) ?? [];
  if (digits === undefined) return undefined;
  return { value: /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits), suffix };
}
