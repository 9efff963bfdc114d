import type { LiveBit, LiveRegister, Machine } from '../../../core';
import type { PinFunction } from '../../../pins';
import { Signal } from '../../../support';
import { PowerGate } from '../../system';
import { Prescaler, Ticks, hertzOf, overflowsOf, type Pulses } from '../../timers';

export const SAMPLES_PER_BIT = 16;

/** A classic chip lacks most of these, and behaves as if they were 0. */
const BITS = [
  ...['SM0', 'SM1', 'SM2', 'REN', 'TB8', 'RB8', 'TI', 'RI', 'SMOD', 'SMOD0', 'EBRR'],
  ...['DBMOD', 'INTLO', 'DBISEL', 'FE', 'BR', 'OE', 'SBRGS', 'BRGEN', 'RCLK', 'TCLK'],
] as const;

/** The UART's registers, pins and clocks: what its transmitter and receiver share. */
export class UartSettings {
  /** The mode, a rate, or whether the receiver is enabled may have changed. */
  readonly changed = new Signal();
  readonly bits: Record<(typeof BITS)[number], LiveBit>;
  /** Its stored value is the receive buffer. */
  readonly buffer: LiveRegister;
  /** Sixteen pulses a bit. */
  readonly transmitClock: Prescaler;
  readonly receiveClock: Prescaler;
  readonly txd: PinFunction;
  readonly rxd: PinFunction;
  readonly power: PowerGate;
  /** The LPC900's UART, and not the classic one. */
  readonly isEnhanced: boolean;
  private readonly ticks: Pulses;
  private readonly state;

  constructor(private readonly machine: Machine) {
    const { registers, ports } = machine;
    const { timer1, timer2 } = overflowsOf(machine);
    this.bits = Object.fromEntries(BITS.map((name) => [name, registers.optionalBit(name)])) as UartSettings['bits'];
    this.buffer = registers.get('SBUF');
    this.isEnhanced = registers.has('SSTAT');
    this.ticks = new Ticks(machine);
    this.transmitClock = new Prescaler(machine, 'UART transmit clock', [this.ticks, timer1, timer2]);
    this.receiveClock = new Prescaler(machine, 'UART receive clock', [this.ticks, timer1, timer2]);
    this.txd = ports.claim('TXD');
    this.rxd = ports.claim('RXD');
    this.power = new PowerGate(machine, 'SPD', 'UART');
    // While SMOD0 is set SCON shows FE in place of SM0, so the mode is kept here.
    this.state = machine.state.keep('UART', { mode: 0 });

    this.hookRegisters();
    for (const clock of [this.transmitClock, this.receiveClock]) clock.changed.listen(() => this.changed.emit());
    machine.resets.listen(() => {
      this.state.mode = 0;
      this.update();
    });
  }

  get mode(): number {
    return this.state.mode;
  }

  /** In modes 1 to 3. */
  get dataBits(): 8 | 9 {
    return this.state.mode >= 2 ? 9 : 8;
  }

  /** 0 if the clock is stopped or follows a pin. */
  baudOf(clock: Pulses): number {
    return hertzOf(this.machine, clock.period * SAMPLES_PER_BIT);
  }

  report(message: string, pc?: number): void {
    this.machine.report('uart-misuse', message, pc);
  }

  private hookRegisters(): void {
    const { registers } = this.machine;
    const { SM0, SM1, REN, SMOD, SMOD0, FE, SBRGS, BRGEN, RCLK, TCLK } = this.bits;
    SM0.register.onWrite(() => this.controlWritten(), SM0.mask | SM1.mask | REN.mask);
    for (const bit of [SMOD, SBRGS, BRGEN, RCLK, TCLK]) bit.onToggle(() => this.update());
    this.power.onToggle(() => this.update());
    SMOD0.onToggle((showsError) => SM0.set(showsError ? FE.isSet : this.state.mode >= 2));
    FE.onChange(() => {
      if (SMOD0.isSet) SM0.set(FE.isSet);
    });
    for (const name of ['BRGR0', 'BRGR1']) {
      registers.find(name)?.onWrite((written, previous) => {
        if (!BRGEN.isSet || written === previous) return;
        this.report(
          `${name} was changed while the baud rate generator runs, which has an unpredictable result on silicon. ` +
            'Clear BRGEN in BRGCON, write BRGR0 and BRGR1, then set it again.',
        );
        this.update();
      });
    }
  }

  private controlWritten(): void {
    const { state } = this;
    const { SM0, SM1, SMOD0, FE } = this.bits;
    if (!SMOD0.isSet) {
      state.mode = SM0.isSet ? 2 : 0;
    } else if (SM0.isSet && !FE.isSet && state.mode < 2) {
      this.report(
        'Bit 7 of SCON was set while SMOD0 in PCON makes it the framing error flag, so SM0 stays 0 and the UART ' +
          'does not enter mode 2 or 3. Choose the mode first, then set SMOD0.',
      );
    }
    if (SMOD0.isSet) FE.set(SM0.isSet);
    state.mode = (state.mode & 2) | (SM1.isSet ? 1 : 0);
    this.update();
  }

  private update(): void {
    this.chooseSource(this.transmitClock, this.bits.TCLK.isSet);
    this.chooseSource(this.receiveClock, this.bits.RCLK.isSet);
    this.changed.emit();
  }

  /** A sample is a sixteenth of a bit and a tick a sixteenth of a clock, so ticks per sample are clocks per bit. */
  private chooseSource(clock: Prescaler, fromTimer2: boolean): void {
    const { machine, ticks, isEnhanced, mode } = this;
    const { SMOD, SBRGS, BRGEN } = this.bits;
    const slowdown = SMOD.isSet ? 1 : 2;
    if (this.power.isOff) clock.select(undefined);
    else if (mode === 0) clock.select(ticks, isEnhanced ? 16 : machine.chip.clocksPerCycle);
    else if (mode === 2) clock.select(ticks, (isEnhanced ? 16 : 32) * slowdown);
    else if (fromTimer2) clock.select(overflowsOf(machine).timer2);
    else if (!SBRGS.isSet) clock.select(overflowsOf(machine).timer1, slowdown);
    else if (!BRGEN.isSet) clock.select(undefined);
    else clock.select(ticks, (machine.registers.get('BRGR1').value << 8) + machine.registers.get('BRGR0').value + 16);
  }
}
