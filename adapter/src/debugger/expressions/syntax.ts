/** Reads the text of an expression. jsep knows operators and precedence; the hooks here add what C and the 8051 have. */
import { InputError, type Space } from '@probe51/emulator';
import jsep from 'jsep';
import { spaceOfLetter } from '../../runtime/addresses';

const MAX_LENGTH = 2000;
const MAX_NESTING = 100;

export type Node =
  | { type: 'Number'; text: string }
  | { type: 'Literal'; value: unknown; raw: string }
  | { type: 'Identifier'; name: string }
  | { type: 'Address'; space: Space; argument: Node }
  /** `name` is the words and stars between the parentheses. */
  | { type: 'Cast'; name: string; argument: Node }
  | { type: 'SizeOfType'; name: string }
  /** The member is a name, or the digits of a bit number. */
  | { type: 'Member'; object: Node; member: string; arrow: boolean }
  | { type: 'Index'; object: Node; index: Node }
  | { type: 'UnaryExpression'; operator: string; argument: Node }
  | { type: 'BinaryExpression'; operator: string; left: Node; right: Node }
  | { type: 'ConditionalExpression'; test: Node; consequent: Node; alternate: Node };

export const ASSIGNMENTS = ['=', '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '<<=', '>>='];

type Scanner = jsep.HookScope;

const NAME = String.raw`[\p{L}_$][\p{L}\d_$]*`;
const TYPE_WORD = String.raw`(?:(?:un)?signed|char|short|int|long|float|double|void|_Bool|bool|const|volatile|u?int(?:8|16|32|64)_t|(?:struct|union|enum)\s+\w+|(?:__)?(?:bit|[ixp]?data|code))\b`;
const TYPE_NAME = new RegExp(String.raw`\(\s*(${TYPE_WORD}(?:\s*(?:${TYPE_WORD}|\*))*)\s*\)`, 'y');
const MEMBER = new RegExp(String.raw`(\.|->)\s*(${NAME}|\d+)`, 'uy');
const IDENTIFIER = new RegExp(NAME, 'uy');
const QUALIFIED = new RegExp(String.raw`\w*::${NAME}`, 'uy');
const WHOLE_NAME = new RegExp(String.raw`^(?!sizeof$)(?:\w*::)?${NAME}$`, 'u');
const NUMBER = /(?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?f?|\d+e[+-]\d+f?|\d\w*/iy;
const CHARACTER = /'(?:[^'\\]|\\x[\da-f]{1,2}|\\[0-7]{1,3}|\\.)'/iy;

/** An assembler allows names that an expression cannot hold. */
export function isName(text: string): boolean {
  return WHOLE_NAME.test(text);
}

/** Consumes a match at the scanner's place, after any spaces. */
function take(scanner: Scanner, pattern: RegExp): RegExpExecArray | undefined {
  scanner.gobbleSpaces();
  pattern.lastIndex = scanner.index;
  const match = pattern.exec(scanner.expr) ?? undefined;
  if (match) scanner.index = pattern.lastIndex;
  return match;
}

function needed(scanner: Scanner, node: unknown): Node {
  return (node as Node | undefined) || scanner.throwError('a value is missing');
}

function enclosed(scanner: Scanner, closer: RegExp, name: string): Node {
  const node = needed(scanner, scanner.gobbleExpression());
  return take(scanner, closer) ? node : scanner.throwError(`${name} is missing`);
}

/** How many `?` still wait for their `:`, so that `a ? x:1` is no address. */
function awaitsColon({ expr, index }: Scanner): boolean {
  const before = expr.slice(0, index).replace(/'(?:[^'\\]|\\.)*'/g, '');
  const open = before.split('?').length - before.split(':').length;
  return open > 0 && expr.slice(index).split(':').length - expr.slice(index).split('?').length <= open;
}

function primary(scanner: Scanner): Node | undefined {
  const qualified = take(scanner, QUALIFIED);
  if (qualified) return { type: 'Identifier', name: qualified[0] };
  const space = !awaitsColon(scanner) && take(scanner, /([CDIXE]):/iy);
  if (space) return { type: 'Address', space: spaceOfLetter(space[1])!, argument: address(scanner) };
  const number = take(scanner, NUMBER) ?? take(scanner, CHARACTER);
  if (number) return { type: 'Number', text: number[0] };
  const name = take(scanner, IDENTIFIER);
  if (name) return { type: 'Identifier', name: name[0] };
  return take(scanner, /\(/y) && enclosed(scanner, /\)/y, 'a )');
}

/** What follows `X:`. In `D:0x20.3` the point starts a bit number, not a fraction. */
function address(scanner: Scanner): Node {
  const number = take(scanner, /\d\w*/y);
  return number ? { type: 'Number', text: number[0] } : needed(scanner, primary(scanner));
}

function withSuffixes(scanner: Scanner, object: Node): Node {
  for (;;) {
    const member = take(scanner, MEMBER);
    if (member) object = { type: 'Member', object, member: member[2], arrow: member[1] === '->' };
    else if (take(scanner, /\[/y)) object = { type: 'Index', object, index: enclosed(scanner, /]/y, 'a ]') };
    else if (scanner.char === '(') scanner.throwError('functions cannot be called');
    else return object;
  }
}

function operand(scanner: Scanner): Node | undefined {
  if (take(scanner, /\+\+|--/y)) scanner.throwError('++ and -- are not supported; write x += 1');
  if (take(scanner, /sizeof\b/y)) {
    const name = take(scanner, TYPE_NAME)?.[1];
    if (name) return { type: 'SizeOfType', name };
    return { type: 'UnaryExpression', operator: 'sizeof', argument: needed(scanner, scanner.gobbleToken()) };
  }
  const start = scanner.index;
  const cast = take(scanner, TYPE_NAME);
  // `(data)` and `(code) + 1` are variables: a memory space alone is no type.
  if (cast && !/^([ixp]?data|code)$/.test(cast[1])) {
    return { type: 'Cast', name: cast[1], argument: needed(scanner, scanner.gobbleToken()) };
  }
  scanner.index = start;
  const node = primary(scanner);
  return node && withSuffixes(scanner, node);
}

let nesting = 0;

function nested<Result>(scanner: Scanner, read: () => Result): Result {
  if (++nesting > MAX_NESTING) scanner.throwError(`it nests more than ${MAX_NESTING} deep`);
  const result = read();
  nesting--;
  return result;
}

for (const operator of ['===', '!==', '>>>', '**', '??']) jsep.removeBinaryOp(operator);
for (const operator of ['*', '&']) jsep.addUnaryOp(operator);
for (const operator of ASSIGNMENTS) jsep.addBinaryOp(operator, 0.5, true);
jsep.hooks.add('gobble-token', function (env) {
  env.node = nested(this, () => operand(this)) as jsep.Expression | undefined;
});

export function parse(text: string): Node {
  if (text.length > MAX_LENGTH) throw new InputError(`The expression is longer than ${MAX_LENGTH} characters.`);
  nesting = 0;
  let node: jsep.Expression;
  try {
    node = jsep(text);
  } catch (error) {
    const { description, index } = error as { description?: string; index: number };
    if (description === undefined) throw error;
    const problem = description.replace(/^\w/, (letter) => letter.toLowerCase());
    throw new InputError(`Cannot read the expression at character ${index + 1}: ${problem}.`);
  }
  if (node.type !== 'Compound') return node as Node;
  throw new InputError(text.trim() ? 'Write one expression; an operator may be missing.' : 'The expression is empty.');
}
