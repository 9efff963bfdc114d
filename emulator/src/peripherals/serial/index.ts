import type { Machine } from '../../core';
import { Uart } from './uart/uart';

export type { Uart, UartFormat } from './uart/uart';

/** What the board and the panel may learn of the serial interfaces. */
export interface Serial {
  readonly uart: Uart;
}

const serials = new WeakMap<Machine, Serial>();

export function attachSerial(machine: Machine): void {
  serials.set(machine, { uart: new Uart(machine) });
}

export function serialOf(machine: Machine): Serial {
  return serials.get(machine)!;
}
