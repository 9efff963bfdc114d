/** Takes a line apart into labels, a name, and the instruction, directive or macro call. */
import { nearest } from '@probe51/emulator';
import { OPERATOR_WORDS, unexpected } from '../core/expression';
import { FORMS } from '../core/forms';
import { assembleInstruction } from '../core/instructions';
import type { Cursor, Module, Statement } from '../core/module';
import { DIRECTIVES, NAMING_DIRECTIVES, directiveKey, findDirective } from '../directives';
import { CONDITIONALS } from '../directives/conditions';
import { runControls } from '../directives/controls';
import { callMacro } from '../directives/macros';
import { PREPROCESSOR, expandDefines, isLiteralDefinition } from '../directives/preprocessor';
import { Problem, replacement } from '../problems';
import { labelLength, spanOf, type Line, type Token } from '../source/lexer';

const STORAGE = new Set(['DB', 'DW', 'DS', 'DBIT']);

function defineLabel(module: Module, name: Token): void {
  module.freshLabels.push(module.names.define(name, 'label', module.statementAddress));
}

function isKeyword(module: Module, token: Token): boolean {
  return FORMS.has(token.key) || findDirective(token) !== undefined || module.names.macros.has(token.key);
}

/** Tells `error BIT F0`, which defines a name, from `mov data,a` and `lcall mac`, which use one. */
function isNaming(module: Module, head: Token, second: Token, third: Token | undefined): boolean {
  if (second.key === 'EQU' || second.kind === 'sign' || !isKeyword(module, head)) return true;
  if (second.key === 'MACRO' || second.key === 'MAC') return !FORMS.has(head.key);
  return (
    third !== undefined && third.kind !== 'sign' && !OPERATOR_WORDS.includes(third.key) && !/^EXTE?RN$/.test(head.key)
  );
}

function unknownStatement(module: Module, { head, tokens }: Statement): Problem {
  if (head.key === '*' || (head.key === 'CPU' && tokens.length > 0)) {
    const owner = head.key === '*' ? "Dunfield's assembler" : 'Macro Assembler AS';
    const message = `This line is written for ${owner}, a dialect that Probe51 does not read. Comments start with ;`;
    return new Problem(head, `${message} and labels end in a colon.`, head.key === '*' ? ';' : undefined);
  }
  if (head.kind !== 'name') return unexpected([head, ...tokens]);
  if (tokens[0]?.text === '：') return unexpected(tokens);
  if (NAMING_DIRECTIVES.has(head.key)) return new Problem(head, `A name must stand before ${head.text}.`);
  const macros = [...module.names.macros.values()].map(({ name }) => name);
  // In a word as short as a mnemonic, two swapped letters are too far off for `nearest`.
  const letters = (word: string): string => [...word].sort().join('');
  const near =
    [...FORMS.keys()].find((mnemonic) => letters(mnemonic) === letters(head.key) && tokens.length > 0) ??
    nearest(head.text, [...FORMS.keys(), ...DIRECTIVES.keys(), ...macros]);
  const message = `${head.text} is not an instruction, a directive or a macro defined above.`;
  if (near && (tokens.length > 0 || head.start > 0)) {
    const fixed = macros.includes(near) || head.text === head.key ? near : near.toLowerCase();
    return new Problem(head, `${message} Did you mean ${fixed}?`, fixed);
  }
  if (tokens.length > 0) return new Problem(head, message);
  defineLabel(module, head);
  return new Problem(head, `${message} If it is a label, end it with a colon.`, `${head.text}:`);
}

function runStatement(module: Module, statement: Statement): void {
  const { head, tokens, cursor } = statement;
  const macro = module.names.macros.get(head.key);
  if (macro) return callMacro(module, macro, statement);
  if (FORMS.has(head.key)) return assembleInstruction(module, statement);
  const directive = findDirective(head);
  if (directive) return directive(module, statement);
  const [second] = tokens;
  if (head.kind !== 'name' || !second || !isKeyword(module, second)) throw unknownStatement(module, statement);
  defineLabel(module, head);
  if (!STORAGE.has(second.key)) {
    const message = `The label ${head.text} needs a colon. (Dunfield's dialect, which has none, is not read.)`;
    module.report('error', head, { message, fix: replacement(head, `${head.text}:`) });
  }
  runStatement(module, { head: second, tokens: tokens.slice(1), cursor });
}

/** Lines that start with `$` or `#`. */
function runPrefixed(module: Module, line: Line, cursor: Cursor): void {
  const [prefix, word] = line;
  const conditional = word && CONDITIONALS.get(word.key);
  if (!word) {
    if (module.conditions.active) throw unexpected(line);
    return;
  }
  const head = { ...word, ...spanOf([prefix, word]), text: prefix.text + word.text };
  const statement = { head, tokens: line.slice(2), cursor };
  if (conditional) return conditional(module, statement);
  if (!module.conditions.active) return;
  if (prefix.key === '$') return runControls(module, line.slice(1), cursor);
  const directive = PREPROCESSOR.get(word.key);
  if (!directive)
    throw new Problem(head, `${head.text} is not a preprocessor line. A comment starts with a semicolon.`);
  directive(module, statement);
}

export function runLine(module: Module, written: Line, cursor: Cursor): void {
  module.statementAddress = module.here();
  module.line = written;
  if (written[0].key === '$' || written[0].key === '#') return runPrefixed(module, written, cursor);
  const { active } = module.conditions;
  const first = written[labelLength(written)];
  const conditional = first && CONDITIONALS.get(directiveKey(first));
  if (!active && !conditional) return;
  const line = conditional || isLiteralDefinition(written) ? written : expandDefines(module, written);
  const start = labelLength(line);
  const head = line[start];
  const second = line[start + 1];
  const labelIsName =
    start > 0 && head !== undefined && NAMING_DIRECTIVES.has(head.key) && !module.names.macros.has(head.key);
  for (let index = 0; active && index < (labelIsName ? start - 2 : start); index += 2) {
    defineLabel(module, line[index]);
    if (line[index + 1].key === '::') module.names.exports.set(module.names.keyOf(line[index]), line[index]);
  }
  if (!head) return;
  const statement = { head, tokens: line.slice(start + 1), cursor };
  if (conditional) return conditional(module, statement);
  if (labelIsName) return NAMING_DIRECTIVES.get(head.key)?.(module, line[start - 2], statement);
  const naming = second && NAMING_DIRECTIVES.get(directiveKey(second));
  if (naming && isNaming(module, head, second, line[start + 2])) {
    return naming(module, head, { head: second, tokens: line.slice(start + 2), cursor });
  }
  runStatement(module, statement);
}
