/** Calls that Keil compiles in place, and calls whose arguments it treats in its own way. */
import { bytesOf } from '../../c-lexer';
import type { KeilProgram } from '../program';
import { errorAt, replace, wrap } from '../syntax/tokens';
import { calledName, type Expression, type Unit } from '../syntax/tree';
import { sizeOf, targetOf } from '../syntax/types';

const FORMAT_POSITIONS = new Map(Object.entries({ printf: 0, sprintf: 1 }));

/** Keil passes a `char` as one byte. Here it always takes two, so a format that garbles it there would pass unseen. */
function checkFormat(program: KeilProgram, [format, ...values]: readonly Expression[]): void {
  if (format?.kind !== 'string' || format.token !== format.last) return;
  const text = bytesOf(format.token.text)
    .map((byte) => String.fromCharCode(byte))
    .join('');
  const conversions = [...text.matchAll(/%[-+ #\d.]*(\*?)[\d.]*([bBlL]?)(.)/g)].filter((match) => match[3] !== '%');
  for (const [index, [whole, star, size, letter]] of conversions.entries()) {
    const value = values[index];
    if (star || !value) return;
    if (size || !/[diuxXo]/.test(letter) || value.type.kind !== 'integer' || value.type.size !== 1) continue;
    const cure = `Write ${whole.slice(0, -1)}b${letter}, or cast it to int.`;
    program.warn(
      value.first,
      `Keil's printf shows a wrong number for a char with ${whole}, though this build does not. ${cure}`,
    );
  }
}

/** SDCC passes what has a cast just as it is cast, and everything else as the C standard says. */
function promoteArguments({ operands: [callee, ...values] }: Expression): void {
  if (callee.type.kind !== 'function' || !callee.type.isVariadic) return;
  for (const value of values.slice(callee.type.parameters?.length)) {
    if (
      value.type.kind === 'bit' ||
      (value.kind === 'cast' && value.type.kind === 'integer' && sizeOf(value.type) === 1)
    )
      wrap(value, '(int)(', ')');
    else if (value.kind === 'cast' && targetOf(value.type)?.space) wrap(value, '(void *)(', ')');
  }
}

/** Keil only warns of a call with too few arguments, and the function gets whatever is lying about. */
function fillArguments(program: KeilProgram, { operands: [callee, ...values], token, last }: Expression): void {
  const declared = callee.declarator?.entity?.definition?.list ? callee.declarator.entity.definition.type : callee.type;
  const called = targetOf(declared) ?? declared;
  const missing = called.kind === 'function' ? (called.parameters?.length ?? 0) - values.length : 0;
  if (missing <= 0) return;
  const previous = values.at(-1)?.last ?? token;
  previous.next!.before += `${values.length > 0 ? ', ' : ''}0${', 0'.repeat(missing - 1)}`;
  program.warn(last, 'this call has too few arguments. The missing ones are 0 here, and unpredictable with Keil.');
}

export function rewriteCalls(program: KeilProgram, { expressions }: Unit): void {
  for (const call of expressions) {
    if (call.kind !== 'call') continue;
    promoteArguments(call);
    fillArguments(program, call);
    const [callee, ...values] = call.operands;
    const definition = callee.declarator?.entity?.definition;
    if (definition && program.isUsers(definition.name!)) continue;
    const name = calledName(call) ?? '';
    if (FORMAT_POSITIONS.has(name)) checkFormat(program, values.slice(FORMAT_POSITIONS.get(name)));
    if (name === 'rand') program.warn(callee.token, "SDCC's rand gives other numbers than Keil's.");
    if (name === '_testbit_' && values[0]?.kind === 'name') {
      const bit = values[0].token.output;
      replace(call, `(${bit} ? (${bit} = 0, 1) : 0)`);
    }
    if (/^_(push|pop)_$/.test(name)) {
      const address = values[0]?.declarator?.entity?.address;
      if (address === undefined) throw errorAt(callee.token, `${name} needs the name of an sfr.`);
      replace(call, `__asm__("${name.slice(1, -1)} ${address}")`);
    }
  }
}

/** SDCC takes assembly only as a whole statement, so a `_nop_()` inside an expression stays a call. */
export function inlineNops({ functions }: Unit): void {
  for (const { statements } of functions) {
    const starts = new Set(statements.map((statement) => statement.kind === 'for' && statement.start));
    for (const statement of statements) {
      const expression = statement.kind === 'expression' && !starts.has(statement) && statement.expression;
      if (expression && isNop(expression)) replace(expression, '__asm__("nop")');
    }
  }
}

export function isNop(expression: Expression): boolean {
  return calledName(expression) === '_nop_';
}
