/** Names for the operands of instructions: the program's own, then the chip's. */
import { chipNames, findBit, findRegister, type NameOf } from '@probe51/emulator';
import type { Program, Variable } from '../firmware';
import { labelAt } from '../runtime/places';
import { SourceLines } from '../runtime/source-lines';
import { localsAt } from './values/locals';

type NamedSpace = Exclude<Parameters<NameOf>[0], 'code'>;

interface Name {
  readonly name: string;
  /** How far into the variable the address is. */
  readonly offset: number;
}

/** By space and address. */
type Index = Map<string, Name[]>;

function placesOf({ location, type }: Variable): [NamedSpace, number][] {
  if (location.kind === 'bit') return [['bit', location.address]];
  if (location.kind !== 'static') return [];
  const { space, address } = location;
  const bytes = Array.from({ length: Math.max(1, type.size) }, (_, offset) => address + offset);
  if (space === 'xdata' || space === 'code') return bytes.map((at) => ['pointer', at]);
  // Direct addresses from 80h up reach the SFRs, and not the IDATA there.
  const isDirect = (at: number): boolean => space === 'direct' || (space === 'idata' && at < 0x80);
  return bytes.filter(isDirect).map((at) => ['data', at]);
}

function indexOf(variables: readonly Variable[]): Index {
  const index: Index = new Map();
  for (const variable of variables) {
    for (const [offset, [space, address]] of placesOf(variable).entries()) {
      const key = `${space} ${address}`;
      index.set(key, [...(index.get(key) ?? []), { name: variable.name, offset }]);
    }
  }
  return index;
}

const known = new WeakMap<Program, { globals: Index; ofChip: NameOf; sources: SourceLines }>();

function knownOf(program: Program): NonNullable<ReturnType<typeof known.get>> {
  if (!known.has(program)) {
    known.set(program, {
      globals: indexOf(program.variables),
      ofChip: chipNames(program.chip),
      sources: new SourceLines(),
    });
  }
  return known.get(program)!;
}

/**
 * With the address of the instruction, locals are named too, and of several names the one that its line uses. A
 * constant for DPTR is named only then, since it may be just a number.
 */
export function operandNames(program: Program, instruction?: number): NameOf {
  const { chip } = program;
  const { globals, ofChip, sources } = knownOf(program);
  const line = instruction === undefined ? undefined : program.lineAt(instruction);
  const locals = indexOf(instruction === undefined ? [] : localsAt(program, instruction));
  const comment = program.tool === 'assembler' ? /;|\/[/*]/ : /\/[/*]/;
  const words = new Set(
    line &&
      sources
        .around(line)
        .toUpperCase()
        .split(comment)[0]
        .match(/[\w?$]+/g),
  );
  const isOnLine = ({ name }: Pick<Name, 'name'>): boolean => words.has(name.toUpperCase());
  const isOfHeader = ({ name }: Name): boolean => (findRegister(chip, name) ?? findBit(chip, name)) !== undefined;
  return (space, address) => {
    if (space === 'code') return labelAt(program, address);
    const key = `${space} ${address}`;
    const label = space === 'pointer' ? labelAt(program, address) : undefined;
    const all = [
      ...(locals.get(key) ?? []),
      ...(globals.get(key) ?? []),
      ...(label ? [{ name: label, offset: 0 }] : []),
    ];
    const likely = space === 'pointer' ? [] : all.filter((name) => !isOfHeader(name));
    const found = all.find(isOnLine) ?? likely.find(({ offset }) => offset === 0) ?? likely.at(0);
    if (!found) return ofChip(space, address);
    return found.offset === 0 ? found.name : `${found.name}+${found.offset}`;
  };
}
