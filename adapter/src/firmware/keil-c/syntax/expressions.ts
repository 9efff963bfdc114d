/** Reads expressions, and gives each its type. */
import { bytesOf } from '../../c-lexer';
import {
  COMPARISONS,
  characterConstant,
  combine,
  commonType,
  converted,
  numberConstant,
  promoted,
  type Typed,
} from './constants';
import type { Parser } from './parser';
import { isSpecifierWord, readSpecifiers, startsDeclaration } from './specifiers';
import { errorAt, type Token } from './tokens';
import type { Expression } from './tree';
import { BIT, INT, UNKNOWN, integer, qualified, sizeOf, targetOf, type Type } from './types';

const PRECEDENCE = new Map(
  ['||', '&&', '|', '^', '&', '== !=', '< <= > >=', '<< >>', '+ -', '* / %'].flatMap((operators, index) =>
    operators.split(' ').map((operator): [string, number] => [operator, index + 1]),
  ),
);
const ASSIGNMENT = /^([-+*/%&|^]|<<|>>)?=$/;
const PREFIX = /^([-+*&~!]|\+\+|--)$/;
const STATEMENT_WORD = /^(if|else|while|do|for|switch|case|default|return|break|continue|goto)$/;

function make(
  parser: Parser,
  kind: Expression['kind'],
  first: Token,
  token: Token,
  operands: readonly Expression[],
  { type, value }: Typed,
): Expression {
  const { owner, previous: last } = parser;
  const expression: Expression = { kind, first, last, token, operands, type, value, owner, declarator: undefined };
  parser.unit.expressions.push(expression);
  owner?.expressions.push(expression);
  return expression;
}

function readLiteral(parser: Parser): Expression {
  const first = parser.current;
  let length = 1;
  do {
    const token = parser.take();
    if (token.kind === 'number') return make(parser, 'constant', token, token, [], numberConstant(token.text));
    if (token.text.length < 2 || token.text.at(-1) !== token.text[0])
      throw errorAt(token, 'the closing quotation mark is missing.');
    if (token.kind === 'character') return make(parser, 'constant', token, token, [], characterConstant(token.text));
    length += bytesOf(token.text).length;
  } while (parser.current.kind === 'string');
  const element = qualified(integer(1, true), { space: 'code' });
  return make(parser, 'string', first, first, [], { type: { kind: 'array', element, length } });
}

function readPrimary(parser: Parser): Expression {
  const first = parser.current;
  if (first.kind === 'number' || first.kind === 'string' || first.kind === 'character') return readLiteral(parser);
  if (parser.accept('(')) {
    const inner = readExpression(parser);
    return Object.assign(inner, { first, last: parser.expect(')') });
  }
  if (first.kind !== 'name' || isSpecifierWord(first) || STATEMENT_WORD.test(first.text)) parser.fail('a value');
  const declarator = parser.find(parser.take().text);
  const name = make(parser, 'name', first, first, [], declarator ?? { type: UNKNOWN });
  name.declarator = declarator;
  return name;
}

function memberType(record: Type | undefined, name: string): Type {
  if (record?.kind !== 'record') return UNKNOWN;
  const type = record.layout.members?.find((member) => member.name === name)?.type;
  return type ? qualified(type, { space: record.space }) : UNKNOWN;
}

function readPostfix(parser: Parser): Expression {
  for (let left = readPrimary(parser); ;) {
    const { first, type } = left;
    const token = parser.current;
    if (parser.accept('[')) {
      const index = readExpression(parser);
      parser.expect(']');
      left = make(parser, 'index', first, token, [left, index], { type: targetOf(type) ?? UNKNOWN });
    } else if (parser.accept('(')) {
      const operands = [left];
      if (!parser.sees(')')) {
        do operands.push(readAssignment(parser));
        while (parser.accept(','));
      }
      parser.expect(')');
      const called = targetOf(type) ?? type;
      left = make(parser, 'call', first, token, operands, { type: called.kind === 'function' ? called.returns : INT });
    } else if (parser.accept('.') ?? parser.accept('->')) {
      const name = parser.current.kind === 'name' ? parser.take() : parser.fail('the name of a member');
      left = make(parser, 'member', first, name, [left], { type: memberType(targetOf(type) ?? type, name.text) });
    } else if (parser.accept('++') ?? parser.accept('--'))
      left = make(parser, 'postfix', first, token, [left], { type });
    else return left;
  }
}

