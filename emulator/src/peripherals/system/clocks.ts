/** The clock tree, from the oscillators to the CPU clock (UM10310 pp. 22-25). */
import type { Alarm, LiveBit, LiveRegister } from '../../core';
import type { Choice } from '../../description';
import { RC_OSCILLATOR_HERTZ, type Machine } from '../../machine';
import { Signal, formatFrequency } from '../../support';
import { Selector } from '../selector';
import type { Wiring } from '../wiring';
import { FOSC, Source, type Configuration } from './configuration';

export const WATCHDOG_OSCILLATOR_HERTZ = 400_000;

const TRIM_FIELD = 0x3f;
/** The share by which one step of TRIM slows the RC oscillator. No document gives it. */
const TRIM_STEP = 0.005;
const CLKDBL = 0x08;
const CLKOK = 0x80;
const LOW_POWER_LIMIT = 8_000_000;

/** `typical` stands in for the frequency of an outside source that the configuration needs and the board lacks. */
const SOURCES: Partial<Record<Source, { name: string; hertz?: number; typical?: number }>> = {
  [Source.HighSpeedCrystal]: { name: 'high-speed crystal', typical: RC_OSCILLATOR_HERTZ },
  [Source.MediumSpeedCrystal]: { name: 'medium-speed crystal', typical: RC_OSCILLATOR_HERTZ / 2 },
  [Source.LowSpeedCrystal]: { name: 'low-speed crystal', typical: 32_768 },
  [Source.Rc]: { name: 'RC oscillator', hertz: RC_OSCILLATOR_HERTZ },
  [Source.WatchdogOscillator]: { name: 'watchdog oscillator', hertz: WATCHDOG_OSCILLATOR_HERTZ },
  [Source.External]: { name: 'external clock', typical: RC_OSCILLATOR_HERTZ },
};

/** Undefined for a reserved code. */
export function sourceNameOf(source: Source): string | undefined {
  return SOURCES[source]?.name;
}

export function isCrystal(source: Source): boolean {
  return source <= Source.LowSpeedCrystal;
}

export interface ClockSettings {
  /** The CPU clock over the oscillator's: a whole number, such as 2 in X2 mode, or 1 over a whole number. */
  readonly clockFactor?: Choice<number>;
}

export class Clocks {
  /** The source or the rate may be another one now. */
  readonly changed = new Signal();
  private readonly state;
  private readonly divm: LiveRegister | undefined;
  private readonly ckrl: LiveRegister | undefined;
  private readonly trim: LiveRegister | undefined;
  private readonly clkcon: LiveRegister | undefined;
  private readonly forceRc: LiveBit;
  private readonly lowPower: LiveBit;
  private readonly factor: Selector<number>;
  private readonly wakeUp: Alarm;
  private readonly switchOver: Alarm;
  private readonly machine: Machine;

  constructor(
    wiring: Wiring,
    { clockFactor = [['', 1]] }: ClockSettings,
    private readonly configuration: Configuration,
  ) {
    const machine = (this.machine = wiring.machine);
    const { scheduler } = machine;
    this.state = machine.state.keep('clocks', { selected: Source.Rc, doubled: false, switchedBy: 0 });
    this.divm = wiring.optionalRegister('DIVM');
    this.ckrl = wiring.optionalRegister('CKRL');
    this.ckrl?.onWrite(() => this.update());
    this.trim = wiring.optionalRegister('TRIM');
    this.clkcon = wiring.optionalRegister('CLKCON');
    this.forceRc = wiring.optionalBit('RCCLK');
    this.lowPower = wiring.optionalBit('CLKLP');
    this.wakeUp = scheduler.timeAlarm(() => scheduler.setClockRunning(true));
    this.switchOver = scheduler.timeAlarm(() => this.finishSwitch(), { keepsAlive: () => false });
    this.factor = new Selector(machine, clockFactor);
    this.factor.onToggle(() => this.update());
    this.divm?.onWrite(() => this.update());
    this.trim?.onWrite((written, previous) => this.trimWritten(written, previous));
    this.clkcon?.onWrite((_, previous) => this.controlWritten(this.clkcon!, previous));
    this.lowPower.onToggle(() => this.checkRate());
    machine.resets.listen(() => this.reset());
    machine.summaries.set('Clocks', () => this.summary);
  }

  /** The source that FOSC has put in charge. TRIM.RCCLK may overrule it. */
  get selected(): Source {
    return this.state.selected;
  }

  /** What the CPU runs from, such as `RC oscillator`. */
  get sourceName(): string {
    if (!this.hasOwnOscillators) return this.machine.chip.hasTrimmedOscillator ? 'RC oscillator' : 'crystal';
    return SOURCES[this.source]!.name + (this.isDoubling ? ', doubled' : '');
  }

  get isDoubling(): boolean {
    return this.state.doubled && this.source === Source.Rc;
  }

  /** The frequency at XTAL1, if there is one. */
  get crystalHertz(): number | undefined {
    const { options, chip } = this.machine;
    return options.crystal ?? chip.defaultCrystal ?? SOURCES[this.configuration.source]?.typical;
  }

  /** The CPU clock is this, divided by `divider`. */
  get oscillatorHertz(): number {
    return this.hertzOf(this.source)! * Math.max(1, this.factor.value);
  }

  get divider(): number {
    const half = this.ckrl ? 0xff - this.ckrl.value : (this.divm?.value ?? 0);
    return (2 * half || 1) * Math.max(1, Math.round(1 / this.factor.value));
  }

  stop(): void {
    this.wakeUp.cancel();
    this.machine.scheduler.setClockRunning(false);
  }

