/** Takes MOVX to the devices on a classic chip's external bus. Where there is none, XDATA is RAM. */
import { XDATA, type Device } from '../../core';
import type { Machine } from '../../machine';
import { hexDigits } from '../../support';
import { ALL_LINES, answersAt, type BusRegister } from '../address-decoding';
import type { Socket } from '../part';

/** `register` is a place in the device's list of addresses to read, or in that of addresses to write. */
export interface BusDevice {
  /** What a read gives, without its side effects. A device that cannot be read gives the debugger what it holds. */
  peek(register: number): number;
  afterRead?(register: number): void;
  write?(register: number, value: number): void;
}

interface Route extends BusRegister {
  readonly index: number;
  readonly device: BusDevice;
  readonly reportMisuse: Socket['reportMisuse'];
}

const UNDRIVEN = 0xff;

/** Where the mirrors of several devices meet, all of them take a write, and a low bit wins a read. */
class Decoder implements Device {
  readonly routes: Record<BusRegister['access'], Route[]> = { read: [], write: [] };

  peek(cell: number): number {
    const readers = this.select('read', cell);
    const routes = readers.length > 0 ? readers : this.select('write', cell);
    return routes.reduce((value, { device, index }) => value & device.peek(index), UNDRIVEN);
  }

  read(cell: number): number {
    const readers = this.select('read', cell);
    if (readers.length === 0) {
      this.select('write', cell)[0].reportMisuse(
        `XDATA ${hexDigits(cell - XDATA, 4)}h can only be written, so nothing drives the bus for this read. It gives ` +
          'FFh here, and on a real board whatever was last on the bus. Keep a copy of the value in RAM.',
      );
      return UNDRIVEN;
    }
    const value = this.peek(cell);
    for (const { device, index } of readers) device.afterRead?.(index);
    return value;
  }

  write(cell: number, value: number): void {
    for (const { device, index } of this.select('write', cell)) device.write?.(index, value);
  }

  private select(access: BusRegister['access'], cell: number): Route[] {
    return this.routes[access].filter((route) => answersAt(route, cell - XDATA));
  }
}

const decoders = new WeakMap<Machine, Decoder>();

export function attachBusDevice(
  { machine, reportMisuse }: Pick<Socket, 'machine' | 'reportMisuse'>,
  registers: readonly BusRegister[],
  device: BusDevice,
): void {
  const decoder = decoders.get(machine) ?? new Decoder();
  decoders.set(machine, decoder);
  for (const access of ['read', 'write'] as const) {
    const own = registers.filter((register) => register.access === access);
    decoder.routes[access].push(...own.map((register, index) => ({ ...register, index, device, reportMisuse })));
  }
  const isSelected = new Uint8Array(ALL_LINES + 2);
  for (const { address, mask } of registers) {
    // Counts through the settings of the lines that are not decoded.
    let mirror = 0;
    do isSelected[(address & mask) | mirror] = 1;
    while ((mirror = ((mirror | mask) + 1) & ~mask & ALL_LINES) !== 0);
  }
  for (let start = isSelected.indexOf(1), end; start >= 0; start = isSelected.indexOf(1, end)) {
    end = isSelected.indexOf(0, start);
    machine.bus.map(XDATA + start, end - start, decoder);
  }
}
