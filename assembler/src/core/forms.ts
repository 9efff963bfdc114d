/** Finds the form of an instruction that fits its operands, or explains why none does. */
import { INSTRUCTIONS, type Instruction } from '@probe51/emulator';
import { Problem, replacement } from '../problems';
import { spanOf, textOf, type Token } from '../source/lexer';
import { shapeOf, type ParsedOperand } from './operands';

const bySyntax = (syntax: string): Instruction => INSTRUCTIONS.filter((form) => form.syntax === syntax)[0];

export const SJMP = bySyntax('SJMP rel');

/** What the generic JMP and CALL turn into, within a 2 kB page and beyond it. */
export const GENERIC: ReadonlyMap<string, { readonly near: Instruction; readonly far: Instruction }> = new Map([
  ['JMP', { near: bySyntax('AJMP addr11'), far: bySyntax('LJMP addr16') }],
  ['CALL', { near: bySyntax('ACALL addr11'), far: bySyntax('LCALL addr16') }],
]);

/** By mnemonic. A generic JMP or CALL is listed as its long form. */
export const FORMS = new Map<string, Instruction[]>();
for (const form of INSTRUCTIONS) FORMS.set(form.mnemonic, [...(FORMS.get(form.mnemonic) ?? []), form]);
for (const [mnemonic, { far }] of GENERIC) FORMS.set(mnemonic, [far, ...(FORMS.get(mnemonic) ?? [])]);

type Shaped = Pick<ParsedOperand, 'shape'>;

export function startsWith({ operands }: Instruction, written: readonly Shaped[]): boolean {
  return written.every(({ shape }, index) => index < operands.length && shapeOf(operands[index]) === shape);
}

export function findForm(mnemonic: string, written: readonly Shaped[]): Instruction | undefined {
  return FORMS.get(mnemonic)?.find((form) => form.operands.length === written.length && startsWith(form, written));
}

export function isJumpTarget(operand: string | undefined): boolean {
  return operand === 'rel' || operand === 'addr11' || operand === 'addr16';
}

function listForms(mnemonic: string, forms: readonly Instruction[]): string {
  const operands = (form: Instruction): string[] => form.operands.map((kind) => (isJumpTarget(kind) ? 'label' : kind));
  return forms.map((form) => `${mnemonic} ${operands(form).join(',')}`.trim()).join('; ');
}

export function noSuchForm(mnemonic: Token, operands: readonly ParsedOperand[]): Problem {
  const name = mnemonic.key;
  const forms = FORMS.get(name) ?? [];
  const shapes: readonly Shaped[] = operands;
  const span = spanOf(operands.length > 0 ? operands.flatMap(({ tokens }) => tokens) : [mnemonic]);
  const started = forms.filter((form) => startsWith(form, shapes));
  if (started.length > 0) {
    const missing = isJumpTarget(started[0].operands[shapes.length]) ? 'The label to jump to' : 'An operand';
    return new Problem(span, `${missing} is missing. Write ${listForms(name, started)}.`);
  }
  const related = forms.filter((form) => startsWith(form, shapes.slice(0, 1)));
  const choices = listForms(name, forms.length > 8 && related.length > 0 ? related : forms);
  const written = operands.map(({ tokens }) => textOf(tokens)).join(',');
  const message = `There is no ${name} ${written}. The forms are: ${choices}.`;
  for (const [index, { shape, tokens }] of operands.entries()) {
    const asAddress = findForm(name, shapes.with(index, { shape: 'address' }))?.operands[index];
    const operand = spanOf(tokens);
    if (shape === '#data' && isJumpTarget(asAddress)) {
      return new Problem(operand, 'A jump target takes no #.', replacement(tokens[0], '', 'Remove the #'));
    }
    if (shape === 'address' && findForm(name, shapes.with(index, { shape: '#data' }))) {
      return new Problem(operand, `${message} A constant needs a #.`, `#${textOf(tokens)}`);
    }
    if (index === operands.length - 1 && asAddress === 'direct' && (shape === 'A' || shape === 'Rn')) {
      const alias = shape === 'A' ? 'ACC' : `AR${operands[index].register}`;
      return new Problem(operand, `${message} As an address, ${textOf(tokens)} is written ${alias}.`, alias);
    }
  }
  if (name === 'CLR' && operands.length === 1 && (shapes[0].shape === 'Rn' || shapes[0].shape === '@Ri')) {
    const fixed = `${mnemonic.text === name ? 'MOV' : 'mov'} ${written},#0`;
    const fix = replacement(spanOf([mnemonic, ...operands[0].tokens]), fixed);
    return new Problem(span, `${message} To clear it, write ${fixed}.`, fix);
  }
  return new Problem(span, message);
}
