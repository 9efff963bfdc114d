/** The one way to watch the firmware: breakpoints, steps, checks and measurements all arm traps. */
import { Signal } from '../support';
import { CELL_COUNT, type Memory } from './memory';

/** The bit that marks a cell or address as served by hardware of its own. Observers get the other 15. */
export const HARDWARE = 1;

export interface TrapOptions {
  /**
   * For a trap that is armed and disarmed again and again, as in stepping. While it is armed anywhere the CPU is
   * interpreted; in return, translated code outlives it.
   */
  readonly brief?: boolean;
}

export class Trap {
  private armed = 0;

  constructor(
    private readonly map: TrapMap<unknown>,
    private readonly bit: number,
    private readonly brief: boolean,
  ) {}

  arm(start: number, length = 1): void {
    this.change(start, length, this.bit);
  }

  disarm(start: number, length = 1): void {
    this.change(start, length, 0);
  }

  armAll(): void {
    this.arm(0, this.map.flags.length);
  }

  disarmAll(): void {
    if (this.armed > 0) this.disarm(0, this.map.flags.length);
  }

  isArmed(index: number): boolean {
    return (this.map.flags[index] & this.bit) !== 0;
  }

  /** Disarms it for good, and makes room for another trap. */
  dispose(): void {
    this.disarmAll();
    this.map.listeners[31 - Math.clz32(this.bit)] = undefined;
  }

  private change(start: number, length: number, wanted: number): void {
    const { map, bit } = this;
    const { flags } = map;
    const end = Math.min(start + length, flags.length);
    let changed = 0;
    for (let index = start; index < end; index++) {
      if ((flags[index] & bit) === wanted) continue;
      flags[index] ^= bit;
      changed++;
    }
    if (changed === 0) return;
    const gained = wanted ? changed : -changed;
    this.armed += gained;
    if (this.brief) map.owner.brieflyArmed += gained;
    else (wanted ? map.armed : map.disarmed).emit(start, end);
  }
}

export class TrapMap<Listener> {
  /** For each cell or address, one bit for each trap armed there. */
  readonly flags: Uint16Array;
  /** By bit number. */
  readonly listeners = new Array<Listener | undefined>(16).fill(undefined);
  /** A lasting trap was armed or disarmed somewhere from the first index to before the second. */
  readonly armed = new Signal<number, number>();
  readonly disarmed = new Signal<number, number>();

  constructor(
    readonly owner: Traps,
    memory: Memory,
    size: number,
  ) {
    this.flags = memory.allocate(Uint16Array, size);
  }

  markHardware(start: number, length: number, isHardware: boolean): void {
    const { flags } = this;
    const bit = isHardware ? HARDWARE : 0;
    // The long ranges are marked before there is any observer, and filling them shortens start-up.
    if (!this.listeners.some(Boolean)) flags.fill(bit, start, start + length);
    else for (let index = start; index < start + length; index++) flags[index] = (flags[index] & ~HARDWARE) | bit;
    (isHardware ? this.armed : this.disarmed).emit(start, start + length);
  }

  create(listener: Listener, { brief = false }: TrapOptions = {}): Trap {
    const slot = this.listeners.indexOf(undefined, 1);
    if (slot < 0) throw new Error('All 15 traps of this kind are in use.');
    this.listeners[slot] = listener;
    return new Trap(this, 1 << slot, brief);
  }
}

/** Called after the access. `previous` is what a write replaced; for a read it equals `value`. */
export type AccessListener = (cell: number, value: number, previous: number) => void;

/** Called before the instruction, once interrupts have had their turn. Returning true stops the run there. */
export type ExecuteListener = (address: number) => boolean | void;

/**
 * Read and write traps see the operands of instructions, R0-R7 and the stack, but not the implied use of ACC, B, PSW,
 * SP and DPTR, nor what peripherals do to their registers.
 */
export class Traps {
  /** In how many places brief traps are armed. */
  brieflyArmed = 0;
  readonly read: TrapMap<AccessListener>;
  readonly write: TrapMap<AccessListener>;
  readonly execute: TrapMap<ExecuteListener>;

  constructor(memory: Memory) {
    this.read = new TrapMap(this, memory, CELL_COUNT);
    this.write = new TrapMap(this, memory, CELL_COUNT);
    this.execute = new TrapMap(this, memory, 0x10000);
  }
}
