/** From preprocessed Keil C to C that SDCC compiles to the same effect, line for line. It touches no file. */
import type { BuildProblem } from '../../files/errors';
import type { Variable } from '../symbols';
import { UNSIGNED_CHAR } from '../types';
import { runtimeFor } from './library/runtime';
import { KeilProgram } from './program';
import { assignAddresses, type Reservation } from './rewrites/addresses';
import { rewriteBits } from './rewrites/bits';
import { checkByteOrder } from './rewrites/byte-order';
import { divideBytesInHandlers, keepBytesNarrow } from './rewrites/bytes';
import { inlineNops, rewriteCalls } from './rewrites/calls';
import { restartsAfterMain } from './rewrites/end-of-main';
import { markReentrant, rewriteFunctions } from './rewrites/functions';
import { completeInitialisers } from './rewrites/initialisers';
import { rewriteAssembly, rewritePragmas } from './rewrites/inline-assembly';
import { rewriteLiterals } from './rewrites/literals';
import { dropRepeatedRegisters, resolveNames } from './rewrites/names';
import { convertPointer, convertPointers } from './rewrites/pointers';
import {
  demoteRepeatedDefinitions,
  markSharedWithHandlers,
  moveArraysTo,
  renameKeywords,
  rewriteVariables,
  shareVolatile,
} from './rewrites/variables';
import { print } from './syntax/tokens';
import type { Unit } from './syntax/tree';
import type { Space } from './syntax/types';
import { FunctionTiming } from './timing';
import type { CounterOptions } from './timing/counters';

/** The file that the routines of the library seem to be in. */
export const RUNTIME_FILE = 'keil_library.c';

export interface TranslateOptions extends CounterOptions {
  /** Tells the user's files from the headers that come with the build. */
  readonly isUsersFile: (path: string) => boolean;
  /** Where arrays and structs go that name no memory space, if not where the memory model puts them. */
  readonly arraySpace?: Space;
}

export interface TranslatedModule {
  readonly text: string;
  readonly handlers: ReadonlySet<string>;
  /** Each is the name of a function, a space, and the name of the local. */
  readonly staticLocals: ReadonlySet<string>;
  /** The functions whose first parameter is counted in DPL and DPH, each with that parameter's name. */
  readonly parametersInDptr: ReadonlyMap<string, string>;
  /** By `function local`: the numbers of the registers in which it is counted. */
  readonly localsInRegisters: ReadonlyMap<string, readonly number[]>;
}

export interface Translation {
  /** One for each source, and then one for the library's routines if any are needed. */
  readonly modules: readonly TranslatedModule[];
  /** The SFRs that the module of `main` declares. */
  readonly registers: readonly Variable[];
  /** The names of the SFRs and bits that the user's own files declare and use. */
  readonly ownRegisters: ReadonlySet<string>;
  readonly reservations: readonly Reservation[];
  readonly restartsAfterMain: boolean;
  readonly warnings: readonly BuildProblem[];
}

function rewriteUnit(program: KeilProgram, unit: Unit): void {
  rewriteLiterals(unit);
  keepBytesNarrow(unit);
  rewriteBits(program, unit);
  rewriteCalls(program, unit);
  inlineNops(unit);
  convertPointers(program, unit);
  completeInitialisers(unit, (value, type) => convertPointer(program, value, type));
  checkByteOrder(program, unit);
  rewriteAssembly(program, unit);
  rewritePragmas(unit);
  rewriteVariables(unit);
  demoteRepeatedDefinitions(unit);
}

function registersOf({ globals }: Unit): Variable[] {
  return [...globals].flatMap(([name, { specifiers, entity }]) => {
    const address = specifiers.register?.text === 'sfr' ? entity?.address : undefined;
    return address ? [{ name, type: UNSIGNED_CHAR, location: { kind: 'static', space: 'direct', address } }] : [];
  });
}

function ownRegistersOf(program: KeilProgram): Set<string> {
  const used = program.units.flatMap(({ expressions }) =>
    expressions.flatMap(({ declarator, owner }) => (owner && declarator) ?? []),
  );
  return new Set(
    used.flatMap(({ name, specifiers }) => (specifiers.register && program.isUsers(name!) ? [name!.text] : [])),
  );
}

function describe(unit: Unit, preamble: string, timings: readonly FunctionTiming[]): TranslatedModule {
  const { tokens, functions } = unit;
  const own = new Set(functions);
  const nameOf = ({ declarator }: (typeof functions)[number]): string => declarator.entity!.name;
  return {
    text: preamble + print(tokens),
    handlers: new Set(functions.filter(({ declarator }) => declarator.list!.interrupt !== undefined).map(nameOf)),
    staticLocals: new Set(
      functions.flatMap((owner) =>
        owner.locals.flatMap(({ specifiers, name }) => (specifiers.storage ? [`${nameOf(owner)} ${name!.text}`] : [])),
      ),
    ),
    localsInRegisters: new Map(
      timings
        .filter(({ definition }) => own.has(definition))
        .flatMap(({ definition, counters }) =>
          [...counters.inRegisters].map(([{ name }, registers]) => [`${nameOf(definition)} ${name}`, registers]),
        ),
    ),
    parametersInDptr: new Map(
      timings.flatMap(({ definition, counters: { inDptr } }) =>
        inDptr?.name && own.has(definition) ? [[nameOf(definition), inDptr.name.text]] : [],
      ),
    ),
  };
}

/** `sources` are all of a program's modules. Throws a `BuildError` at the first fault in them. */
export function translate(sources: readonly string[], options: TranslateOptions): Translation {
  const program = new KeilProgram(options.isUsersFile);
  for (const source of sources) program.add(source);
  const runtime = runtimeFor(program);
  if (runtime) program.add(`# 1 "${RUNTIME_FILE}"\n${runtime}`);
  program.units.forEach(renameKeywords);

  // First, what is decided about variables and functions.
  const declareUndeclared = resolveNames(program);
  const reservations = assignAddresses(program);
  markReentrant(program);
  const timings = program.functions
    .filter(({ declarator }) => program.isUsers(declarator.name!))
    .map((definition) => new FunctionTiming(program, definition, options));
  markSharedWithHandlers(program);
  shareVolatile(program);
  if (options.arraySpace) moveArraysTo(options.arraySpace, program);

  // Then the text. A rewrite of many tokens comes after those of the tokens within.
  for (const unit of program.units) rewriteUnit(program, unit);
  divideBytesInHandlers(program);
  rewriteFunctions(program);
  declareUndeclared();
  for (const unit of program.units) dropRepeatedRegisters(program, unit);
  for (const timing of timings) timing.apply();

  const preamble = timings
    .filter(({ isPureDelay, definition }) => isPureDelay && definition.declarator.list!.interrupt === undefined)
    .map(({ definition }) => `#pragma callee_saves ${definition.declarator.entity!.name}\n`)
    .join('');
  return {
    modules: program.units.map((unit) => describe(unit, preamble, timings)),
    registers: registersOf(program.units[0]),
    ownRegisters: ownRegistersOf(program),
    reservations,
    restartsAfterMain: restartsAfterMain(program),
    warnings: program.warnings,
  };
}
