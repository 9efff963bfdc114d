import { TICKS_PER_CLOCK, type LiveBit, type LiveRegister, type Machine } from '../../core';
import type { PinFunction } from '../../pins';
import { formatFrequency } from '../../support';
import { attachCountInput } from './count-input';
import { Counter, FROM_PIN, STOPPED } from './counter';
import { describeOverflows, hertzOf } from './describe';
import { LateCheck } from './late-check';
import { SampledPin } from './sampled-pin';

const BITS = ['TF2', 'EXF2', 'RCLK', 'TCLK', 'EXEN2', 'TR2', 'C_T2', 'CP_RL2', 'T2OE', 'DCEN'] as const;

/** `generator` is for the baud rate, the clock output or both. */
type Mode = 'capture' | 'auto-reload' | 'up-down' | 'generator';

/** The 8052's timer 2. */
export class Timer2 {
  readonly counter: Counter;
  private readonly bits: Record<(typeof BITS)[number], LiveBit>;
  private readonly count: readonly LiveRegister[];
  private readonly reload: readonly LiveRegister[];
  private readonly trigger: SampledPin;
  private readonly pin: PinFunction;
  private readonly triggerPin: PinFunction;
  private readonly outputCheck: LateCheck;
  private readonly state;

  constructor(private readonly machine: Machine) {
    const { registers, interrupts, ports } = machine;
    this.bits = Object.fromEntries(BITS.map((name) => [name, registers.optionalBit(name)])) as Timer2['bits'];
    this.count = [registers.get('TL2'), registers.get('TH2')];
    this.reload = [registers.get('RCAP2L'), registers.get('RCAP2H')];
    this.state = machine.state.keep('timer 2', { down: false });
    this.counter = new Counter(machine, 'timer 2 counter', () => this.overflow(), {
      keepsAlive: () => this.mode !== 'generator' && interrupts.wouldServe(this.bits.TF2),
      movesPins: () => this.clocksOut,
      leeway: () => (this.clocksOut ? 0 : machine.scheduler.flagLeeway),
    });
    this.pin = ports.claim('T2');
    this.triggerPin = ports.claim('T2EX');
    this.trigger = new SampledPin(machine, 'T2EX', () => this.usesTrigger, [this.bits.EXEN2, this.bits.DCEN]);
    this.outputCheck = new LateCheck(
      machine,
      'timer 2 output check',
      () => this.clocksOut && this.counter.isRunning && this.pin.isHidden,
      (pc) => this.pin.reportIfHidden(pc),
    );
    attachCountInput(machine, 'T2', this.counter, this.bits.C_T2);

    this.count[0].computeWith(() => this.value & 0xff);
    this.count[1].computeWith(() => this.value >> 8);
    for (const register of [...this.count, ...this.reload, registers.get('T2CON'), registers.find('T2MOD')]) {
      register?.beforeWrite(() => write(this.count, this.value));
      register?.onWrite(() => this.load(read(this.count)));
    }
    for (const bit of [this.bits.TR2, this.bits.T2OE]) bit.onToggle(() => this.outputCheck.start());
    this.trigger.changed.listen((high) => this.triggered(high));
    this.trigger.missed.listen((message) => machine.report('timer-misuse', message));
    machine.resets.listen(() => {
      this.counter.clear();
      this.load(0);
    });
    machine.summaries.set('Timer 2', () => this.summary);
  }

  private get mode(): Mode {
    const { RCLK, TCLK, CP_RL2, DCEN } = this.bits;
    if (RCLK.isSet || TCLK.isSet || this.clocksOut) return 'generator';
    if (CP_RL2.isSet) return 'capture';
    return DCEN.isSet ? 'up-down' : 'auto-reload';
  }

  private get clocksOut(): boolean {
    return this.bits.T2OE.isSet && !this.bits.C_T2.isSet;
  }

  private get usesTrigger(): boolean {
    return this.bits.EXEN2.isSet || this.mode === 'up-down';
  }

  private get value(): number {
    return this.mirrored(this.counter.value);
  }

  private get summary(): string {
    const { machine, counter, mode } = this;
    if (!counter.isRunning) return 'stopped';
    const step = counter.countsPin ? undefined : counter.period / counter.span;
    if (mode !== 'generator' || !step) return `${mode}, ${describeOverflows(machine, counter.span, step)}`;
    const hertz = hertzOf(machine, counter.period);
    const baud = this.bits.RCLK.isSet || this.bits.TCLK.isSet ? [`${Math.round(hertz / 16)} baud`] : [];
    return [...baud, ...(this.clocksOut ? [`${formatFrequency(hertz / 2)} on T2`] : [])].join(', ');
  }

  /** Counting down from FFFFh to RCAP2 is counting up from RCAP2 to FFFFh, seen in a mirror. */
  private mirrored(value: number): number {
    return this.state.down ? (read(this.reload) - 1 - value) & 0xffff : value;
  }

  private load(value: number): void {
    const { bits, mode, pin } = this;
    const clockStep = mode === 'generator' ? 2 * TICKS_PER_CLOCK : this.machine.scheduler.ticksPerCycle;
    const step = bits.C_T2.isSet ? FROM_PIN : clockStep;
    this.state.down = mode === 'up-down' && !this.trigger.isHigh;
    const reload = mode === 'capture' ? 0 : read(this.reload);
    this.counter.load(this.mirrored(value), 0x10000, reload, bits.TR2.isSet ? step : STOPPED);
    if (!this.clocksOut) pin.set(bits.C_T2.isSet ? 'input' : 'off');
    else if (pin.use !== 0) pin.set(1);
    this.triggerPin.set(this.usesTrigger ? 'input' : 'off');
    this.askForOverflow();
  }

  private askForOverflow(): void {
    const { mode } = this;
    this.counter.announceNext(mode === 'generator' ? this.clocksOut : mode === 'up-down' || !this.bits.TF2.isSet);
  }

  private overflow(): void {
    const { bits, mode, pin } = this;
    if (this.clocksOut) pin.set(pin.use === 1 ? 0 : 1);
    if (mode === 'up-down') bits.EXF2.set(!bits.EXF2.isSet);
    if (mode !== 'generator') bits.TF2.set();
    this.askForOverflow();
  }

  private triggered(high: boolean): void {
    const { mode, bits } = this;
    if (mode === 'up-down') return this.load(this.value);
    if (high || !bits.EXEN2.isSet || !this.machine.scheduler.isClockRunning) return;
    if (mode === 'capture') write(this.reload, this.value);
    if (mode === 'auto-reload') this.load(read(this.reload));
    bits.EXF2.set();
  }
}

function read(pair: readonly LiveRegister[]): number {
  return pair[0].value | (pair[1].value << 8);
}

function write(pair: readonly LiveRegister[], value: number): void {
  pair[0].value = value & 0xff;
  pair[1].value = value >> 8;
}
