import type { LiveBit, LiveRegister, Machine } from '../../core';
import type { PinFunction } from '../../pins';
import { formatFrequency, hex } from '../../support';
import { attachCountInput } from './count-input';
import { Counter, FROM_PIN, STOPPED } from './counter';
import { describeOverflows, hertzOf } from './describe';
import { LateCheck } from './late-check';
import type { SampledPin } from './sampled-pin';

const THIRTEEN_BITS = 0;
const SIXTEEN_BITS = 1;
const AUTO_RELOAD = 2;
export const SPLIT = 3;
const PWM = 6;

/** Timer 0 or 1. While it runs, its counter holds the count, and TLn and THn only what is not part of that. */
export class Timer {
  readonly counter: Counter;
  private readonly state;
  private readonly low: LiveRegister;
  private readonly high: LiveRegister;
  private readonly bits: Record<'flag' | 'run' | 'gate' | 'countsPin' | 'm0' | 'm1' | 'm2' | 'output', LiveBit>;
  private readonly pin: PinFunction;
  private readonly modeCheck: LateCheck;
  private readonly outputCheck: LateCheck;

  constructor(
    private readonly machine: Machine,
    private readonly n: 0 | 1,
    private readonly gateInput: SampledPin,
  ) {
    const { registers, interrupts } = machine;
    this.low = registers.get(`TL${n}`);
    this.high = registers.get(`TH${n}`);
    this.bits = {
      flag: registers.bit(`TF${n}`),
      run: registers.bit(`TR${n}`),
      gate: registers.bit(`T${n}GATE`),
      countsPin: registers.bit(`T${n}C_T`),
      m0: registers.bit(`T${n}M0`),
      m1: registers.bit(`T${n}M1`),
      m2: registers.optionalBit(`T${n}M2`),
      output: registers.optionalBit(`ENT${n}`),
    };
    this.state = machine.state.keep(`timer ${n}`, {
      mode: THIRTEEN_BITS,
      /** Timer 1 lends TR1 and TF1 to TH0 while timer 0 is split. */
      lent: false,
      /** The toggle output, or the phase of the PWM. */
      high: true,
      /** What software last loaded in modes 0 and 1. */
      loaded: 0,
      outputWasSeen: false,
    });
    this.counter = new Counter(machine, `timer ${n} counter`, () => this.overflow(), {
      keepsAlive: () => !this.state.lent && interrupts.wouldServe(this.bits.flag),
      movesPins: () => this.movesPin,
      leeway: () => (this.bits.output.isSet || this.state.mode === PWM ? 0 : machine.scheduler.flagLeeway),
    });
    this.pin = machine.ports.claim(`T${n}`);
    this.modeCheck = new LateCheck(
      machine,
      `timer ${n} mode check`,
      () => this.bits.run.isSet && (this.isReserved || (this.bits.output.isSet && this.bits.countsPin.isSet)),
      (pc) => this.reportMode(pc),
    );
    this.outputCheck = new LateCheck(
      machine,
      `timer ${n} output check`,
      () => this.drivesPin && this.counter.isRunning && !this.state.outputWasSeen && this.pin.isHidden,
      (pc) => this.pin.reportIfHidden(pc),
    );
    attachCountInput(machine, `T${n}`, this.counter, this.bits.countsPin);
    this.hookRegisters();
    machine.resets.listen(() => {
      Object.assign(this.state, { mode: THIRTEEN_BITS, lent: false, high: true, loaded: 0, outputWasSeen: false });
      this.counter.clear();
      this.load();
    });
  }

  get mode(): number {
    return this.state.mode;
  }

  get highByte(): number {
    return this.highByteOf(this.counter.value);
  }

  get summary(): string {
    const { machine, state, bits, counter, n } = this;
    const { mode, loaded } = state;
    if (this.isReserved) return `reserved mode ${mode}`;
    if (this.isHeld || !(bits.run.isSet || state.lent)) return 'stopped';
    const step = bits.countsPin.isSet ? undefined : machine.scheduler.ticksPerCycle;
    const parts = [describeOverflows(machine, mode === PWM ? 0x100 : counter.span, step)];
    if (mode <= SIXTEEN_BITS && loaded !== 0) parts[0] += ` if reloaded with ${hex(loaded, 4)}`;
    if (step && mode === PWM) {
      const duty = this.high.value === 0xff ? 0 : (0x100 - this.high.value) / 2.56;
      parts[0] = `PWM ${formatFrequency(hertzOf(machine, 0x100 * step), 4)}, ${Number(duty.toFixed(1))} %`;
    } else if (step && this.drivesPin) {
      parts.push(`${formatFrequency(hertzOf(machine, 2 * counter.span * step))} on T${n}`);
    }
    if (bits.gate.isSet) parts.push(`while INT${n} is high`);
    return parts.join(', ');
  }