function prefixed(operator: string, { type, value }: Typed): Typed {
  if (operator === '&') return { type: { kind: 'pointer', target: type } };
  if (operator === '*') return { type: targetOf(type) ?? (type.kind === 'function' ? type : UNKNOWN) };
  if (operator.length === 2) return { type };
  if (operator === '!' || (operator === '~' && type.kind === 'bit')) {
    return { type: type.kind === 'bit' ? BIT : INT, value: value === undefined ? undefined : Number(value === 0) };
  }
  const result = value === undefined || operator === '+' ? value : operator === '-' ? -value : ~value;
  return { type: promoted(type), value: converted(result, promoted(type)) };
}

function readTypeName(parser: Parser): Type | undefined {
  if (!parser.sees('(') || !startsDeclaration(parser, parser.peek(1))) return undefined;
  parser.take();
  const { type } = parser.grammar.readDeclarator(parser, readSpecifiers(parser), 'type name');
  parser.expect(')');
  return type;
}

export function readUnary(parser: Parser): Expression {
  return parser.nested(() => {
    const first = parser.current;
    if (parser.accept('sizeof')) {
      const value = sizeOf(readTypeName(parser) ?? readUnary(parser).type);
      return make(parser, 'constant', first, first, [], { type: integer(2, false), value });
    }
    if (parser.accept('__builtin_offsetof')) {
      while (parser.take().text !== ')');
      return make(parser, 'constant', first, first, [], { type: integer(2, false) });
    }
    const type = readTypeName(parser);
    if (!type && !PREFIX.test(first.text)) return readPostfix(parser);
    if (!type) parser.take();
    const operand = readUnary(parser);
    return type
      ? make(parser, 'cast', first, first, [operand], { type, value: converted(operand.value, type) })
      : make(parser, 'prefix', first, first, [operand], prefixed(first.text, operand));
  });
}

function combined(operator: string, left: Expression, right: Expression): Typed {
  const [target, otherTarget] = [targetOf(left.type), targetOf(right.type)];
  if ((target ?? otherTarget) && !(operator in COMPARISONS))
    return { type: target && otherTarget ? INT : { kind: 'pointer', target: (target ?? otherTarget)! } };
  const result = combine(operator, left, right);
  const isOfBits = /^[&|^]/.test(operator) && left.type.kind === 'bit' && right.type.kind === 'bit';
  return isOfBits ? { ...result, type: BIT } : result;
}

function readBinary(parser: Parser, weakest: number): Expression {
  for (let left = readUnary(parser); ;) {
    const precedence = PRECEDENCE.get(parser.current.text) ?? 0;
    if (precedence < weakest) return left;
    const token = parser.take();
    const right = readBinary(parser, precedence + 1);
    left = make(parser, 'binary', left.first, token, [left, right], combined(token.text, left, right));
  }
}

export function readConditional(parser: Parser): Expression {
  const condition = readBinary(parser, 1);
  const token = parser.accept('?');
  if (!token) return condition;
  const yes = parser.nested(() => readExpression(parser));
  parser.expect(':');
  const no = parser.nested(() => readConditional(parser));
  const isAlike = yes.type.kind === no.type.kind && yes.type.kind !== 'integer';
  const type = isAlike ? yes.type : commonType(yes.type, no.type);
  const value = condition.value === undefined ? undefined : converted((condition.value ? yes : no).value, type);
  return make(parser, 'conditional', condition.first, token, [condition, yes, no], { type, value });
}

export function readAssignment(parser: Parser): Expression {
  const left = readConditional(parser);
  if (!ASSIGNMENT.test(parser.current.text)) return left;
  const token = parser.take();
  const right = parser.nested(() => readAssignment(parser));
  return make(parser, 'assignment', left.first, token, [left, right], { type: left.type });
}

export function readExpression(parser: Parser): Expression {
  let left = readAssignment(parser);
  for (let token; (token = parser.accept(','));) {
    const right = readAssignment(parser);
    left = make(parser, 'binary', left.first, token, [left, right], { type: right.type });
  }
  return left;
}
