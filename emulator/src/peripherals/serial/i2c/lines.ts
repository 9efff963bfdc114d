import type { LiveBit, LiveRegister } from '../../../core';
import type { Machine } from '../../../machine';
import type { PinFunction } from '../../../pins';
import { PowerGate } from '../../system';
import type { Wiring } from '../../wiring';

/** The values of I2STAT. Those for a byte that was not acknowledged are `NACK` more. */
export const Status = {
  busError: 0x00,
  start: 0x08,
  repeatedStart: 0x10,
  writeAddressSent: 0x18,
  dataSent: 0x28,
  lost: 0x38,
  readAddressSent: 0x40,
  dataReceived: 0x50,
  addressedForWrite: 0x60,
  generalCall: 0x70,
  slaveDataReceived: 0x80,
  generalCallData: 0x90,
  slaveStopped: 0xa0,
  addressedForRead: 0xa8,
  slaveDataSent: 0xb8,
  lastDataSent: 0xc8,
  none: 0xf8,
} as const;
export const NACK = 8;
/** Added to the status for an own address that came just after losing arbitration. */
export const AFTER_LOSING = 8;

const BITS = ['I2EN', 'STA', 'STO', 'SI', 'AA', 'CRSEL', 'GC'] as const;

/** The I2C interface's registers and its hold on the two lines. */
export class I2cLines {
  readonly bits: Record<(typeof BITS)[number], LiveBit>;
  readonly data: LiveRegister;
  readonly status: LiveRegister;
  readonly scl: PinFunction;
  readonly sda: PinFunction;
  /** Both. */
  readonly pins: readonly number[];
  readonly power: PowerGate;
  private readonly holds;
  private readonly machine: Machine;

  constructor(readonly wiring: Wiring) {
    const machine = (this.machine = wiring.machine);
    this.bits = Object.fromEntries(BITS.map((name) => [name, wiring.bit(name)])) as I2cLines['bits'];
    this.data = wiring.register('I2DAT');
    this.status = wiring.register('I2STAT');
    this.scl = wiring.claim('SCL');
    this.sda = wiring.claim('SDA');
    this.pins = [this.scl.pin, this.sda.pin];
    this.power = new PowerGate(wiring, 'I2PD', 'I2C interface');
    this.holds = machine.state.keep('I2C lines', { master: false, stretch: false });
  }

  get areFloating(): boolean {
    return this.pins.some((pin) => this.machine.pins.isFloating(pin));
  }

  get areHigh(): boolean {
    return this.pins.every((pin) => this.machine.pins.level(pin) === 1);
  }

  get isSclHeld(): boolean {
    return this.scl.use === 0;
  }

  /** SCL is low while the master's clock or a stretch holds it. */
  holdScl(holder: 'master' | 'stretch', low: boolean): void {
    const { holds } = this;
    holds[holder] = low;
    this.scl.set(holds.master || holds.stretch ? 0 : 1);
  }

  setSda(high: boolean): void {
    this.sda.set(high ? 1 : 0);
  }

  release(): void {
    const use = this.bits.I2EN.isSet ? 1 : 'off';
    this.holds.master = this.holds.stretch = false;
    this.sda.set(use);
    this.scl.set(use);
  }

  raise(status: number): void {
    this.status.value = status;
    this.bits.SI.set();
  }

  report(message: string, pc?: number): void {
    this.machine.report('i2c-misuse', message, pc);
  }
}
