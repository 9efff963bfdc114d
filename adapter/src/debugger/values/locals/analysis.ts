/** Joins a function's code, its source and its debug information into what is known of each local. */
import { readFileSync } from 'node:fs';
import { decodeText } from '@probe51/assembler';
import type { FunctionSymbol, Local, Program } from '../../../firmware';
import type { Subject } from '../value';
import { assignsSeveral, codeLines, parametersOf, usageOf, type Usage } from './c-source';
import { CodeFlow } from './code-flow';
import { followEntryValue, placedIn, type Placement } from './copies';
import { argumentRegisters, bankSelectedBy, withStepsAtLoopEnds } from './keil';
import { followLocal } from './live-range';
import type { Slot } from './slots';
import { Tracking } from './tracking';
import { RETURN_REGISTERS } from './tracking/slot-contents';

export interface LocalPlaces {
  /** Least significant byte first; undefined if the tool names no place. */
  readonly home: readonly Slot[] | undefined;
  /** It is in its home throughout, once it has been given a value. */
  readonly staysInHome: boolean;
  /** By instruction; undefined if the source cannot be read, or does not fit the code. */
  readonly placements: ReadonlyMap<number, Placement> | undefined;
}

const NOT_YET: Placement = { byteSlots: undefined, uncertainty: 0, changing: false };

function sourceLines(file: string | undefined): string[] | undefined {
  try {
    return file === undefined ? undefined : codeLines(decodeText(readFileSync(file)));
  } catch {
    return undefined;
  }
}

export class FunctionAnalysis {
  readonly flow: CodeFlow;
  /** Undefined if the function came without intermediate code. Then the source's text has to tell what it can. */
  readonly tracking: Tracking | undefined;
  private readonly source: string[] | undefined;
  private readonly file: string | undefined;
  private readonly first: number;
  private readonly last: number;
  private readonly entryValues = new Map<Slot, ReadonlyMap<number, Placement>>();
  private readonly found = new Map<Local, LocalPlaces>();

  constructor(
    private readonly program: Program,
    code: Uint8Array,
    private readonly symbol: FunctionSymbol,
  ) {
    const isKeil = program.tool === 'keil';
    const { start, end, bank = isKeil ? bankSelectedBy(code, symbol) : 0 } = symbol;
    const lines = program.lines.filter((line) => line.start >= start && line.start < end);
    this.file = lines[0]?.file;
    const numbers = lines.filter(({ file }) => file === this.file).map(({ line }) => line);
    [this.first, this.last] = [Math.min(...numbers), Math.max(...numbers)];
    const source = sourceLines(this.file);
    // A source that has been edited since the build would mislead every judgement below.
    const fits =
      source && parametersOf(source, this.first, symbol.name) && numbers.every((line) => source[line - 1]?.trim());
    if (fits) this.source = isKeil ? withStepsAtLoopEnds(source) : source;

    const isStatic = ({ name }: Local): boolean => usageOf(source ?? [], this.first, this.last, name).isStatic;
    const intermediate = symbol.readIntermediateCode?.();
    const tracking = intermediate && new Tracking(code, symbol, intermediate, isStatic);
    this.tracking = tracking?.isComplete ? tracking : undefined;
    const casesOf = (address: number): number[] => lines.map((line) => line.start).filter((at) => at > address);
    this.flow = this.tracking?.flow ?? new CodeFlow({ code, start, end, bank, casesOf, isKeil });
  }

  placesOf(local: Local): LocalPlaces {
    if (!this.found.has(local)) this.found.set(local, this.analyse(local));
    return this.found.get(local)!;
  }

  /** The slots that hold, at an address, what a register held when the function was entered. */
  slotsOfEntryValue(register: Slot, address: number): readonly Slot[] {
    if (!this.entryValues.has(register)) this.entryValues.set(register, followEntryValue(this.flow, register));
    return this.entryValues.get(register)!.get(address)?.byteSlots?.[0] ?? [];
  }

  isOnEntryLine(address: number): boolean {
    return this.program.lineAt(address) === this.program.lineAt(this.symbol.start);
  }

  private analyse(local: Local): LocalPlaces {
    const { source, program, first, last, file } = this;
    const home = this.flow.slotsAt(local.location, local.type.size);
    if (!source) return { home, staysInHome: false, placements: undefined };
    const usage: Usage = usageOf(source, first, last, local.name);
    const placements = followLocal(this.flow, {
      // One that has no home can still be followed from where it arrives, until it is assigned.
      home: home ?? Array.from({ length: local.type.size }, () => -1),
      usage,
      atEntry: this.atEntry(local, home, source),
      lineAt(address) {
        const line = program.lineAt(address);
        return line?.file === file ? line?.line : undefined;
      },
      assignsSeveral: (line) => assignsSeveral(source[line - 1] ?? ''),
    });
    return { home, staysInHome: usage.staysInHome, placements };
  }

  private atEntry({ name, type }: Local, home: readonly Slot[] | undefined, source: readonly string[]): Placement {
    const parameters = parametersOf(source, this.first, this.symbol.name) ?? [];
    const position = parameters.indexOf(name);
    if (position < 0) return NOT_YET;
    const nowhere: Placement = { ...NOT_YET, byteSlots: Array.from({ length: type.size }, () => []) };
    if (this.program.tool === 'sdcc') {
      if (position === 0 && type.kind !== 'bit' && type.size <= 4)
        return placedIn(RETURN_REGISTERS.slice(0, type.size));
      return home && !this.flow.isRegister(home[0]) ? placedIn(home) : nowhere;
    }
    const declared = parameters
      .slice(0, position + 1)
      .map((name) => this.symbol.locals.find((local) => local.name === name));
    const registers = argumentRegisters(declared.map((local) => (local?.untyped ? undefined : local?.type)));
    if (registers?.length && this.symbol.takesRegisters)
      return placedIn(registers.map((n) => 8 * this.flow.source.bank + n));
    if (!home || this.flow.isRegister(home[0])) return nowhere;
    return { ...placedIn(home), uncertainty: Number(registers === undefined && this.symbol.takesRegisters === true) };
  }
}

const analyses = new WeakMap<FunctionSymbol, FunctionAnalysis>();

export function analysisOf({ machine, program }: Subject, symbol: FunctionSymbol): FunctionAnalysis {
  if (!analyses.has(symbol)) analyses.set(symbol, new FunctionAnalysis(program, machine.memory.code, symbol));
  return analyses.get(symbol)!;
}
