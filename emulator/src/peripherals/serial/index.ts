import type { Machine } from '../../core';
import { I2c } from './i2c/i2c';
import { Spi } from './spi/spi';
import { Uart } from './uart/uart';

export type { SpiFormat } from './spi/spi';
export type { Uart, UartFormat } from './uart/uart';

/** What the board and the panel may learn of the serial interfaces. */
export interface Serial {
  readonly uart: Uart;
  readonly spi: Spi | undefined;
}

const serials = new WeakMap<Machine, Serial>();

export function attachSerial(machine: Machine): void {
  const { registers } = machine;
  serials.set(machine, { uart: new Uart(machine), spi: registers.has('SPCTL') ? new Spi(machine) : undefined });
  if (registers.has('I2CON')) new I2c(machine);
}

export function serialOf(machine: Machine): Serial {
  return serials.get(machine)!;
}
