import { OPERATOR_WORDS } from '../core/expression';
import { FORMS } from '../core/forms';
import { REGISTERS } from '../core/registers';
import { DIRECTIVES, NAMING_DIRECTIVES } from '../directives';
import { CONDITIONALS } from '../directives/conditions';

/** Whether a word, in upper case, is an instruction, a directive, an operator or a register. */
export function isReserved(key: string): boolean {
  const tables = [FORMS, REGISTERS, DIRECTIVES, NAMING_DIRECTIVES, CONDITIONALS];
  return tables.some((table) => table.has(key)) || OPERATOR_WORDS.includes(key);
}

export function canBeLabel(name: string): boolean {
  return /^[A-Z_?][\w?]*$/i.test(name) && !isReserved(name.toUpperCase());
}
