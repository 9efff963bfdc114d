import type { Machine } from '../core/machine';
import type { TrapMap } from '../core/traps';
import { PSW, SP } from '../cpu/core-registers';

/** The words through which the translator and its code talk. */
export enum Word {
  Pc,
  /** 65536 times the cycles left, plus the instructions done: one subtraction counts both. */
  Fuel,
  LastInstruction,
  PortInputs,
}

/** Remembers where translated code counts on there being no trap. */
export class TrapAssumptions {
  private readonly assumed: Uint8Array;

  constructor(
    readonly map: TrapMap<unknown>,
    broken: () => void,
  ) {
    this.assumed = new Uint8Array(map.flags.length);
    map.armed.listen((start, end) => {
      if (this.assumed.subarray(start, end).includes(1)) broken();
    });
  }

  /** Whether no trap of `bits` is armed in the range; if so, the code may count on it. */
  isClear(start: number, length = 1, bits = 0xffff): boolean {
    const { flags } = this.map;
    for (let index = start; index < start + length; index++) if (flags[index] & bits) return false;
    this.assumed.fill(1, start, start + length);
    return true;
  }

  isAssumed(index: number): boolean {
    return this.assumed[index] === 1;
  }

  forget(): void {
    this.assumed.fill(0);
  }
}

/** What the translator knows about the machine that its code will run in. */
export class Environment {
  readonly words: Int32Array;
  /** The number of the block that starts at each address; 0 for none. */
  readonly blockAt: Uint16Array;
  readonly reads: TrapAssumptions;
  readonly writes: TrapAssumptions;
  readonly executes: TrapAssumptions;

  constructor(
    readonly machine: Machine,
    assumptionBroken: () => void,
  ) {
    const { memory, traps } = machine;
    this.words = memory.allocate(Int32Array, 4);
    this.blockAt = memory.allocate(Uint16Array, 0x10000);
    this.reads = new TrapAssumptions(traps.read, assumptionBroken);
    this.writes = new TrapAssumptions(traps.write, assumptionBroken);
    this.executes = new TrapAssumptions(traps.execute, assumptionBroken);
  }

  addressOf(word: Word): number {
    return this.words.byteOffset + 4 * word;
  }

  /** The number of the port in this cell, if reading it only looks at its pins. */
  portIn(cell: number): number | undefined {
    return [0, 1, 2, 3].find((port) => {
      const register = this.machine.registers.find(`P${port}`);
      return register?.cell === cell && !register.hasReadEffects;
    });
  }

  /** Whether the hardware behind a cell is only what translated code does itself: parity, and the call stack. */
  isBuiltIn(cell: number, access: 'read' | 'write'): boolean {
    const { registers } = this.machine;
    if (access === 'read') return cell === PSW && !registers.get('PSW').hasReadEffects;
    return cell === SP && registers.get('SP').writeHooks === 1;
  }

  forget(): void {
    for (const assumptions of [this.reads, this.writes, this.executes]) assumptions.forget();
  }
}