  /** Lets the CPU clock run again after the wake-up delay. */
  start(): void {
    if (this.machine.scheduler.isClockRunning || this.wakeUp.isBooked) return;
    this.wakeUp.after(this.wakeUpNanos(this.source));
  }

  private get hasOwnOscillators(): boolean {
    return this.machine.chip.defaultCrystal === undefined;
  }

  private get source(): Source {
    return this.forceRc.isSet ? Source.Rc : this.state.selected;
  }

  private get summary(): string {
    const { scheduler } = this.machine;
    const parts = [`CCLK ${formatFrequency(scheduler.hertz)} from the ${this.sourceName}`];
    if (this.factor.value > 1) parts.push(`times ${this.factor.value}`);
    if (this.divider > 1) parts.push(`divided by ${this.divider}`);
    if (this.clkcon && !(this.clkcon.value & CLKOK)) parts.push('switching');
    if (!scheduler.isClockRunning) parts.push('stopped');
    return parts.join(', ');
  }

  private hertzOf(source: Source): number | undefined {
    if (source !== Source.Rc) return SOURCES[source]?.hertz ?? this.crystalHertz;
    const steps = this.trim ? (this.trim.value & TRIM_FIELD) - (this.trim.description.reset & TRIM_FIELD) : 0;
    return Math.round(RC_OSCILLATOR_HERTZ * (1 - TRIM_STEP * steps)) * (this.state.doubled ? 2 : 1);
  }

  private wakeUpNanos(source: Source): number {
    if (!this.hasOwnOscillators) return 0;
    const { wakeUpClocks } = this.machine.chip;
    const periods = (count: number): number => Math.ceil((count * 1e9) / this.hertzOf(source)!);
    if (isCrystal(source)) return periods(wakeUpClocks?.crystal ?? 1024) + 80_000;
    if (wakeUpClocks) return periods(wakeUpClocks.other) + 80_000;
    return source === Source.Rc ? 250_000 : periods(32);
  }

  private update(pc?: number): void {
    this.machine.scheduler.setClock(this.oscillatorHertz, this.divider);
    this.checkRate(pc);
    this.changed.emit();
  }

  private reset(): void {
    const { state, configuration, clkcon } = this;
    const source = SOURCES[configuration.source];
    this.switchOver.cancel();
    state.selected = source ? configuration.source : Source.Rc;
    state.doubled = configuration.doublesClock;
    if (clkcon) clkcon.value = CLKOK | (state.doubled ? CLKDBL : 0) | state.selected;
    this.update(0);
    if (!source) {
      this.report(
        'UCFG1 selects a clock source that does not exist (FOSC 101 or 110). Silicon may not start at all; the ' +
          'emulator uses the RC oscillator. Choose another code, such as 011.',
        0,
      );
    } else if (source.typical && this.hasOwnOscillators && this.machine.options.crystal === undefined) {
      this.report(
        `UCFG1 selects the ${source.name}, but the board has none. Silicon would not start; the emulator assumes ` +
          `${formatFrequency(source.typical)}, so every time may be wrong. Give the frequency with the clock setting.`,
        0,
      );
    }
  }

  private controlWritten(clkcon: LiveRegister, previous: number): void {
    const { state } = this;
    const wanted: Source = clkcon.value & FOSC;
    if (!(previous & CLKOK)) {
      clkcon.value = previous;
      this.report(
        'CLKCON was written while a clock switch was under way, which silicon forbids; the write is lost. Wait ' +
          'until CLKOK is 1.',
      );
      return;
    }
    state.switchedBy = this.machine.cpu.instructionAddress;
    if (wanted === state.selected) return this.finishSwitch();
    clkcon.value &= ~CLKOK;
    const source = SOURCES[wanted];
    if (!source) {
      this.report(
        'CLKCON selects a clock source that does not exist (FOSC 101 or 110). The result on silicon is undefined; ' +
          'here the switch never ends. Choose another code.',
      );
    } else if (this.hertzOf(wanted) === undefined) {
      this.report(
        `CLKCON selects the ${source.name}, but the board has none, so CLKOK stays 0. Give its frequency with the ` +
          'clock setting, and UCFG1 with the config setting to start from another source.',
      );
    } else {
      this.switchOver.after(this.wakeUpNanos(wanted));
    }
  }

  private finishSwitch(): void {
    const clkcon = this.clkcon!;
    clkcon.value |= CLKOK;
    this.state.selected = clkcon.value & FOSC;
    this.state.doubled = (clkcon.value & CLKDBL) !== 0;
    this.update(this.state.switchedBy);
  }

  private trimWritten(written: number, previous: number): void {
    const changed = written ^ previous;
    if (changed & ~TRIM_FIELD && changed & TRIM_FIELD && (written & TRIM_FIELD) === 0) {
      this.report(
        'This write changes ENCLK or RCCLK and also wipes the factory calibration in TRIM[5:0], which detunes the RC ' +
          'oscillator and every baud rate with it. Change the one bit with ORL or ANL.',
      );
    }
    this.update();
  }

  private checkRate(pc?: number): void {
    const { hertz } = this.machine.scheduler;
    if (!this.lowPower.isSet || hertz <= LOW_POWER_LIMIT) return;
    this.report(
      `CLKLP is set while the CPU clock is ${formatFrequency(hertz)}. Above 8 MHz silicon is not reliable in that ` +
        'mode. Clear CLKLP in AUXR1 before raising the clock.',
      pc,
    );
  }

  private report(message: string, pc?: number): void {
    this.machine.report('clock-misuse', message, pc);
  }
}
