/** Keeps what Keil does with bits: `~` toggles one, and a shift by one leaves the lost bit in CY. */
import type { KeilProgram } from '../program';
import { wrap } from '../syntax/tokens';
import { entityOf, type Expression, type FunctionDefinition, type Unit } from '../syntax/tree';

const CARRY = 0xd7;

function isCarry(expression: Expression): boolean {
  return expression.type.kind === 'bit' && entityOf(expression)?.address === CARRY;
}

/** For `x <<= 1`, `x = x >> 1` and the like: the variable, and the mask of the bit that falls out of it. */
function shiftByOne({ kind, token, operands: [target, value] }: Expression): [string, number] | undefined {
  if (kind !== 'assignment' || target.kind !== 'name' || target.type.kind !== 'integer') return undefined;
  const isSpeltOut = token.text === '=' && value.kind === 'binary' && entityOf(value.operands[0]) === entityOf(target);
  const [operator, count] = isSpeltOut ? [value.token.text, value.operands[1]] : [token.text.slice(0, -1), value];
  if (count.value !== 1 || (operator !== '<<' && operator !== '>>')) return undefined;
  return [target.token.output, operator === '>>' ? 1 : 2 ** (8 * target.type.size - 1)];
}

function keepCarry(program: KeilProgram, { expressions, statements }: FunctionDefinition): void {
  const uses = expressions.filter(isCarry);
  if (uses.length === 0) return;
  let isExplained = expressions.some(({ kind, operands }) => kind === 'assignment' && isCarry(operands[0]));
  for (const statement of statements) {
    const shift = statement.kind === 'expression' && statement.expression && shiftByOne(statement.expression);
    if (!shift) continue;
    const [variable, mask] = shift;
    const copy = `${variable} ${mask === 1 ? '>>=' : '<<='} 1`;
    const carry = uses[0].token.output;
    wrap(statement.expression, `(${variable} & ${mask}u) ? (${copy}, ${carry} = 1) : (`, `, ${carry} = 0)`);
    isExplained = true;
  }
  if (!isExplained)
    program.warn(
      uses[0].token,
      "SDCC's code may leave another value in CY here than Keil's. Compare the numbers instead.",
    );
}

export function rewriteBits(program: KeilProgram, { expressions, functions }: Unit): void {
  for (const { kind, token, type } of expressions) {
    if (kind === 'prefix' && token.text === '~' && type.kind === 'bit') token.output = '!';
  }
  for (const definition of functions) keepCarry(program, definition);
}
