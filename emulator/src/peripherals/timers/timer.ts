/** Follows UM10310 pp. 40-43. */
import type { LiveBit, LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import type { PinFunction } from '../../pins';
import { formatFrequency, hex } from '../../support';
import { labelOf } from '../pin-label';
import type { Selector } from '../selector';
import type { Wiring } from '../wiring';
import { attachCountInput } from './count-input';
import { Counter, FROM_PIN, STOPPED } from './counter';
import { describeOverflows, hertzOf } from './describe';
import { LateCheck } from './late-check';
import type { SampledPin } from './sampled-pin';
import { ticksPerCount, type TimerClock } from './timer-clock';
import { MODES, Mode, type ModeName } from './timer-modes';

export interface TimerSettings extends TimerClock {
  /** By the code in M2, M1 and M0. */
  readonly modes: readonly ModeName[];
  /** The title of the timer whose high byte takes this one's TR and TF while it is split. */
  readonly lendsTo?: string;
}

/**
 * A timer like the 8051's timers 0 and 1. While it runs, its counter holds the count, and TL and TH only what is not
 * part of that. ENT puts its overflows on pin OUT, or on its input pin T if there is no OUT.
 */
export class Timer {
  readonly counter: Counter;
  readonly high: LiveRegister;
  /** The ticks for each count, unless it counts its pin. */
  readonly clock: Selector<number>;
  private readonly machine: Machine;
  private readonly modes: readonly Mode[];
  private readonly state;
  private readonly low: LiveRegister;
  private readonly bits: Record<'flag' | 'run' | 'gate' | 'countsPin' | 'm0' | 'm1' | 'm2' | 'output', LiveBit>;
  private readonly input: PinFunction;
  private readonly pin: PinFunction;
  private readonly modeCheck: LateCheck;
  private readonly outputCheck: LateCheck;

  constructor(
    private readonly wiring: Wiring,
    settings: TimerSettings,
    private readonly gateInput: SampledPin | undefined,
  ) {
    const machine = (this.machine = wiring.machine);
    const { interrupts } = machine;
    const { title } = wiring;
    this.modes = settings.modes.map((name) => MODES[name]);
    this.clock = ticksPerCount(machine, settings);
    this.low = wiring.register('TL');
    this.high = wiring.register('TH');
    this.bits = {
      flag: wiring.bit('TF'),
      run: wiring.bit('TR'),
      gate: wiring.optionalBit('GATE'),
      countsPin: wiring.bit('C_T'),
      m0: wiring.optionalBit('M0'),
      m1: wiring.optionalBit('M1'),
      m2: wiring.optionalBit('M2'),
      output: wiring.optionalBit('ENT'),
    };
    this.state = machine.state.keep(title, {
      mode: this.modes[0],
      /** Timer 1 lends TR1 and TF1 to TH0 while timer 0 is split. */
      lent: false,
      /** The toggle output, or the phase of the PWM. */
      high: true,
      /** What software last loaded, in the modes that count in both bytes. */
      loaded: 0,
      outputWasSeen: false,
    });
    this.counter = new Counter(machine, `${title} counter`, () => this.overflow(), {
      keepsAlive: () => !this.state.lent && interrupts.wouldServe(this.bits.flag),
      movesPins: () => this.movesPin,
      leeway: () => (this.bits.output.isSet || this.state.mode === Mode.Pwm ? 0 : machine.scheduler.flagLeeway),
    });
    this.input = wiring.claim('T');
    this.pin = wiring.has('OUT') ? wiring.claim('OUT') : this.input;
    this.modeCheck = new LateCheck(
      machine,
      `${title} mode check`,
      () => this.bits.run.isSet && (this.isReserved || (this.bits.output.isSet && !this.drivesPin)),
      (pc) => this.reportMode(pc),
    );
    this.outputCheck = new LateCheck(
      machine,
      `${title} output check`,
      () => this.drivesPin && this.counter.isRunning && !this.state.outputWasSeen && this.pin.isHidden,
      (pc) => this.pin.reportIfHidden(pc),
    );
    attachCountInput(machine, this.input.name, this.counter, this.bits.countsPin);
    this.hookRegisters();
    machine.resets.listen(() => {
      Object.assign(this.state, { mode: this.modes[0], lent: false, high: true, loaded: 0, outputWasSeen: false });
      this.counter.clear();
      this.load();
    });
  }

  get isSplit(): boolean {
    return this.state.mode === Mode.Split;
  }

  get modeRegisters(): Set<LiveRegister> {
    const { m0, m1, m2 } = this.bits;
    return new Set([m0, m1, m2].filter(({ mask }) => mask !== 0).map(({ register }) => register));
  }

  get highByte(): number {
    return this.highByteOf(this.counter.value);
  }

  get summary(): string {
    const { machine, state, bits, counter } = this;
    const { mode, loaded } = state;
    if (this.isReserved) return `reserved mode ${this.modeCode}`;
    if (this.holdsItsCount || !(bits.run.isSet || state.lent)) return 'stopped';
    const step = bits.countsPin.isSet ? undefined : this.clock.value;
    const parts = [describeOverflows(machine, mode === Mode.Pwm ? 0x100 : counter.span, step)];
    if (mode <= Mode.SixteenBits && loaded !== 0) parts[0] += ` if reloaded with ${hex(loaded, 4)}`;
    if (step && mode === Mode.Pwm) {
      const duty = this.high.value === 0xff ? 0 : (0x100 - this.high.value) / 2.56;
      parts[0] = `PWM ${formatFrequency(hertzOf(machine, 0x100 * step), 4)}, ${Number(duty.toFixed(1))} %`;
      if (!this.drivesPin) parts.push('on no pin');
      else if (this.pin.isHidden) parts.push(`on ${labelOf(this.pin)}`);
    } else if (step && this.drivesPin) {
      parts.push(`${formatFrequency(hertzOf(machine, 2 * counter.span * step))} on ${labelOf(this.pin)}`);
    }
    if (bits.gate.isSet) parts.push(`while ${this.wiring.nameOf('INT')} is high`);
    return parts.join(', ');
  }

  lend(lent: boolean): void {
    if (lent === this.state.lent) return;
    this.state.lent = lent;
    this.reconfigure();
  }

  private lowByteOf(count: number): number {
    return this.state.mode === Mode.ThirteenBits ? (this.low.value & 0xe0) | (count & 0x1f) : count & 0xff;
  }

  private highByteOf(count: number): number {
    const { mode } = this.state;
    return mode >= Mode.AutoReload ? this.high.value : count >> (mode === Mode.ThirteenBits ? 5 : 8);
  }

  private get modeCode(): number {
    const { m0, m1, m2 } = this.bits;
    return (m2.isSet ? 4 : 0) | (m1.isSet ? 2 : 0) | (m0.isSet ? 1 : 0);
  }

  private get isReserved(): boolean {
    return this.state.mode === Mode.Reserved;
  }

  private get holdsItsCount(): boolean {
    return this.state.mode >= Mode.Held;
  }

  private get drivesPin(): boolean {
    return this.bits.output.isSet && !(this.bits.countsPin.isSet && this.pin === this.input);
  }

  private get movesPin(): boolean {
    if (!this.drivesPin || this.state.mode !== Mode.Pwm) return this.drivesPin;
    return this.high.value !== (this.pin.use === 1 ? 0 : 0xff);
  }

  private get step(): number {
    const { run, gate, countsPin } = this.bits;
    const runs = (run.isSet || this.state.lent) && (!gate.isSet || this.gateInput!.isHigh) && !this.holdsItsCount;
    if (!runs) return STOPPED;
    return countsPin.isSet ? FROM_PIN : this.clock.value;
  }

  private hookRegisters(): void {
    const { low, high, bits, state } = this;
    low.computeWith(() => this.lowByteOf(this.counter.value));
    high.computeWith(() => this.highByte);
    for (const register of [low, high]) {
      register.beforeWrite(() => this.store());
      register.onWrite((_, previous) => this.countWritten(register, previous));
    }
    this.clock.onToggle(() => this.reconfigure());
    bits.run.onToggle((runs) => {
      this.reconfigure();
      if (runs && (state.mode > Mode.Split || bits.output.isSet)) this.settingsChanged();
    });
    for (const bit of [bits.gate, bits.countsPin, bits.m0, bits.m1, bits.m2]) bit.onToggle(() => this.changeMode());
    bits.output.onToggle(() => {
      if (state.mode !== Mode.Pwm) state.high = true;
      state.outputWasSeen = false;
      this.changeMode();
    });
    bits.flag.onClear(() => this.askForOverflow());
    this.gateInput?.changed.listen(() => {
      if (bits.gate.isSet) this.reconfigure();
    });
  }

  private countWritten(register: LiveRegister, previous: number): void {
    const { state, low, high } = this;
    if (state.mode === Mode.SixteenBitReload) {
      const { value } = register;
      state.loaded = register === low ? (state.loaded & 0xff00) | value : (value << 8) | (state.loaded & 0xff);
      if (this.bits.run.isSet) register.value = previous;
    } else if (state.mode <= Mode.SixteenBits) {
      state.loaded = (high.value << 8) | low.value;
    }
    this.load();
  }

  /** Puts the count into TL and TH. */
  private store(): void {
    const count = this.counter.value;
    this.low.value = this.lowByteOf(count);
    this.high.value = this.highByteOf(count);
  }

  /** Goes on from what TL and TH hold. */
  private load(): void {
    const { state, counter, step } = this;
    const low = this.low.value;
    const high = this.high.value;
    if (state.mode >= Mode.AutoReload) {
      counter.load(low, 0x100, state.mode === Mode.AutoReload ? high : 0, step);
    } else if (state.mode === Mode.SixteenBitReload) {
      counter.load((high << 8) | low, 0x10000, state.loaded, step);
    } else {
      const modulus = state.mode === Mode.SixteenBits ? 0x10000 : 0x2000;
      counter.load(this.countOf((high << 8) | low), modulus, 0, step, modulus - this.countOf(state.loaded));
    }
    this.askForOverflow();
  }

  private countOf(word: number): number {
    return this.state.mode === Mode.SixteenBits ? word : ((word >> 8) << 5) | (word & 0x1f);
  }

  private reconfigure(): void {
    this.store();
    this.load();
  }

  private changeMode(): void {
    const { state } = this;
    const mode = this.modes[this.modeCode];
    this.store();
    if (mode === Mode.Pwm && state.mode !== Mode.Pwm) state.high = true;
    state.mode = mode;
    this.load();
    this.settingsChanged();
  }

  private settingsChanged(): void {
    this.showOutput();
    this.modeCheck.start();
    this.outputCheck.start();
  }

  private askForOverflow(): void {
    const { state, bits } = this;
    this.counter.announceNext((!bits.flag.isSet && !state.lent) || state.mode === Mode.Pwm || bits.output.isSet);
  }

  private overflow(): void {
    const { state, bits, counter } = this;
    const isPwm = state.mode === Mode.Pwm;
    if (!isPwm && !bits.output.isSet) return state.lent ? undefined : bits.flag.set();
    if (isPwm) {
      const lowTime = this.high.value;
      state.high = !state.high || lowTime === 0;
      counter.load(state.high ? lowTime : 0x100 - lowTime, 0x100, 0, this.step);
    } else {
      state.high = !state.high;
    }
    if (bits.output.isSet) this.showOutput();
    if (!state.lent) bits.flag.set(!isPwm || state.high);
    this.askForOverflow();
  }

  private showOutput(): void {
    const { state, pin } = this;
    const { input, drivesPin } = this;
    if (input !== pin || !drivesPin) input.set(this.bits.countsPin.isSet ? 'input' : 'off');
    if (!drivesPin) return input === pin ? undefined : pin.set('off');
    state.outputWasSeen ||= this.counter.isRunning && !pin.isHidden;
    pin.set(state.high && !(state.mode === Mode.Pwm && this.high.value === 0xff) ? 1 : 0);
  }

  private reportMode(pc: number): void {
    const { title } = this.wiring;
    const message = this.isReserved
      ? `${title} was started in mode ${this.modeCode}, which is reserved, so what silicon does is unknown; here ` +
        'it stands still. Clear M2 in TAMOD for modes 0 to 3, or choose mode 6 for PWM.'
      : `${title} is set both to count pin ${this.pin.name} (C/T in TMOD) and to drive it (ENT in AUXR1). The output ` +
        'works only when the timer counts the clock. Clear one of the two bits.';
    this.wiring.report('timer-misuse', message, pc);
  }
}
