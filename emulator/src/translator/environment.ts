import { HARDWARE, type TrapMap } from '../core/traps';
import { PSW, SP } from '../cpu/core-registers';
import type { TranslatorHost } from './host';

/** The words through which the translator and its code talk. */
export enum Word {
  /** 65536 times the cycles left, plus the instructions done: one subtraction counts both. */
  Fuel,
  LastInstruction,
  /** With less fuel than this, an alarm may be overdue. */
  FuelAtFirstAlarm,
  /** With less fuel than this, one that sets a flag may be. */
  FuelAtFirstFlag,
  HasWrittenXdata,
  /** The ports' inputs XOR their latches, which a write to an unobserved pin leaves as it is. */
  PortDifferences,
  /** The pins whose changes must go through the bus. */
  ObservedPins,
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
  /** For each address the number of the block that starts there, or else the address itself. */
  readonly numberAt: Int32Array;
  readonly reads: TrapAssumptions;
  readonly writes: TrapAssumptions;
  readonly executes: TrapAssumptions;
  /** Whether the code needs the words about the ports. */
  usesPorts = false;
  private readonly portCells: (number | undefined)[];

  constructor(
    readonly machine: TranslatorHost,
    assumptionBroken: () => void,
  ) {
    const { memory, traps } = machine;
    this.portCells = [0, 1, 2, 3].map((port) => machine.registers.find(`P${port}`)?.cell);
    this.words = memory.allocate(Int32Array, Word.ObservedPins + 1);
    this.numberAt = memory.allocate(Int32Array, 0x10000);
    this.reads = new TrapAssumptions(traps.read, assumptionBroken);
    this.writes = new TrapAssumptions(traps.write, assumptionBroken);
    this.executes = new TrapAssumptions(traps.execute, assumptionBroken);
  }

  addressOf(word: Word): number {
    return this.words.byteOffset + 4 * word;
  }

  /** The number of the port in this cell, if it is one. */
  portIn(cell: number): number | undefined {
    const port = this.portCells.indexOf(cell);
    return port < 0 ? undefined : port;
  }

  /** Whether the hardware behind a cell is only what translated code does itself: parity, the call stack and ports. */
  isBuiltIn(cell: number, access: 'read' | 'write'): boolean {
    const port = this.portIn(cell);
    if (port === undefined && cell !== (access === 'read' ? PSW : SP)) return false;
    const register = this.machine.registers.get(port !== undefined ? `P${port}` : cell === PSW ? 'PSW' : 'SP');
    return access === 'read' ? !register.hasReadEffects : register.writeHooks === 1;
  }

  /** Whether a peripheral or device stands behind a cell. */
  hasHardware(cell: number, access: 'read' | 'write'): boolean {
    return (this.machine.traps[access].flags[cell] & HARDWARE) !== 0 && !this.isBuiltIn(cell, access);
  }

  /** For a start without any translated code. */
  forget(): void {
    for (let address = 0; address < this.numberAt.length; address++) this.numberAt[address] = address;
    for (const assumptions of [this.reads, this.writes, this.executes]) assumptions.forget();
    this.usesPorts = false;
  }
}