  lend(lent: boolean): void {
    if (lent === this.state.lent) return;
    this.state.lent = lent;
    this.reconfigure();
  }

  private lowByteOf(count: number): number {
    return this.state.mode === THIRTEEN_BITS ? (this.low.value & 0xe0) | (count & 0x1f) : count & 0xff;
  }

  private highByteOf(count: number): number {
    const { mode } = this.state;
    return mode > SIXTEEN_BITS ? this.high.value : count >> (mode === SIXTEEN_BITS ? 8 : 5);
  }

  private get isReserved(): boolean {
    return this.state.mode > SPLIT && this.state.mode !== PWM;
  }

  private get isHeld(): boolean {
    return this.isReserved || (this.n === 1 && this.state.mode === SPLIT);
  }

  private get drivesPin(): boolean {
    return this.bits.output.isSet && !this.bits.countsPin.isSet;
  }

  private get movesPin(): boolean {
    if (!this.drivesPin || this.state.mode !== PWM) return this.drivesPin;
    return this.high.value !== (this.pin.use === 1 ? 0 : 0xff);
  }

  private get step(): number {
    const { run, gate, countsPin } = this.bits;
    const runs = (run.isSet || this.state.lent) && (!gate.isSet || this.gateInput.isHigh) && !this.isHeld;
    if (!runs) return STOPPED;
    return countsPin.isSet ? FROM_PIN : this.machine.scheduler.ticksPerCycle;
  }

  private hookRegisters(): void {
    const { low, high, bits, state } = this;
    low.computeWith(() => this.lowByteOf(this.counter.value));
    for (const register of [low, high]) {
      register.beforeWrite(() => this.store());
      register.onWrite(() => this.load(true));
    }
    bits.run.onToggle((runs) => {
      this.reconfigure();
      if (runs && (state.mode > SPLIT || bits.output.isSet)) this.settingsChanged();
    });
    for (const bit of [bits.gate, bits.countsPin, bits.m0, bits.m1, bits.m2]) bit.onToggle(() => this.changeMode());
    bits.output.onToggle(() => {
      if (state.mode !== PWM) state.high = true;
      state.outputWasSeen = false;
      this.changeMode();
    });
    bits.flag.onClear(() => this.askForOverflow());
    this.gateInput.changed.listen(() => {
      if (bits.gate.isSet) this.reconfigure();
    });
  }

  /** Puts the count into TLn and THn. */
  private store(): void {
    const count = this.counter.value;
    this.low.value = this.lowByteOf(count);
    this.high.value = this.highByteOf(count);
  }

  /** Goes on from what TLn and THn hold. */
  private load(bySoftware = false): void {
    const { state, counter, step } = this;
    const low = this.low.value;
    const high = this.high.value;
    if (state.mode > SIXTEEN_BITS) {
      counter.load(low, 0x100, state.mode === AUTO_RELOAD ? high : 0, step);
    } else {
      if (bySoftware) state.loaded = (high << 8) | low;
      const modulus = state.mode === SIXTEEN_BITS ? 0x10000 : 0x2000;
      counter.load(this.countOf((high << 8) | low), modulus, 0, step, modulus - this.countOf(state.loaded));
    }
    this.askForOverflow();
  }

  private countOf(word: number): number {
    return this.state.mode === SIXTEEN_BITS ? word : ((word >> 8) << 5) | (word & 0x1f);
  }

  private reconfigure(): void {
    this.store();
    this.load();
  }

  private changeMode(): void {
    const { state, bits } = this;
    const mode = (bits.m2.isSet ? 4 : 0) | (bits.m1.isSet ? 2 : 0) | (bits.m0.isSet ? 1 : 0);
    this.store();
    if (mode === PWM && state.mode !== PWM) state.high = true;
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
    this.counter.announceNext((!bits.flag.isSet && !state.lent) || state.mode === PWM || bits.output.isSet);
  }

  private overflow(): void {
    const { state, bits, counter } = this;
    const isPwm = state.mode === PWM;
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
    if (!this.drivesPin) return pin.set(this.bits.countsPin.isSet ? 'input' : 'off');
    state.outputWasSeen ||= this.counter.isRunning && !pin.isHidden;
    pin.set(state.high && !(state.mode === PWM && this.high.value === 0xff) ? 1 : 0);
  }

  private reportMode(pc: number): void {
    const { n } = this;
    const message = this.isReserved
      ? `Timer ${n} was started in mode ${this.state.mode}, which is reserved, so what silicon does is unknown; here ` +
        `it stands still. Clear T${n}M2 in TAMOD for modes 0 to 3, or choose mode 6 for PWM.`
      : `Timer ${n} is set both to count pin T${n} (C/T in TMOD) and to drive it (ENT${n} in AUXR1). The output ` +
        'works only when the timer counts the clock. Clear one of the two bits.';
    this.machine.report('timer-misuse', message, pc);
  }
}
