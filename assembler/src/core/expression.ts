/** Evaluates expressions straight from their tokens. */
import { intelHex } from '@probe51/emulator';
import { LIMITS } from '../limits';
import { Problem, replacement } from '../problems';
import { spanOf, textOf, type Token } from '../source/lexer';
import { numberValue } from '../source/literals';
import { UNKNOWN, constant, type Value } from '../symbols';
import type { Module } from './module';

const SYNONYMS = new Map(
  Object.entries({
    ...{ AND: '&', OR: '|', XOR: '^', SHL: '<<', SHR: '>>', MOD: '%' },
    ...{ EQ: '==', '=': '==', NE: '!=', '<>': '!=', LT: '<', LE: '<=', GT: '>', GE: '>=' },
  }),
);

const BINARY: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => (Number.isSafeInteger(a * b) ? a * b : Math.imul(a, b)),
  '/': (a, b) => Math.trunc(a / b),
  '%': (a, b) => a % b,
  '<<': (a, b) => (b > 31 ? 0 : a << b),
  '>>': (a, b) => Math.floor(a / 2 ** Math.min(Math.max(b, 0), 63)),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&&': (a, b) => a !== 0 && b !== 0,
  '||': (a, b) => a !== 0 || b !== 0,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const SIGN_MATTERS = new Set(['/', '%', '>>', '==', '!=', '<', '<=', '>', '>=']);

const low = (value: number): number => value & 0xff;
const high = (value: number): number => (value >> 8) & 0xff;
const UNARY = new Map<string, (value: number) => number>(
  Object.entries({
    '+': (value: number) => value,
    '-': (value: number) => 0 - value,
    '~': (value: number) => ~value,
    '!': (value: number) => Number(value === 0),
    NOT: (value: number) => ~value,
    LOW: low,
    '<': low,
    HIGH: high,
    '>': high,
  }),
);

export const OPERATOR_WORDS = [...SYNONYMS.keys(), ...UNARY.keys()].filter((word) => /^\w/.test(word));

class Evaluator {
  private position = 0;
  private depth = 0;

  constructor(
    private readonly module: Module,
    private readonly tokens: readonly Token[],
    private readonly undefinedIsZero: boolean,
  ) {}

  all(): Value {
    const value = this.binary(1);
    const extra = this.tokens[this.position];
    if (!extra) return value;
    if (extra.key === ')') throw new Problem(extra, 'This ) has no ( before it.');
    throw unexpected(this.tokens.slice(this.position));
  }

  private binary(loosest: number): Value {
    let left = this.unary();
    for (;;) {
      const token = this.tokens[this.position];
      const operator = token && (SYNONYMS.get(token.key) ?? token.key);
      const rank = token && this.module.dialect.precedence.get(operator);
      if (!rank || rank < loosest) return left;
      this.position++;
      left = this.combine(token, operator, left, this.binary(rank + 1));
    }
  }

  private combine(token: Token, operator: string, left: Value, right: Value): Value {
    if (!left.known || !right.known) return UNKNOWN;
    const { negative, truth } = this.module.dialect;
    const view = ({ value }: Value): number => (value < 0 && SIGN_MATTERS.has(operator) ? negative(value) : value);
    if (view(right) === 0 && (operator === '/' || operator === '%')) {
      this.module.error(token, 'This divides by zero.');
      return UNKNOWN;
    }
    const result = BINARY[operator](view(left), view(right));
    const value = typeof result === 'boolean' ? Number(result) * truth : result || 0;
    const forward = left.forward || right.forward;
    // An address plus or minus a number is still an address.
    const address =
      right.space === 'number' && (operator === '+' || operator === '-')
        ? left
        : left.space === 'number' && operator === '+'
          ? right
          : undefined;
    return {
      value,
      space: address?.space ?? 'number',
      known: true,
      forward,
      segment: address?.segment,
      external: address?.external,
    };
  }

  private unary(): Value {
    const token = this.next();
    if (++this.depth > LIMITS.expressionDepth) {
      throw new Problem(token, `This expression nests deeper than the limit of ${LIMITS.expressionDepth}.`);
    }
    const operation = UNARY.get(token.key);
    let result: Value;
    // Programs do have labels named LOW and HIGH.
    if (operation && (token.kind !== 'name' || this.position < this.tokens.length)) {
      // In the ASxxxx notation `#>table+1` is the high byte of the sum.
      const operand = token.key === '<' || token.key === '>' ? this.binary(1) : this.unary();
      result = { value: operation(operand.value), space: 'number', known: operand.known, forward: operand.forward };
    } else {
      result = this.bitOf(token);
    }
    this.depth--;
    return result;
  }

