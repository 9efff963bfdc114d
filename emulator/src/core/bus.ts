import { Signal } from '../support';
import { CELL_COUNT, type Memory } from './memory';
import { HARDWARE, type AccessListener, type TrapMap, type Traps } from './traps';

/** Hardware that stands behind a cell. */
export interface Device {
  /** The value without any side effect. */
  peek(cell: number, modifying: boolean): number;
  /** `modifying` is true for the read of a read-modify-write instruction. */
  read(cell: number, modifying: boolean): number;
  write(cell: number, value: number): void;
}

function notify(traps: TrapMap<AccessListener>, cell: number, value: number, previous: number): void {
  for (let bits = traps.flags[cell] >> 1, slot = 1; bits !== 0; bits >>= 1, slot++) {
    if (bits & 1) traps.listeners[slot]?.(cell, value, previous);
  }
}

/** Routes accesses to cells that are more than storage, or are being watched. The CPU reaches other cells directly. */
export class Bus {
  /** Bytes were changed from outside the CPU's own instructions: the first cell, and how many. */
  readonly overwritten = new Signal<number, number>();
  private readonly cells: Uint8Array;
  private readonly devices: (Device | undefined)[] = [undefined];
  private readonly deviceIndex = new Uint8Array(CELL_COUNT);

  constructor(
    memory: Memory,
    private readonly traps: Traps,
  ) {
    this.cells = memory.cells;
  }

  /** Puts `device` behind cells, for the kinds of access named; undefined makes them plain storage again. */
  map(start: number, length: number, device: Device | undefined, reads = true, writes = true): void {
    if (!this.devices.includes(device)) this.devices.push(device);
    this.deviceIndex.fill(this.devices.indexOf(device), start, start + length);
    this.traps.read.markHardware(start, length, device !== undefined && reads);
    this.traps.write.markHardware(start, length, device !== undefined && writes);
  }

  /** What the firmware would read, without side effects. With `modifying`, a port gives its latch. */
  peek(cell: number, modifying = false): number {
    const device = this.devices[this.deviceIndex[cell]];
    return device ? device.peek(cell, modifying) : this.cells[cell];
  }

  read(cell: number, modifying: boolean): number {
    const { read } = this.traps;
    const flags = read.flags[cell];
    const value = flags & HARDWARE ? this.devices[this.deviceIndex[cell]]!.read(cell, modifying) : this.cells[cell];
    if (flags > HARDWARE) notify(read, cell, value, value);
    return value;
  }

  write(cell: number, value: number): void {
    const { write } = this.traps;
    const flags = write.flags[cell];
    const previous = flags > HARDWARE ? this.peek(cell, true) : 0;
    if (flags & HARDWARE) this.devices[this.deviceIndex[cell]]!.write(cell, value);
    else this.cells[cell] = value;
    if (flags > HARDWARE) notify(write, cell, value, previous);
  }

  /** A write by the debugger: registers react as they do to the firmware, and no trap fires. */
  poke(cell: number, value: number): void {
    if (this.traps.write.flags[cell] & HARDWARE) this.devices[this.deviceIndex[cell]]!.write(cell, value);
    else this.cells[cell] = value;
    this.overwritten.emit(cell, 1);
  }

  /** A write by the chip's own programming hardware, into flash or EEPROM. Traps see it. */
  program(cell: number, value: number): void {
    const previous = this.cells[cell];
    this.cells[cell] = value;
    this.overwritten.emit(cell, 1);
    notify(this.traps.write, cell, value, previous);
  }
}
