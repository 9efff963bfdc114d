/**
 * What the chip makes of VDD: power loss, the brownout detectors, and the lowest supply for programming
 * (P89LPC9351 data sheet, 7.17).
 */
import type { LiveBit, LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import { Signal, formatFrequency } from '../../support';
import type { Wiring } from '../wiring';
import type { Clocks } from './clocks';
import type { Configuration } from './configuration';
import type { Power } from './power';

/** A detector trips below the first voltage and releases at the second. */
type Level = readonly [trip: number, release: number];

/** By code; the reserved code 00 acts as 01. */
export const RESET_LEVELS: readonly Level[] = [
  [2.2, 2.3],
  [2.2, 2.3],
  [2.4, 2.5],
  [3.0, 3.1],
];
const INTERRUPT_LEVELS: readonly Level[] = [
  [2.4, 2.5],
  [2.4, 2.5],
  [2.7, 2.8],
  [3.2, 3.3],
];
const SINGLE_LEVEL: Level = [2.5, 2.6];
const PROGRAMMING_LEVEL: Level = [2.4, 2.5];
const POWER_LEVEL: Level = [0.5, 1.5];
const DOUBLER_VOLTS = 2.7;

/** The limit of 12 MHz at 2.4 V rises in a straight line to 18 MHz at 3.0 V. */
function voltsNeededFor(hertz: number): number {
  return hertz <= 12e6 ? 0 : Math.min(3, Math.ceil(240 + (hertz - 12e6) / 1e5) / 100);
}

export class Supply {
  /** One of `isLost`, `holdsReset` and `isTooLowToProgram` has changed. */
  readonly changed = new Signal();
  private readonly state;
  private readonly bodcfg: LiveRegister | undefined;
  private readonly interruptMode: LiveBit;
  private readonly detectorOff: LiveBit;
  private readonly flag: LiveBit;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    private readonly configuration: Configuration,
    private readonly clocks: Clocks,
    private readonly power: Power,
  ) {
    const machine = (this.machine = wiring.machine);
    const { chip } = machine;
    this.state = machine.state.keep('supply', {
      lost: false,
      belowReset: false,
      belowInterrupt: false,
      belowProgramming: false,
      holdsReset: false,
    });
    this.bodcfg = wiring.optionalRegister('BODCFG');
    this.interruptMode = wiring.optionalBit('BOI');
    this.detectorOff = wiring.optionalBit('BOPD');
    this.flag = wiring.optionalBit(chip.brownout === 'levels' ? 'BOIF' : 'BOF');
    const settingChanged = (): void => {
      this.checkInterruptLevel();
      this.update();
    };
    this.bodcfg?.onWrite(settingChanged);
    this.interruptMode.onToggle(settingChanged);
    this.detectorOff.onToggle(settingChanged);
    wiring.optionalRegister('RSTSRC')?.onWrite((written, previous) => this.flagsWritten(written, previous));
    machine.onInput('vdd', () => this.update());
    clocks.changed.listen(() => this.checkSpeed());
    power.changed.listen(() => {
      // Only Total power-down matters, and only while VDD is low.
      if (this.state.belowReset || this.state.belowInterrupt) this.update();
    });
    machine.resets.listen((cause) => this.reset(cause === 'power-on'));
  }

  get isLost(): boolean {
    return this.state.lost;
  }

  get holdsReset(): boolean {
    return this.state.holdsReset;
  }

  get isTooLowToProgram(): boolean {
    return this.state.belowProgramming;
  }

  /** Such as `brownout reset below 2.4 V`. */
  get summary(): string[] {
    const parts = [`VDD ${Number(this.machine.pins.vdd.toFixed(2))} V`];
    if (this.resets) parts.push(`brownout reset below ${this.resetLevel[0]} V`);
    if (this.interrupts) parts.push(`brownout interrupt below ${this.interruptLevel[0]} V`);
    return parts;
  }

  private get detects(): boolean {
    const { brownout } = this.machine.chip;
    if (brownout === undefined || this.power.mode === 'total-power-down') return false;
    return brownout === 'levels' || (this.configuration.brownoutCode >= 2 && !this.detectorOff.isSet);
  }

  /** The older parts' one detector either resets or interrupts. */
  private get resets(): boolean {
    return this.detects && (this.bodcfg !== undefined || !this.interruptMode.isSet);
  }

  private get interrupts(): boolean {
    return this.detects && this.interruptMode.isSet;
  }

  private get resetLevel(): Level {
    return this.bodcfg ? RESET_LEVELS[this.configuration.brownoutCode] : SINGLE_LEVEL;
  }

  private get interruptLevel(): Level {
    return this.bodcfg ? INTERRUPT_LEVELS[this.bodcfg.value] : SINGLE_LEVEL;
  }

  private update(): void {
    const { state } = this;
    const { vdd } = this.machine.pins;
    const { lost, holdsReset, belowProgramming } = state;
    const isBelow = ([trip, release]: Level, tripped: boolean): boolean => vdd < (tripped ? release : trip);
    state.lost = isBelow(POWER_LEVEL, lost);
    state.belowReset = isBelow(this.resetLevel, state.belowReset);
    state.belowInterrupt = isBelow(this.interruptLevel, state.belowInterrupt);
    state.belowProgramming = isBelow(PROGRAMMING_LEVEL, belowProgramming);
    state.holdsReset = state.lost || (state.belowReset && this.resets);
    if (state.belowInterrupt && this.interrupts && !state.holdsReset) this.flag.set();
    this.checkSpeed();
    if (lost !== state.lost || holdsReset !== state.holdsReset || belowProgramming !== state.belowProgramming) {
      this.changed.emit();
    }
  }

  private reset(isPowerOn: boolean): void {
    const { bodcfg, configuration } = this;
    if (bodcfg) bodcfg.value = isPowerOn ? configuration.brownoutCode : bodcfg.valueBeforeReset;
    this.update();
    if (!bodcfg || configuration.brownoutCode !== 0) return;
    this.report(
      'UCFG1 holds the reserved brownout code 00 in BOE1 (bit 5) and BOE0 (bit 3). Silicon has no defined reset ' +
        'level for it; the emulator uses 2.2 V. Set one of the two bits.',
      0,
    );
  }

  /** Software can only clear flags, and a brownout's only once it is over. */
  private flagsWritten(written: number, previous: number): void {
    this.flag.register.value = written & previous;
    this.update();
  }

  private checkInterruptLevel(): void {
    const { bodcfg, configuration } = this;
    if (!bodcfg || !this.interruptMode.isSet) return;
    if (bodcfg.value === 0) {
      this.report(
        'The brownout interrupt is on with the reserved level code 00 in BODCFG. Silicon has no defined level for ' +
          'it; the emulator uses 2.4 V. Write 1, 2 or 3 to BODCFG.',
      );
    } else if (bodcfg.value < configuration.brownoutCode) {
      this.report(
        `The brownout interrupt level (${this.interruptLevel[0]} V) is not above the reset level ` +
          `(${this.resetLevel[0]} V), so the chip resets before it is warned. Raise BODCFG, or lower BOE1:0 in UCFG1.`,
      );
    }
  }

  /** A low reset level alone is harmless: what counts is that the CPU really runs too fast for its supply. */
  private checkSpeed(): void {
    const { chip, pins, scheduler } = this.machine;
    if (!chip.brownout || this.state.holdsReset || this.power.isDown) return;
    const needed = Math.max(voltsNeededFor(scheduler.hertz), this.clocks.isDoubling ? DOUBLER_VOLTS : 0);
    if (pins.vdd >= needed) return;
    this.report(
      `The CPU runs at ${formatFrequency(scheduler.hertz)}, which needs a VDD of ${needed} V, and VDD is lower. ` +
        'Silicon may execute wrongly. Use a slower clock, or a brownout level that resets the chip first.',
    );
  }

  private report(message: string, pc?: number): void {
    this.machine.report('power-misuse', message, pc);
  }
}
