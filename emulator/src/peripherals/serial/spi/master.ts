import { TICKS_PER_CLOCK } from '../../../core';
import type { Choice } from '../../../description';
import type { Machine } from '../../../machine';
import { Selector } from '../../selector';
import { Prescaler, PulseAlarm, Ticks } from '../../timers';
import type { SpiShifter } from './shifter';

export interface SpiSettings {
  /** By bits of SPCTL. */
  readonly clocksPerBit: Choice<number>;
  /** Default: by writing 1. */
  readonly flagsCleared?: 'by writing 0' | 'by reading';
  /** Without SSIG a master ignores SS, and a slave heeds it. */
  readonly lacks?: readonly ('SSIG' | 'DORD')[];
}

/** Half bits after the write: data changes at the odd ones and is sampled at the even ones. */
const LAST_HALF = 17;

export class SpiMaster {
  private readonly state;
  private readonly rate: Selector<number>;
  private readonly ticks: Ticks;
  private readonly halves: Prescaler;
  private readonly alarm: PulseAlarm;

  constructor(
    private readonly machine: Machine,
    private readonly spi: SpiShifter,
    { clocksPerBit }: SpiSettings,
  ) {
    this.state = machine.state.keep(`${spi.wiring.title} master`, { half: 0 });
    this.rate = new Selector(machine, clocksPerBit);
    this.ticks = new Ticks(machine);
    this.halves = new Prescaler(machine, `${spi.wiring.title} clock`, [this.ticks]);
    this.alarm = new PulseAlarm(machine, `${spi.wiring.title} alarm`, this.halves, () => this.advance());
  }

  get isBusy(): boolean {
    return this.alarm.isBooked;
  }

  get clocksPerBit(): number {
    return this.rate.value;
  }

  /** Whether another master could select this one. */
  get heedsSelect(): boolean {
    const mode = this.machine.ports.modeOf(this.spi.pins.SS.pin);
    const { SSIG } = this.spi.bits;
    return SSIG.mask !== 0 && !SSIG.isSet && (mode === 'input-only' || mode === 'quasi-bidirectional');
  }

  /** Brings the clock and the pins in line with the settings. */
  configure(): void {
    this.halves.select(this.spi.power.isOff ? undefined : this.ticks, (this.clocksPerBit * TICKS_PER_CLOCK) / 2);
    this.spi.pins.MISO.set('forced-input');
    if (!this.isBusy) this.showIdle(!this.releasesBus);
  }

  send(byte: number): void {
    const { spi } = this;
    // Starts the divider afresh, so that the first half bit is a whole one.
    this.halves.select(undefined);
    this.state.half = 0;
    this.alarm.after(1);
    this.configure();
    this.showIdle(true);
    spi.load(byte);
    spi.pins.SPICLK.reportIfHidden();
    // A master that only reads sends such filler, and may use MOSI for something else.
    if (byte !== 0x00 && byte !== 0xff) spi.pins.MOSI.reportIfHidden();
    if (this.heedsSelect && this.machine.pins.isFloating(spi.pins.SS.pin)) {
      spi.report(
        'The SPI is a master with SSIG = 0 while SS floats. On silicon the pin can drift low, which turns the SPI ' +
          'into a slave. Set SSIG in SPCTL, pull SS up, or make it a push-pull output.',
      );
    }
  }

  abort(): void {
    this.alarm.cancel();
  }

  private get releasesBus(): boolean {
    return this.heedsSelect && this.spi.bits.MODF.mask === 0;
  }

  private showIdle(drives: boolean): void {
    const { pins, bits } = this.spi;
    pins.SPICLK.set(drives ? (bits.CPOL.isSet ? 1 : 0) : 'forced-input');
    if (!drives || pins.MOSI.use !== 0) pins.MOSI.set(drives ? 1 : 'forced-input');
  }

  private advance(): void {
    const { spi } = this;
    const { pins, bits } = spi;
    const half = ++this.state.half;
    if (half === LAST_HALF) {
      this.showIdle(true);
      if (this.releasesBus) this.showIdle(false);
      return spi.complete();
    }
    this.alarm.after(1);
    const samples = half % 2 === 0;
    if (samples) spi.takeBit(pins.MISO, pins.MOSI);
    const isActive = samples !== bits.CPHA.isSet;
    pins.SPICLK.set(isActive !== bits.CPOL.isSet ? 1 : 0);
    if (!samples) pins.MOSI.set(spi.nextBit);
  }
}
