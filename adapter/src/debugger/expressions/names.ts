/** What a name in an expression stands for, and how to name something that another name hides. */
import { InputError, nearest } from '@probe51/emulator';
import type { Program, Variable } from '../../firmware';
import { chipNames, findChipValue, fixed, isCpuName, type Named } from '../values/chip-values';
import { frameAddress } from '../values/frames';
import { localValues, localsAt } from '../values/locals';
import { WORD } from '../values/types';
import type { Context, Subject } from '../values/value';
import { fixedValue, isSfr } from '../values/variables';
import { isName } from './syntax';

/** `variable` is the global that was found, and `isOfChip` marks a register, bit or counter. */
type Found = Named & { readonly variable?: Variable; readonly isOfChip?: boolean };

const globalsByName = new WeakMap<Program, Map<string, Variable[]>>();

/** In any letter case. */
function globalsNamed(program: Program, name: string): Variable[] {
  if (!globalsByName.has(program)) {
    const index = new Map<string, Variable[]>();
    for (const variable of program.variables) {
      const key = variable.name.toLowerCase();
      index.set(key, [...(index.get(key) ?? []), variable]);
    }
    globalsByName.set(program, index);
  }
  return globalsByName.get(program)!.get(name.toLowerCase()) ?? [];
}

function globalValue(variable: Variable): Found {
  return { type: variable.type, value: (context) => fixedValue(context, variable), variable };
}

/** `::name` is a global, and `module::name` a static of that module. */
function findQualified({ program }: Subject, module: string, name: string): Found | undefined {
  const candidates = globalsNamed(program, name).filter((variable) => variable.name === name);
  const variable =
    candidates.find((candidate) => (candidate.module ?? '') === module) ?? (module ? undefined : candidates.at(0));
  return variable && globalValue(variable);
}

/** The program's own names come before the chip's, but for its copies of the chip's: so `PC` is the program counter. */
function findOutsideFunctions({ program, machine }: Subject, address: number, name: string): Found | undefined {
  const here = program.functionAt(address)?.module;
  const closest = (candidates: Variable[]): Variable | undefined =>
    candidates.find(({ module }) => module !== undefined && module === here) ??
    candidates.find(({ module }) => module === undefined) ??
    candidates[0];
  const namesakes = globalsNamed(program, name);
  const exact = closest(namesakes.filter((variable) => variable.name === name));
  const chipValue = findChipValue(machine.chip, name);
  const isLabel = chipValue && !exact && !isCpuName(name) && program.labels.some((label) => label.name === name);
  if (chipValue && !isLabel && (!exact || isSfr(exact.location))) return { ...chipValue, isOfChip: true };
  const variable = isLabel ? undefined : (exact ?? closest(namesakes));
  if (variable) return globalValue(variable);
  const label = program.findLabel(name);
  return label === undefined ? undefined : fixed({ type: WORD, number: BigInt(label), readOnly: 'it is a label' });
}

function findName(subject: Subject, address: number, name: string, globalsFirst = false): Found | undefined {
  const { program } = subject;
  const [module, member] = name.split('::');
  if (member !== undefined) return findQualified(subject, module, member);
  const local = localsAt(program, address).find((candidate) => candidate.name === name);
  const yields = globalsFirst && globalsNamed(program, name).some((variable) => variable.name === name);
  if (local && !yields) return { type: local.type, value: (context) => localValues(context, [local])[0] };
  return findOutsideFunctions(subject, address, name);
}

/** The shortest text that means this very global in a frame; undefined if there is none. */
export function nameOfGlobal(context: Context, variable: Variable): string | undefined {
  const { name, module = '' } = variable;
  const address = frameAddress(context);
  return [name, `${module}::${name}`].find(
    (text) => isName(text) && findName(context, address, text)?.variable === variable,
  );
}

/** The same for one of the chip's registers or bits. */
export function nameOnChip(context: Context, name: string): string {
  return findName(context, frameAddress(context), name)?.isOfChip ? name : `$${name}`;
}

export function namesAt({ program, machine }: Subject, address: number): string[] {
  const own = [...localsAt(program, address), ...program.variables, ...program.labels].map(({ name }) => name);
  return [...new Set([...own, ...chipNames(machine.chip)])];
}

export function requireName(subject: Subject, address: number, name: string, globalsFirst: boolean): Named {
  const named = findName(subject, address, name, globalsFirst);
  if (named) return named;
  const near = /^[a-f][\da-f]*h$/i.test(name) ? `0${name}` : nearest(name, namesAt(subject, address));
  throw new InputError(`There is no "${name}" here.${near ? ` Did you mean ${near}?` : ''}`);
}
