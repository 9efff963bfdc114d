/** Builds assembly sources with our own assembler. */
import {
  assembleFile,
  type AssembleOptions,
  type Assembly,
  type AssemblySymbol,
  type DialectName,
} from '@probe51/assembler';
import { ANY_CLASSIC } from '@probe51/assembler/chips';
import type { Chip } from '@probe51/emulator';
import { BuildError, type BuildProblem } from '../files/errors';
import type { Project } from '../project/project';
import type { Build } from './build';
import { chipOfProject } from './project-device';
import type { Label, Variable } from './symbols';
import { BIT_TYPE, UNSIGNED_CHAR, arrayOf, type Type } from './types';

const CONSTANT: Type = { kind: 'integer', size: 4, signed: true };

function variableOf({ name, value, space, size = 1, register, usedAs }: AssemblySymbol): Variable {
  if (register !== undefined) {
    const [, number] = /^R([0-7])$/i.exec(register) ?? [];
    return {
      name,
      type: UNSIGNED_CHAR,
      location: number ? { kind: 'registers', registers: [Number(number)] } : { kind: 'unknown' },
    };
  }
  // `count EQU 30h` is a variable if instructions use it as one.
  const where = space === 'number' ? usedAs : space;
  if (where === 'bit') return { name, type: BIT_TYPE, location: { kind: 'bit', address: value } };
  if (where === undefined || where === 'code') return { name, type: CONSTANT, location: { kind: 'constant', value } };
  const type = size > 1 ? arrayOf(UNSIGNED_CHAR, size) : UNSIGNED_CHAR;
  return { name, type, location: { kind: 'static', space: where === 'data' ? 'direct' : where, address: value } };
}

const hasErrors = ({ diagnostics }: Assembly): boolean => diagnostics.some(({ severity }) => severity === 'error');

/** The chip that a project file names, as the assembler takes it. */
export function projectChipOf(project: Project): AssembleOptions['projectChip'] {
  const choice = chipOfProject(project);
  return choice && { ...choice, basis: 'named' };
}

export function buildAssembly(project: Project, chip?: Chip, dialect?: DialectName): Build {
  const { sources, includeFolders, defines } = project;
  const [path, ...modules] = sources;
  const options = { chip, dialect, includeFolders, defines, modules, projectChip: projectChipOf(project) };
  const assembly = assembleFile(path, options);
  const problems = assembly.diagnostics.flatMap(({ file, line, start, severity, message }): BuildProblem[] =>
    severity === 'hint' ? [] : [{ file, line, column: start + 1, severity, message }],
  );
  if (hasErrors(assembly)) throw new BuildError(problems);

  const isCode = ({ space, usedAs }: AssemblySymbol): boolean =>
    space === 'code' || (space === 'number' && usedAs === 'code');
  const symbols = assembly.symbols.filter(({ isLocal }) => !isLocal);
  const lines = assembly.lines
    .filter(({ kind }) => kind === 'code')
    .map(({ file, line, address, size, calls }) => ({ file, line, start: address, end: address + size, calls }));
  return {
    segments: assembly.segments,
    choice: { chip: assembly.chip, reason: assembly.chipReason, isGuess: assembly.chipBasis === 'default' },
    warnings: [],
    problems,
    files: assembly.files,
    needsLpc900: () => hasErrors(assembleFile(path, { ...options, chip: ANY_CLASSIC })),
    debug: {
      tool: 'assembler',
      lines,
      functions: [],
      variables: symbols.filter((symbol) => !isCode(symbol)).map(variableOf),
      labels: symbols.filter(isCode).map(({ name, value }): Label => ({ name, address: value })),
    },
  };
}
