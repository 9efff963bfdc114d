import { DIRECTIVES, NAMING_DIRECTIVES } from '../directives';
import { CONDITIONALS } from '../directives/conditions';
import { OPERATOR_WORDS } from './expression';
import { FORMS } from './forms';
import { REGISTERS } from './operands';

/** Whether a word, in upper case, is an instruction, a directive, an operator or a register. */
export function isReserved(key: string): boolean {
  const tables = [FORMS, REGISTERS, DIRECTIVES, NAMING_DIRECTIVES, CONDITIONALS];
  return tables.some((table) => table.has(key)) || OPERATOR_WORDS.includes(key);
}

export function canBeLabel(name: string): boolean {
  return /^[A-Z_?][\w?]*$/i.test(name) && !isReserved(name.toUpperCase());
}
