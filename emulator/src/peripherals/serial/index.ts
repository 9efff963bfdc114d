import type { Machine } from '../../machine';
import { Directory, type Wiring } from '../wiring';
import { I2c } from './i2c/i2c';
import type { I2cSettings } from './i2c/master';
import type { SpiSettings } from './spi/master';
import { Spi } from './spi/spi';
import type { UartDesign } from './uart/settings';
import { Uart } from './uart/uart';

export type { Uart, UartFormat } from './uart/uart';

/** What the board and the panel may learn of the serial interfaces: the UART that the chip lists first. */
export interface Serial {
  readonly uart: Uart;
}

const uarts = new Directory<Uart>();

export function attachUart(wiring: Wiring, design: UartDesign): void {
  uarts.add(wiring, new Uart(wiring, design));
}

export function attachSpi(wiring: Wiring, settings: SpiSettings): void {
  new Spi(wiring, settings);
}

export function attachI2c(wiring: Wiring, settings: I2cSettings): void {
  new I2c(wiring, settings);
}

export function serialOf(machine: Machine): Serial {
  return { uart: uarts.all(machine)[0] };
}
