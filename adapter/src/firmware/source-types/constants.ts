/** The constant expressions that give enumerators their values. */
import { bytesOf, parseInteger } from '../c-lexer';
import { isName } from './declarations';

type Operator = (a: number, b: number) => number;

/** From the weakest to the strongest. */
const LEVELS: readonly Readonly<Record<string, Operator>>[] = [
  { '|': (a, b) => a | b },
  { '^': (a, b) => a ^ b },
  { '&': (a, b) => a & b },
  { '<<': (a, b) => a * 2 ** b, '>>': (a, b) => Math.floor(a / 2 ** b) },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => Math.trunc(a / b), '%': (a, b) => a % b },
];
const MOST_TOKENS = 500;

function literal(token: string): number {
  if (!token.startsWith("'")) return parseInteger(token)?.value ?? NaN;
  const bytes = bytesOf(token);
  // Beyond ASCII the value depends on the file's code page, and on whether a char is signed.
  return bytes.length === 1 && bytes[0] < 0x80 ? bytes[0] : NaN;
}

/** NaN for what is not understood. `macro` gives the tokens that a name stands for, and `enumerator` its value. */
export function evaluateConstant(
  expression: readonly string[],
  macro: (name: string) => readonly string[] | undefined,
  enumerator: (name: string) => number,
): number {
  const tokens = [...expression];
  for (let at = 0, turns = 0; at < tokens.length; turns++) {
    if (turns + tokens.length > MOST_TOKENS) return NaN;
    const body = macro(tokens[at]);
    if (body) tokens.splice(at, 1, ...body);
    else at++;
  }
  const operand = (): number => {
    const token = tokens.shift() ?? '';
    if (token === '-' || token === '+' || token === '~')
      return token === '+' ? operand() : -operand() - Number(token === '~');
    if (token !== '(') return isName(token) ? enumerator(token) : literal(token);
    const inner = level(0);
    return tokens.shift() === ')' ? inner : NaN;
  };
  const level = (index: number): number => {
    if (index === LEVELS.length) return operand();
    let value = level(index + 1);
    while (Object.hasOwn(LEVELS[index], tokens[0] ?? '')) {
      const operator = LEVELS[index][tokens.shift()!];
      const other = level(index + 1);
      value = Number.isNaN(value + other) ? NaN : operator(value, other);
    }
    return value;
  };
  const value = level(0);
  return tokens.length === 0 && Math.abs(value) < 2 ** 32 ? value : NaN;
}
