/** What the code in the flash says about its routines. Each answer is worked out once for a version of the flash. */
import { decode, type Frame, type Machine } from '@probe51/emulator';
import type { Program } from '../firmware';
import { isCall, isIndirectJump } from '../firmware/code-walk';
import { flashedProgram, type FlashedProgram } from './flashed-program';
import { popsBeforeReturn, pushesFrom, type Pushes } from './pushes';
import { maySaveStackPointer, savesStackPointer } from './stack-pointer';

/** The code that jumps lead to from an entry, without the routines that it calls. */
export interface Routine {
  readonly entry: number;
  /** By the address of each of its instructions. */
  readonly pushes: ReadonlyMap<number, Pushes>;
  readonly callees: readonly number[];
  /** It may go on anywhere: by `JMP @A+DPTR`, or by a RET to an address that it has pushed. */
  readonly jumpsAnywhere: boolean;
  readonly savesStackPointer: boolean;
  /** Its returns that may find another stack than it was entered with. */
  readonly openReturns: readonly number[];
}

function remembered<Key, Value>(known: Map<Key, Value>, key: Key, find: () => Value): Value {
  if (!known.has(key)) known.set(key, find());
  return known.get(key)!;
}

export class Routines {
  readonly version: number;
  private readonly code: Uint8Array;
  private readonly byEntry = new Map<number, Routine>();
  private readonly byCall = new Map<number, Routine | undefined>();
  private readonly pops = new Map<number, number | undefined>();
  private allSwitchers: readonly Routine[] | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly program: FlashedProgram,
  ) {
    this.version = program.version;
    this.code = machine.memory.code;
  }

  /** All the routines that switch tasks. */
  get switchers(): readonly Routine[] {
    if (this.allSwitchers) return this.allSwitchers;
    const { program } = this;
    const roots = [0, ...program.chip.interrupts.map(({ vector }) => vector), ...program.functions.map((f) => f.start)];
    const entries = new Set(maySaveStackPointer(this.code) ? roots : []);
    for (const entry of entries) for (const callee of this.at(entry).callees) entries.add(callee);
    // A task may be entered by a RET alone, so the calls of every line count.
    for (const { start } of entries.size > 0 ? program.lines : []) entries.add(this.calledAt(start)?.entry ?? 0);
    const routines = [...entries].filter((entry) => entry !== 0).map((entry) => this.at(entry));
    return (this.allSwitchers = routines.filter((routine) => this.switchesTasks(routine)));
  }

  at(entry: number): Routine {
    return remembered(this.byEntry, entry, () => this.follow(entry));
  }

  /** Undefined if the instruction at `address` is no call. */
  calledAt(address: number): Routine | undefined {
    return remembered(this.byCall, address, () => {
      const call = decode(this.code, address);
      return isCall(call) ? this.at(call.target) : undefined;
    });
  }

  enteredBy({ from, interrupt }: Pick<Frame, 'from' | 'interrupt'>): Routine | undefined {
    return interrupt ? this.at(interrupt.vector) : this.calledAt(from);
  }

  /** It puts SP aside, and returns on a stack that may be another. `longjmp` does only the second. */
  switchesTasks(routine: Routine | undefined): boolean {
    if (!routine || routine.openReturns.length === 0) return false;
    return routine.savesStackPointer || routine.callees.some((callee) => this.at(callee).savesStackPointer);
  }

  /** How many bytes `routine` has pushed when it comes to `address`, if its code tells. */
  depthIn(routine: Routine | undefined, address: number): number | undefined {
    const pushes = routine?.pushes.get(address);
    return pushes?.isComplete && pushes.base === 'entry' ? pushes.sources.length : undefined;
  }

  /** The same for the function of C that `address` is in. */
  depthInFunction(address: number): number | undefined {
    const symbol = this.program.functionAt(address);
    return this.depthIn(symbol && this.at(symbol.start), address);
  }

  popsBeforeReturn(address: number): number | undefined {
    return remembered(this.pops, address, () => popsBeforeReturn(this.code, this.isCode, address));
  }

  private readonly isCode = (address: number): boolean => {
    const { erasedCode, sizes } = this.machine.chip;
    return address < sizes.code && (this.code[address] !== erasedCode || this.program.isLoaded(address));
  };

  private follow(entry: number): Routine {
    const { code } = this;
    const pushes = pushesFrom(code, this.isCode, entry);
    const instructions = [...pushes.keys()].filter(this.isCode).flatMap((address) => decode(code, address) ?? []);
    const returns = instructions
      .filter(({ instruction }) => instruction.flow === 'return')
      .map(({ address }) => ({ address, ...pushes.get(address)! }));
    return {
      entry,
      pushes,
      callees: instructions.filter(isCall).map(({ target }) => target),
      jumpsAnywhere: instructions.some(isIndirectJump) || returns.some(({ sources }) => sources.length >= 2),
      savesStackPointer: instructions.some((decoded) => savesStackPointer(code, decoded)),
      openReturns: returns.filter(({ isComplete, base }) => !isComplete || base !== 'entry').map((at) => at.address),
    };
  }
}

const known = new WeakMap<Machine, Routines>();

export function routinesOf(subject: { machine: Machine; program: Program }): Routines {
  const { machine } = subject;
  const program = flashedProgram(subject);
  if (known.get(machine)?.version !== program.version) known.set(machine, new Routines(machine, program));
  return known.get(machine)!;
}
