import type { LiveBit, LiveRegister } from '../../../core';
import type { Machine } from '../../../machine';
import type { PinFunction } from '../../../pins';
import { PowerGate } from '../../system';
import type { Wiring } from '../../wiring';

const BITS = ['SSIG', 'SPEN', 'DORD', 'MSTR', 'CPOL', 'CPHA', 'SPIF', 'WCOL', 'ESPI'] as const;
const PINS = ['MOSI', 'MISO', 'SPICLK', 'SS'] as const;

/** The SPI's registers, pins and shift register: what it needs both as master and as slave. */
export class SpiShifter {
  readonly bits: Record<(typeof BITS)[number] | 'MODF', LiveBit>;
  readonly pins: Record<(typeof PINS)[number], PinFunction>;
  /** Its stored value is the receive buffer. */
  readonly buffer: LiveRegister;
  readonly power: PowerGate;
  private readonly state;
  private readonly machine: Machine;

  constructor(
    readonly wiring: Wiring,
    lacks: readonly (typeof BITS)[number][] = [],
  ) {
    const machine = (this.machine = wiring.machine);
    this.bits = wiring.bits(
      BITS.filter((role) => !lacks.includes(role)),
      [...lacks, 'MODF'],
    );
    this.pins = Object.fromEntries(PINS.map((name) => [name, wiring.claim(name)])) as SpiShifter['pins'];
    this.buffer = wiring.register('SPDAT');
    this.power = new PowerGate(wiring, 'SPPD', 'SPI');
    this.state = machine.state.keep(`${wiring.title} shifter`, {
      value: 0,
      count: 0,
      /** For the waveform's labels: what the output pin has shown, and when the first bit was taken. */
      shown: 0,
      firstNanos: 0,
    });
    machine.resets.listen(() => this.load(0));
  }

  /** The bits of the present byte that have been taken in. */
  get count(): number {
    return this.state.count;
  }

  get nextBit(): 0 | 1 {
    return this.state.value & (this.bits.DORD.isSet ? 0x01 : 0x80) ? 1 : 0;
  }

  load(byte: number): void {
    this.state.value = byte;
    this.restart();
  }

  restart(): void {
    this.state.count = 0;
  }

  takeBit(input: PinFunction, output: PinFunction): void {
    const { state, machine } = this;
    if (state.count++ === 0) state.firstNanos = machine.scheduler.nanos;
    state.value = this.shifted(state.value, input);
    state.shown = this.shifted(state.shown, output);
    if (state.count < 8 || !machine.pins.transfers.hasListeners) return;
    const halfBit = Math.round((machine.scheduler.nanos - state.firstNanos) / 14);
    const span = { from: state.firstNanos - halfBit, to: machine.scheduler.nanos + halfBit };
    machine.pins.transfers.emit({ ...span, pin: output.pin, value: state.shown });
    machine.pins.transfers.emit({ ...span, pin: input.pin, value: state.value });
  }

  complete(): void {
    this.restart();
    this.buffer.value = this.state.value;
    this.bits.SPIF.set();
  }

  report(message: string): void {
    this.wiring.report('spi-misuse', message);
  }

  private shifted(byte: number, { pin }: PinFunction): number {
    const bit = this.machine.pins.isHigh(pin) ? 1 : 0;
    return this.bits.DORD.isSet ? (byte >> 1) | (bit << 7) : ((byte << 1) | bit) & 0xff;
  }
}
