/** Offers only what may stand at the cursor. */
import { bitMeaning, findBit, findRegister, type Operand } from '@probe51/emulator';
import { CompletionItemKind, type CompletionItem, type Position } from 'vscode-languageserver';
import { predefinedNames } from '../chips/predefined';
import { FORMS, isJumpTarget, startsWith } from '../core/forms';
import { isNumberedLabel } from '../core/names';
import { readOperand, type Shape } from '../core/operands';
import { DIRECTIVES, NAMING_DIRECTIVES, directiveKey, findDirective } from '../directives';
import { CONDITIONALS } from '../directives/conditions';
import { Problem } from '../problems';
import { Lexer, labelLength, splitAtCommas, type Token } from '../source/lexer';
import type { Definition } from '../symbols';
import { registerAt, summarise } from './describe';
import { DIRECTIVE_HELP, effectOf } from './help';
import { snippetsAt } from './snippets';
import type { View } from './view';

type Spell = (word: string) => string;

const SPELLINGS: Partial<Record<Operand, readonly string[]>> = {
  Rn: ['R0', 'R1', 'R2', 'R3', 'R4', 'R5', 'R6', 'R7'],
  '@Ri': ['@R0', '@R1'],
  '#data': ['#'],
  '#data16': ['#'],
  '/bit': ['/'],
  direct: [],
  bit: [],
};

function keyword(label: string, detail?: string): CompletionItem {
  return { label, detail, kind: CompletionItemKind.Keyword, sortText: `0${label}` };
}

function statements(view: View, spell: Spell): CompletionItem[] {
  const { dialect, names } = view.module;
  const dot = dialect.genericJumps === 'refused' ? '.' : '';
  const directives = [...DIRECTIVE_HELP].filter(
    ([name]) => DIRECTIVES.has(name) || DIRECTIVES.has(dot + name) || CONDITIONALS.has(name),
  );
  return [
    ...[...FORMS.keys()].map((mnemonic) => keyword(spell(mnemonic), effectOf(mnemonic))),
    ...directives.map(([name, help]) => ({ ...keyword(dot + spell(name), help), sortText: `2${name}` })),
    ...[...names.macros.values(), ...names.literals.values()].map((macro) => ({
      label: macro.name,
      detail: summarise(macro),
      kind: CompletionItemKind.Method,
      sortText: `1${macro.name}`,
    })),
  ];
}

function symbols(view: View, fits: (definition: Definition) => boolean): CompletionItem[] {
  const { names, pass } = view.module;
  const { chip } = view.analysis.assembly;
  const external = [...names.externs.keys()].flatMap((key) => pass.publics.current.get(key) ?? []);
  const own = [...names.table.current.values(), ...external].filter(
    ({ token }) => token && token.scope === undefined && !token.pasted && !isNumberedLabel(token),
  );
  const supplied = [...(names.hasChipNames ? predefinedNames(chip).values() : [])].filter(
    ({ name, space }) => !names.table.current.has(name) && space !== 'code' && !/^P\d_\d$/.test(name),
  );
  return [...own, ...supplied].filter(fits).map((definition) => {
    const { name, token, space } = definition;
    const bit = token ? undefined : findBit(chip, name);
    const purpose = token
      ? undefined
      : (findRegister(chip, name)?.purpose ?? (bit && bitMeaning(bit.register, bit.bit)));
    const { Function, Constant, Variable } = CompletionItemKind;
    return {
      label: name,
      detail: [summarise(definition), purpose].filter(Boolean).join(': '),
      kind: space === 'code' ? Function : space === 'number' ? Constant : Variable,
      sortText: `${token ? 1 : 2}${name}`,
    };
  });
}

function values(view: View, spell: Spell): CompletionItem[] {
  const defines = [...view.module.names.defines.values(), ...view.module.names.literals.values()].map((define) => ({
    label: define.name,
    detail: summarise(define),
    kind: CompletionItemKind.Constant,
  }));
  const numbers = symbols(
    view,
    ({ register, token, space }) => !register && (token !== undefined || space === 'xdata'),
  );
  return [...numbers, ...defines, keyword(spell('HIGH')), keyword(spell('LOW'))];
}

function suits(operand: Operand, { register, space, value, usedAs, kind }: Definition): boolean {
  if (register) return register[0] === 'R' ? operand === 'Rn' : operand === register;
  if (kind === 'segment') return false;
  const isPlain = (use: Definition['usedAs'], limit: number): boolean =>
    space === 'number' && (usedAs ?? use) === use && value >= 0 && value < limit;
  if (isJumpTarget(operand)) return space === 'code' || (space === 'number' && usedAs === 'code');
  if (operand === 'direct') return space === 'data' || isPlain('data', 0x100);
  // A bit-addressable byte starts a bit such as P1.3.
  const holdsBits = space === 'data' && (value >= 0x80 ? value % 8 === 0 : value >> 4 === 2);
  return operand === 'bit' && (space === 'bit' || holdsBits || isPlain('bit', 0x100));
}

