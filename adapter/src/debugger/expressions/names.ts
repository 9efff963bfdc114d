/** What a name in an expression stands for. */
import { InputError, nearest } from '@probe51/emulator';
import type { Variable } from '../../firmware';
import { chipNames, findChipValue, fixed, type Named } from '../values/chip-values';
import { localValue, localsAt } from '../values/locals';
import { WORD } from '../values/types';
import type { Subject } from '../values/value';
import { fixedValue, isSfr } from '../values/variables';

function findGlobal({ program }: Subject, address: number, matches: (name: string) => boolean): Variable | undefined {
  const candidates = program.variables.filter(({ name }) => matches(name));
  const here = program.functionAt(address)?.module;
  return (
    candidates.find(({ module }) => module !== undefined && module === here) ??
    candidates.find(({ module }) => module === undefined) ??
    candidates[0]
  );
}

/** The program's own names come before the chip's, but for its copies of the chip's: so `PC` is the program counter. */
export function findName(subject: Subject, address: number, name: string): Named | undefined {
  const { program, machine } = subject;
  const local = localsAt(program, address).find((candidate) => candidate.name === name);
  if (local) return { type: local.type, value: (context) => localValue(context, local) };
  const chipValue = findChipValue(machine.chip, name);
  const exact = findGlobal(subject, address, (other) => other === name);
  if (chipValue && (!exact || isSfr(exact.location))) return chipValue;
  const variable = exact ?? findGlobal(subject, address, (other) => other.toLowerCase() === name.toLowerCase());
  if (variable) return { type: variable.type, value: (context) => fixedValue(context, variable) };
  const label = program.findLabel(name);
  return label === undefined ? undefined : fixed({ type: WORD, number: BigInt(label), readOnly: 'it is a label' });
}

export function namesAt({ program, machine }: Subject, address: number): string[] {
  const own = [...localsAt(program, address), ...program.variables, ...program.labels].map(({ name }) => name);
  return [...new Set([...own, ...chipNames(machine.chip)])];
}

export function requireName(subject: Subject, address: number, name: string): Named {
  const named = findName(subject, address, name);
  if (named) return named;
  const near = /^[a-f][\da-f]*h$/i.test(name) ? `0${name}` : nearest(name, namesAt(subject, address));
  throw new InputError(`There is no "${name}" here.${near ? ` Did you mean ${near}?` : ''}`);
}
