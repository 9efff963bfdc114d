import type { LiveBit, LiveRegister } from '../../../core';
import type { Choice } from '../../../description';
import type { Machine } from '../../../machine';
import type { PinFunction } from '../../../pins';
import { Signal } from '../../../support';
import { Selector } from '../../selector';
import { PowerGate } from '../../system';
import { Prescaler, Ticks, hertzOf, overflowsOf, type Pulses } from '../../timers';
import type { Wiring } from '../../wiring';

export const SAMPLES_PER_BIT = 16;

const BITS = ['SM0', 'REN', 'TB8', 'RB8', 'TI', 'RI'] as const;
/** A UART that lacks one behaves as if it were 0. Without SM1 it has only modes 1 and 3. */
const OPTIONAL_BITS = ['SM1', 'SM2', 'SMOD0', 'EBRR', 'DBMOD', 'INTLO', 'DBISEL', 'FE', 'BR', 'OE', 'BRGEN'] as const;

/** A timer by its title, or the UART's own BRGR0 and BRGR1. `cure` tells the user how to start it. */
type BaudSource = { readonly cure: string } & (
  { readonly timer: string; readonly overflowsPerBit: number } | { readonly generator: true }
);

export interface UartDesign {
  /** The LPC900's details: mode 0 starts at once, and TB8 is latched only with double buffering. */
  readonly isLpc900?: boolean;
  readonly mode0ClocksPerBit?: Choice<number>;
  readonly mode2ClocksPerBit?: Choice<number>;
  /** For modes 1 and 3. */
  readonly transmitClock: Choice<BaudSource>;
  /** Default: that of the transmitter. */
  readonly receiveClock?: Choice<BaudSource>;
}

/** The UART's registers, pins and clocks: what its transmitter and receiver share. */
export class UartSettings {
  /** The mode, a rate, or whether the receiver is enabled may have changed. */
  readonly changed = new Signal();
  readonly bits: Record<(typeof BITS | typeof OPTIONAL_BITS)[number], LiveBit>;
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
  /** SADDR and SADEN. */
  readonly address: readonly (LiveRegister | undefined)[];
  readonly transmitSource: Selector<BaudSource>;
  private readonly receiveSource: Selector<BaudSource>;
  private readonly mode0: Selector<number>;
  private readonly mode2: Selector<number>;
  /** BRGR0 and BRGR1, if it has them. */
  private readonly divisor: readonly LiveRegister[];
  private readonly machine: Machine;
  private readonly ticks: Pulses;
  private readonly state;

  constructor(
    readonly wiring: Wiring,
    design: UartDesign,
  ) {
    const machine = (this.machine = wiring.machine);
    const { title } = wiring;
    const { transmitClock, receiveClock = transmitClock } = design;
    this.bits = wiring.bits(BITS, OPTIONAL_BITS);
    this.buffer = wiring.register('SBUF');
    this.address = ['SADDR', 'SADEN'].map((role) => wiring.optionalRegister(role));
    this.divisor = ['BRGR0', 'BRGR1'].flatMap((role) => wiring.optionalRegister(role) ?? []);
    this.isEnhanced = design.isLpc900 ?? false;
    this.transmitSource = new Selector(machine, transmitClock);
    this.receiveSource = new Selector(machine, receiveClock);
    this.mode0 = new Selector(machine, design.mode0ClocksPerBit ?? [['', 12]]);
    this.mode2 = new Selector(machine, design.mode2ClocksPerBit ?? [['', 64]]);
    this.ticks = new Ticks(machine);
    const timers = [...transmitClock, ...receiveClock].flatMap(([, source]) => ('timer' in source ? source.timer : []));
    const sources = [this.ticks, ...[...new Set(timers)].map((timer) => overflowsOf(machine, timer))];
    this.transmitClock = new Prescaler(machine, `${title} transmit clock`, sources);
    this.receiveClock = new Prescaler(machine, `${title} receive clock`, sources);
    this.txd = wiring.claim('TXD');
    this.rxd = wiring.claim('RXD');
    this.power = new PowerGate(wiring, 'SPD', title);
    // While SMOD0 is set SCON shows the framing error in place of SM0, so both are kept here.
    this.state = machine.state.keep(title, { mode: 0, framingError: false });

    this.hookRegisters();
    for (const clock of [this.transmitClock, this.receiveClock]) clock.changed.listen(() => this.changed.emit());
    machine.resets.listen(() => {
      this.state.mode = this.lowModeBit;
      this.state.framingError = false;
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
    this.wiring.report('uart-misuse', message, pc);
  }

  setFramingError(isSet = true): void {
    const { SM0, SMOD0, FE } = this.bits;
    this.state.framingError = isSet;
    FE.set(isSet);
    if (SMOD0.isSet) SM0.set(isSet);
  }

  private get lowModeBit(): number {
    const { SM1 } = this.bits;
    return SM1.isSet || SM1.mask === 0 ? 1 : 0;
  }

  private hookRegisters(): void {
    const { SM0, SM1, REN, SMOD0, FE, BRGEN } = this.bits;
    SM0.register.onWrite(() => this.controlWritten(), SM0.mask | SM1.mask | REN.mask);
    for (const setting of [this.transmitSource, this.receiveSource, this.mode0, this.mode2, BRGEN, this.power]) {
      setting.onToggle(() => this.update());
    }
    SMOD0.onToggle((showsError) => SM0.set(showsError ? this.state.framingError : this.state.mode >= 2));
    const { description } = SM0.register;
    const bits = description.bits.map((name, bit) => (1 << bit === SM0.mask ? 'FE' : name));
    // Its own meanings keep SM1 and FE from being read together as the mode.
    SM0.register.layout = () =>
      SMOD0.isSet ? { ...description, bits, meanings: { ...description.meanings } } : description;
    FE.onToggle((isSet) => this.setFramingError(isSet));
    for (const register of this.divisor) {
      const { name } = register.description;
      register.onWrite((written, previous) => {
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
    const { SM0, SMOD0 } = this.bits;
    if (!SMOD0.isSet) {
      state.mode = SM0.isSet ? 2 : 0;
    } else if (SM0.isSet && !state.framingError && state.mode < 2) {
      this.report(
        'Bit 7 of SCON was set while SMOD0 in PCON makes it the framing error flag, so SM0 stays 0 and the UART ' +
          'does not enter mode 2 or 3. Choose the mode first, then set SMOD0.',
      );
    }
    if (SMOD0.isSet) this.setFramingError(SM0.isSet);
    state.mode = (state.mode & 2) | this.lowModeBit;
    this.update();
  }

  private update(): void {
    this.chooseSource(this.transmitClock, this.transmitSource.value);
    this.chooseSource(this.receiveClock, this.receiveSource.value);
    this.changed.emit();
  }

  /** A sample is a sixteenth of a bit and a tick a sixteenth of a clock, so ticks per sample are clocks per bit. */
  private chooseSource(clock: Prescaler, source: BaudSource): void {
    const { machine, ticks, mode, divisor } = this;
    if (this.power.isOff) clock.select(undefined);
    else if (mode === 0) clock.select(ticks, this.mode0.value);
    else if (mode === 2) clock.select(ticks, this.mode2.value);
    else if ('timer' in source)
      clock.select(overflowsOf(machine, source.timer), source.overflowsPerBit / SAMPLES_PER_BIT);
    else if (!this.bits.BRGEN.isSet) clock.select(undefined);
    else clock.select(ticks, (divisor[1].value << 8) + divisor[0].value + 16);
  }
}