function shapesOf(view: View, operands: readonly Token[][]): { shape: Shape }[] {
  const { references } = view.analysis.pass;
  const { length } = references;
  try {
    return operands.map((tokens) => (tokens.length > 0 ? readOperand(view.module, tokens) : { shape: 'address' }));
  } catch (error) {
    if (error instanceof Problem) return operands.map(() => ({ shape: 'address' }));
    throw error;
  } finally {
    references.length = length;
  }
}

function operands(view: View, mnemonic: string, written: readonly Token[], spell: Spell): CompletionItem[] {
  const parts = splitAtCommas(written);
  const current = parts.pop() ?? [];
  const shapes = shapesOf(view, parts);
  const forms = (FORMS.get(mnemonic) ?? []).filter((form) => startsWith(form, shapes));
  const legal = [...new Set(forms.flatMap((form) => form.operands[shapes.length] ?? []))];
  if (current[0]?.key === '#') return legal.some((operand) => operand[0] === '#') ? values(view, spell) : [];
  if (current[0]?.key === '/') return legal.includes('/bit') ? symbols(view, (symbol) => suits('bit', symbol)) : [];
  if (current.length > 0) return values(view, spell);
  const words = legal.flatMap((operand) => SPELLINGS[operand] ?? (isJumpTarget(operand) ? [] : operand));
  return [
    ...[...new Set(words)].map((word) => keyword(spell(word))),
    ...symbols(view, (symbol) => legal.some((operand) => suits(operand, symbol))),
  ];
}

function bitNumbers(view: View, byte: Token): CompletionItem[] {
  const { names, pass } = view.module;
  const address = (names.table.current.get(names.keyOf(byte)) ?? pass.names.find(byte.key))?.value;
  const register = address === undefined ? undefined : registerAt(view.analysis.assembly.chip, address);
  return [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => ({
    label: String(bit),
    kind: CompletionItemKind.Value,
    detail: register?.bits[bit] && `${register.bits[bit]}: ${bitMeaning(register, bit)}`,
  }));
}

function candidates(view: View, before: readonly Token[], word: string): CompletionItem[] {
  const [head, ...rest] = before.slice(labelLength(before));
  const model = head?.text ?? (word || view.lines.flat().find(({ key }) => FORMS.has(key))?.text) ?? '';
  const spell: Spell = (text) => (/[a-z]/.test(model) ? text.toLowerCase() : text);
  if (!head) return statements(view, spell);
  if (head.kind !== 'name') return [];
  if (rest.length > 1 && rest[rest.length - 1].key === '.') return bitNumbers(view, rest[rest.length - 2]);
  if (FORMS.has(head.key)) return operands(view, head.key, rest, spell);
  const key = directiveKey(head);
  if (rest.length > 0 || findDirective(head) || CONDITIONALS.has(key) || view.module.names.macros.has(key)) {
    return [
      ...symbols(view, ({ token }) => !token),
      ...values(view, spell).filter(({ sortText }) => sortText?.[0] !== '2'),
    ];
  }
  return [...DIRECTIVE_HELP].filter(([name]) => NAMING_DIRECTIVES.has(name)).map(([name, help]) => keyword(name, help));
}

export function complete(view: View, position: Position): CompletionItem[] {
  const prefix = (view.rows[position.line] ?? '').slice(0, position.character);
  const [word] = /(?:@(?:a\+)?|(?<![\w)])\.)?[\w?]*$/i.exec(prefix.slice(-100)) ?? [''];
  const start = prefix.length - word.length;
  // A mark in place of the word is lost if the cursor is in a comment or a string.
  const tokens = new Lexer(view.file, view.module.dialect).tokens(`${prefix.slice(0, start)}§`, position.line + 1);
  if (tokens.pop()?.text !== '§' || (/^\d/.test(word) && tokens.at(-1)?.key !== '.')) return [];
  const range = { start: { line: position.line, character: start }, end: position };
  const words = candidates(view, tokens, word)
    .filter(({ label }) => !word.startsWith('@') || label.startsWith('@'))
    .map((item) => ({ ...item, textEdit: { range, newText: item.label } }));
  const startsStatement = tokens.length === labelLength(tokens) && !word.startsWith('@');
  return startsStatement ? [...words, ...snippetsAt(range, prefix.slice(0, start))] : words;
}
