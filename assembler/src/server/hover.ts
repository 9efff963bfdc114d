import { instructionCycles, intelHex, type Chip, type Instruction } from '@probe51/emulator';
import type { Hover, MarkupContent, Position } from 'vscode-languageserver';
import { predefinedNames } from '../chips/predefined';
import { FORMS } from '../core/forms';
import type { Emission } from '../core/pass-state';
import { directiveKey } from '../directives';
import { Problem } from '../problems';
import { labelLength, type Token } from '../source/lexer';
import { numberValue } from '../source/literals';
import { totalOf } from './cycles';
import { decodeValue, describeBytes, describeCost, describeNumber, describeTarget, registerAt } from './describe';
import { DIRECTIVE_HELP, effectOf, flagsOf } from './help';
import { covers, rangeOf, type View } from './view';

function aboutInstruction(chip: Chip, mnemonic: string, emission: Emission | undefined): string[] {
  const costOf = (form: Instruction): string =>
    describeCost(chip, { length: form.length, cycles: instructionCycles(chip, form) });
  const instruction = emission?.instruction;
  if (!instruction) {
    const forms = (FORMS.get(mnemonic) ?? []).map((form) => `- \`${form.syntax}\`: ${costOf(form)}`);
    return [`**${mnemonic}**`, effectOf(mnemonic), forms.join('\n')];
  }
  return [
    `**${instruction.syntax}**`,
    effectOf(instruction.mnemonic),
    `Flags changed: ${flagsOf(instruction)}`,
    `${costOf(instruction)}: ${describeBytes(emission.address, emission.bytes)}`,
  ];
}

/** What `MOV`, `ORL`, `ANL` or `XRL sfr,#constant` does to the register's bits. */
function aboutWrite(chip: Chip, { instruction, bytes: [, address, value] }: Emission): string[] {
  const register = instruction?.operands[0] === 'direct' && registerAt(chip, address);
  if (!register) return [];
  const { name } = register;
  switch (instruction.mnemonic) {
    case 'MOV':
      return [`**${name}** = ${intelHex(value)}`, decodeValue(register, value)];
    case 'ORL':
      return [`Sets these bits of **${name}**:`, decodeValue(register, value, value)];
    case 'ANL':
      return [`Clears these bits of **${name}**:`, decodeValue(register, value, ~value & 0xff)];
    default: {
      const bits = [7, 6, 5, 4, 3, 2, 1, 0].filter((bit) => value & (1 << bit));
      return [
        `Inverts ${bits.map((bit) => register.bits[bit] ?? `bit ${bit}`).join(', ') || 'no bit'} of **${name}**.`,
      ];
    }
  }
}

function aboutNumber(view: View, token: Token): string[] {
  try {
    return [describeNumber(numberValue(token, view.module.dialect))];
  } catch (error) {
    if (error instanceof Problem) return [];
    throw error;
  }
}

function aboutToken(view: View, token: Token, position: Position): string[] {
  const { chip } = view.analysis.assembly;
  const emissions = view.emissionsOn(token.line);
  const target = view.referenceAt(position)?.target;
  if (target) {
    const isCall = target.kind === 'macro' && emissions.length > 0;
    const { bytes, cycles } = totalOf(emissions, chip);
    const cost = isCall ? `This call: ${describeCost(chip, { length: bytes, cycles })}` : '';
    return [...describeTarget(view.analysis, target), cost];
  }
  if (token.kind === 'number') return aboutNumber(view, token);
  if (token.kind !== 'name') return [];
  const line = view.lineAt(position) ?? [];
  if (FORMS.has(token.key) && line[labelLength(line)] === token) return aboutInstruction(chip, token.key, emissions[0]);
  const help = DIRECTIVE_HELP.get(directiveKey(token));
  if (help) return [`**${token.key}**`, help];
  // Lines with errors, skipped branches and macros that are never called have no references.
  const { names } = view.module;
  const known = names.table.current.get(names.keyOf(token)) ?? predefinedNames(chip).get(token.key);
  return known ? describeTarget(view.analysis, known) : [];
}

export function hover(view: View, position: Position): (Hover & { contents: MarkupContent }) | null {
  const token = view.tokenAt(position);
  if (!token) return null;
  const write = view
    .emissionsOn(token.line)
    .find(({ immediate }) => immediate?.file === view.file && covers(immediate, position));
  const parts = [
    ...aboutToken(view, token, position),
    ...(write ? aboutWrite(view.analysis.assembly.chip, write) : []),
  ];
  const value = parts.filter(Boolean).join('\n\n');
  return value ? { contents: { kind: 'markdown', value }, range: rangeOf(token) } : null;
}