  private bitOf(first: Token): Value {
    const start = this.position - 1;
    const selector = (): string | undefined => this.tokens[this.position]?.key;
    const selectsBit = (): boolean => selector() === '.' || selector() === '[';
    const byte = first.key === 'A' && selectsBit() ? constant(0xe0) : this.primary(first);
    if (!selectsBit()) return byte;
    const bracketed = this.next().key === '[';
    const bit = this.primary(this.next());
    if (bracketed && this.next().key !== ']') throw new Problem(this.tokens[start + 1], 'This [ is never closed.');
    return this.bitAddress(byte, bit, this.tokens.slice(start, this.position));
  }

  private bitAddress(byte: Value, bit: Value, tokens: Token[]): Value {
    if (!byte.known || !bit.known) return UNKNOWN;
    const inRam = byte.value >= 0x20 && byte.value < 0x30;
    let fault: string | undefined;
    if (bit.value < 0 || bit.value > 7) fault = `a byte has the bits 0 to 7, not ${bit.value}.`;
    else if (!inRam && (byte.value < 0x80 || byte.value > 0xff || byte.value % 8 !== 0)) {
      fault =
        `address ${intelHex(byte.value)} is not bit-addressable. Only RAM 20h to 2Fh and the SFRs whose address ` +
        'ends in 0 or 8 are; use ANL or ORL on the whole byte.';
    }
    if (fault) {
      this.module.error(spanOf(tokens), `${textOf(tokens)} is not a bit: ${fault}`);
      return UNKNOWN;
    }
    if (byte.value === 0xb0) this.module.pass.names.usePin(`P3.${bit.value}`);
    const value = (inRam ? (byte.value - 0x20) * 8 : byte.value) + bit.value;
    return { value, space: 'bit', known: true, forward: byte.forward || bit.forward };
  }

  private primary(token: Token): Value {
    const { module } = this;
    if (token.kind === 'number') return constant(numberValue(token, module.dialect));
    if (token.kind === 'name') {
      if (this.undefinedIsZero) {
        if (token.key === 'DEFINED') return this.definedTest();
        if (!module.names.isDefined(token)) return constant(0);
      }
      return module.names.value(token);
    }
    if (token.kind === 'string') {
      const bytes = module.bytesOf(token);
      if (bytes.length > 2) throw new Problem(token, `${token.text} is too long for a number. Store text with DB.`);
      return constant(bytes.reduce((value, byte) => value * 256 + byte, 0));
    }
    if (token.key === '$' || token.key === '*' || token.key === '.') {
      const digits = this.tokens[this.position];
      if (token.key === '$' && digits?.glued && /^[\dA-F]+$/.test(digits.key)) {
        const fixed = intelHex(parseInt(digits.key, 16));
        const message = `$${digits.text} is how Dunfield's and Motorola's assemblers write hex. Write ${fixed}.`;
        throw new Problem(spanOf([token, digits]), message, fixed);
      }
      return module.statementAddress;
    }
    if (token.key === '#' && module.dialect.asxxxx) return this.unary();
    if (token.key !== '(') throw unexpected([token]);
    const value = this.binary(1);
    if (this.position === this.tokens.length) throw new Problem(token, 'This ( is never closed.');
    if (this.next().key !== ')') throw unexpected(this.tokens.slice(this.position - 1));
    return value;
  }

  private definedTest(): Value {
    let name = this.next();
    if (name.key === '(') {
      name = this.next();
      this.next();
    }
    return constant(Number(this.module.names.isDefined(name)));
  }

  private next(): Token {
    const token = this.tokens[this.position++];
    if (token) return token;
    const last = this.tokens[this.tokens.length - 1];
    throw new Problem(last, `A value is missing after ${last.text}.`);
  }
}

const LOOKALIKES: Readonly<Record<string, string>> = {
  ...{ '，': ',', '；': ';', '：': ':', '（': '(', '）': ')', '＃': '#', '–': '-', '−': '-' },
  ...{ '‘': "'", '’': "'", '“': '"', '”': '"' },
};

/** For tokens that cannot stand where they do. */
export function unexpected(tokens: readonly Token[]): Problem {
  const [token] = tokens;
  if (token.kind === 'open-string') return new Problem(token, `This text has no closing ${token.text[0]}.`);
  if (token.kind === 'sign' && token.text in LOOKALIKES) {
    const plain = LOOKALIKES[token.text];
    return new Problem(token, `${token.text} only looks like ${plain}. Type the plain character.`, plain);
  }
  if (token.key === '#') return new Problem(token, 'A # does not belong here.', replacement(token, '', 'Remove the #'));
  return new Problem(
    spanOf(tokens),
    `Unexpected ${token.text}. Is a comma, an operator or the ; of a comment missing?`,
  );
}

/** `tokens` must not be empty. The preprocessor's conditions take an undefined name as 0. */
export function evaluate(module: Module, tokens: readonly Token[], undefinedIsZero = false): Value {
  return new Evaluator(module, tokens, undefinedIsZero).all();
}
