/** Sorts an instruction's operands into the kinds that the instruction table knows. */
import type { Operand } from '@probe51/emulator';
import { Problem } from '../problems';
import { spanOf, textOf, type Token } from '../source/lexer';
import { unexpected } from './expression';
import type { Module } from './module';
import { REGISTERS } from './registers';

/** An `address` is a bare expression: direct, bit or code, as the instruction has it. */
export type Shape = Exclude<Operand, 'direct' | 'bit' | 'rel' | 'addr11' | 'addr16' | '#data16'> | 'address';

export interface ParsedOperand {
  readonly shape: Shape;
  readonly tokens: readonly Token[];
  /** The part to evaluate; empty for a register. */
  readonly expression: readonly Token[];
  readonly register: number;
}

export function shapeOf(operand: Operand): Shape {
  switch (operand) {
    case 'direct':
    case 'bit':
    case 'rel':
    case 'addr11':
    case 'addr16':
      return 'address';
    case '#data16':
      return '#data';
    default:
      return operand;
  }
}

const INDIRECT = new Map<string, Shape>([
  ['R0', '@Ri'],
  ['R1', '@Ri'],
  ['DPTR', '@DPTR'],
  ['A+DPTR', '@A+DPTR'],
  ['DPTR+A', '@A+DPTR'],
  ['A+PC', '@A+PC'],
  ['PC+A', '@A+PC'],
]);

export function readOperand(module: Module, tokens: readonly Token[]): ParsedOperand {
  const [first] = tokens;
  if (first.key === '#' || first.key === '/' || first.key === '!') {
    if (tokens.length === 1) throw new Problem(first, `A value is missing after ${first.text}.`);
    return { shape: first.key === '#' ? '#data' : '/bit', tokens, expression: tokens.slice(1), register: 0 };
  }
  if (first.key === '@') {
    const pointer = tokens
      .slice(1)
      .map((token) => module.names.register(token) ?? token.key)
      .join('');
    const shape = INDIRECT.get(pointer);
    if (shape) return { shape, tokens, expression: [], register: Number(pointer === 'R1') };
    const choices = '@R0, @R1, @DPTR, @A+DPTR and @A+PC';
    throw new Problem(spanOf(tokens), `${textOf(tokens)} is not possible. The indirect forms are ${choices}.`);
  }
  const [, second] = tokens;
  if (second && REGISTERS.has(first.key) && !/^[-+*.[]$/.test(second.key)) {
    if (second.kind === 'sign' && !'#@/'.includes(second.key)) throw unexpected(tokens.slice(1));
    throw new Problem(first, `A comma is missing after ${first.text}.`, `${first.text},`);
  }
  const register = !second && module.names.register(first);
  if (!register) {
    // The ASxxxx assemblers mark a direct address with a star.
    const marked = module.dialect.asxxxx && first.key === '*' && tokens.length > 1;
    return { shape: 'address', tokens, expression: marked ? tokens.slice(1) : tokens, register: 0 };
  }
  if (register[0] === 'R') return { shape: 'Rn', tokens, expression: [], register: Number(register[1]) };
  return { shape: register, tokens, expression: [], register: 0 };
}
