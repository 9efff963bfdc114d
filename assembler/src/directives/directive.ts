/** What directives have in common. */
import { evaluate } from '../core/expression';
import type { Module, Statement } from '../core/module';
import { Problem } from '../problems';
import { spanOf, splitAtCommas, textOf, type Token } from '../source/lexer';
import type { Value } from '../symbols';

export type Directive = (module: Module, statement: Statement) => void;
/** One that follows the name it defines, as EQU does. */
export type NamingDirective = (module: Module, name: Token, statement: Statement) => void;

/** Without the dot that may stand in front. */
export function directiveKey({ key }: Token): string {
  return key[0] === '.' ? key.slice(1) : key;
}

/** Each key lists the names of one directive. */
export function byName<Handler>(table: Record<string, Handler>): Map<string, Handler> {
  return new Map(Object.entries(table).flatMap(([names, handler]) => names.split(' ').map((name) => [name, handler])));
}

export function operandOf({ head, tokens }: Statement, what = 'a value'): readonly Token[] {
  if (tokens.length === 0) throw new Problem(head, `${head.text} needs ${what}.`);
  return tokens;
}

/** The operands between commas. A comma at the very end does no harm. */
export function listOf(statement: Statement, what?: string): Token[][] {
  const parts = splitAtCommas(operandOf(statement, what));
  if (parts[parts.length - 1].length === 0) parts.pop();
  if (parts.every((part) => part.length > 0)) return parts;
  throw new Problem(spanOf(statement.tokens), 'Something is missing between two commas.');
}

export function nameOf(statement: Statement): Token {
  const [name] = operandOf(statement, 'a name');
  if (name.kind !== 'name') throw new Problem(name, `${statement.head.text} needs a name, not ${name.text}.`);
  return name;
}

export function valueOf(module: Module, statement: Statement): Value {
  return evaluate(module, operandOf(statement));
}

/** A value from 0 to `highest`; undefined while it is not known. */
export function countOf(module: Module, statement: Statement, highest: number): number | undefined {
  const { value, known } = valueOf(module, statement);
  if (!known) return undefined;
  if (value >= 0 && value <= highest) return value;
  const { head, tokens } = statement;
  throw new Problem(spanOf(tokens), `${head.text} takes 0 to ${highest}, but ${textOf(tokens)} is ${value}.`);
}
