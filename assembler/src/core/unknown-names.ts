/** Says why a name is unknown, and what to do about it. */
import { nearest } from '@probe51/emulator';
import { chipsWithName, isUnambiguous, predefinedNames } from '../chips/predefined';
import { replacement, type Wording } from '../problems';
import { labelLength, type Line, type Token } from '../source/lexer';
import type { SymbolTable } from '../symbols';
import type { PassState } from './pass-state';
import { REGISTERS } from './registers';

/** What is needed of a module's `Names`. */
interface KnownNames {
  readonly table: SymbolTable;
  readonly externs: ReadonlyMap<string, Token>;
  readonly hasChipNames: boolean;
  keyOf(token: Token): string;
}

/** A constant, which a build may supply, is what an IF tests or an instruction other than MOV DPTR takes after a #. */
function isUsedAsConstant(token: Token, line: Line): boolean {
  const words = line.slice(labelLength(line)).map(({ key }) => key);
  if (/^\.?(ELSE)?IF/.test(words[0]) || words[1] === 'EQU') return true;
  return line.slice(0, Math.max(0, line.indexOf(token))).some(({ key }) => key === '#') && !words.includes('DPTR');
}

function asChipName(pass: PassState, names: KnownNames, { text, key }: Token): string | undefined {
  const { chip } = pass.names;
  const [owner] = chipsWithName(key);
  if (owner && !names.hasChipNames) {
    return `${text} is not defined, because $NOMOD51 drops the chip's names. Include a chip file.`;
  }
  // Another chip's address for the name would assemble, to the wrong bytes.
  if (owner && pass.names.isForAnotherPart) {
    return `${text} is not among the names that are built in for this part. Define it, or copy the part's chip file from your assembler to the folder of the source.`;
  }
  if (owner && !isUnambiguous(key)) {
    return `The ${chip.title} has no ${text}, and its address differs from part to part. Name your own part, by its chip file or as the chip, or define it.`;
  }
  if (owner) return `The ${chip.title} has no ${text}; the ${owner.title} has. Choose that chip, or define it.`;
  const register = chip.registers.find(({ bits }) => bits.includes(key));
  if (!register) return undefined;
  const bit = `${text} is bit ${register.bits.indexOf(key)} of ${register.name}`;
  return `${bit}, which is not bit-addressable. Use ANL or ORL on the whole register.`;
}

/** `line` is the one that uses the name. */
export function whyUnknown(
  { pass, linesAfterEnd }: { pass: PassState; linesAfterEnd: readonly Line[] },
  names: KnownNames,
  token: Token,
  line: Line,
): Wording {
  const { text, key } = token;
  const suggest = (message: string, fixed: string): Wording => ({ message, fix: replacement(token, fixed) });
  if (names.externs.has(names.keyOf(token))) {
    return { message: `${text} is external, but no module makes it PUBLIC. Put that module in the same folder.` };
  }
  const dropped = linesAfterEnd.find((after) => after[0].key === key && after.length > 1);
  if (dropped) {
    return { message: `${text} is not defined, because line ${dropped[0].line} comes after END. Move the END down.` };
  }
  if (/^[A-F][\dA-F]*H$/.test(key)) {
    return suggest(`${text} is not defined. A hex number must start with a digit: write 0${text}.`, `0${text}`);
  }
  if (REGISTERS.has(key)) return { message: `${text} is a register, and cannot be part of an expression.` };
  if (/^R\d+$/.test(key)) return { message: `There is no register ${text}: they are R0 to R7.` };
  const message = asChipName(pass, names, token);
  if (message) return { message };
  const own = [...names.table.current.values()].map(({ name }) => name);
  const supplied = text.length > 3 ? [...predefinedNames(pass.names.chip).keys()] : [];
  const near = nearest(text, own) ?? nearest(text, supplied);
  const fromBuild = isUsedAsConstant(token, line)
    ? ` If the build supplies it, use -D ${text}=VALUE or the setting probe51.defines.`
    : '';
  if (near && near !== text) return suggest(`${text} is not defined. Did you mean ${near}?${fromBuild}`, near);
  const cure = fromBuild ? 'Give it a value with EQU.' : `Add a label "${text}:", or give it a value with EQU.`;
  return { message: `${text} is not defined. ${cure}${fromBuild}` };
}
