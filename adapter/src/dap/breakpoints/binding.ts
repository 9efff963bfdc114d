/** Finds the code that a breakpoint request means. Each function throws an `InputError` that says why there is none. */
import { basename } from 'node:path';
import { InputError, hex, nearest } from '@probe51/emulator';
import { pathKey, type Program, type SourcePlace } from '../../firmware';
import { parseAddress } from '../../runtime/addresses';
import { codeAddress } from '../code';

export interface CodeSite {
  readonly addresses: readonly number[];
  readonly place?: SourcePlace;
  /** It was named by its address, so it is meant whatever code is there. */
  readonly isByAddress?: boolean;
}

export function siteOfLine(program: Program, { file, line }: SourcePlace): CodeSite {
  const code = program.codeFrom({ file, line });
  if (code) {
    // A line that made no code, such as a function's head, shares its address with the line that will be shown.
    const shown = program.lineAt(code.addresses[0]);
    const isMoved = shown && !shown.calls && shown.line > code.line && pathKey(shown.file) === pathKey(file);
    return {
      addresses: code.addresses,
      place: { file, line: isMoved && code.addresses.length === 1 ? shown.line : code.line },
    };
  }
  if (program.lines.length === 0) throw new InputError('The program has no line information.');
  if (program.codeLinesOf(file).length > 0) throw new InputError('There is no code at or after this line.');
  throw new InputError(`The program has no code from ${basename(file)}.`);
}

function siteOfAddress(program: Program, address: number): CodeSite {
  const { title, sizes } = program.chip;
  if (address < 0 || address >= sizes.code) {
    throw new InputError(`The ${title}'s code memory runs from 0x0000 to ${hex(sizes.code - 1, 4)}.`);
  }
  return { addresses: [address], place: program.lineAt(address) };
}

export function siteOfInstruction(program: Program, reference: string, offset: number): CodeSite {
  return { ...siteOfAddress(program, codeAddress(reference) + offset), isByAddress: true };
}

/** A function, a label, or an address. */
export function siteOfFunction(program: Program, typed: string): CodeSite {
  const name = typed.trim().replace(/\(\)$/, '');
  // Static functions of several modules may share a name.
  const namesakes = program.functions.filter((candidate) => candidate.name === name).map(({ start }) => start);
  if (namesakes.length > 1) return { addresses: namesakes };
  const address = program.findLabel(name);
  if (address !== undefined) return siteOfAddress(program, address);
  if (parseAddress(name)) return siteOfInstruction(program, name, 0);
  const guess = nearest(
    name,
    program.labels.map((label) => label.name),
  );
  throw new InputError(`The program has no function or label "${name}".${guess ? ` Did you mean ${guess}?` : ''}`);
}
