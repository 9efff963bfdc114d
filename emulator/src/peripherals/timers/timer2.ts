/** Follows the AT89S52 data sheet, sections 10 to 12. */
import type { LiveBit, LiveRegister } from '../../core';
import type { Choice } from '../../description';
import type { Machine } from '../../machine';
import type { PinFunction } from '../../pins';
import { formatFrequency } from '../../support';
import { labelOf } from '../pin-label';
import type { Selector } from '../selector';
import type { Wiring } from '../wiring';
import { attachCountInput } from './count-input';
import { Counter, FROM_PIN, STOPPED } from './counter';
import { describeOverflows, hertzOf } from './describe';
import { LateCheck } from './late-check';
import { SampledPin } from './sampled-pin';
import { ticksPerCount, type TimerClock } from './timer-clock';

const BITS = ['TF2', 'EXF2', 'RCLK', 'TCLK', 'EXEN2', 'TR2', 'C_T2', 'CP_RL2'] as const;
const OPTIONAL_BITS = ['T2OE', 'DCEN'] as const;

/** `generator` is for the baud rate, the clock output or both. */
type Mode = 'capture' | 'auto-reload' | 'up-down' | 'generator';

export interface Timer2Settings extends TimerClock {
  /** The CPU clocks for each count while it gives the baud rate or the clock output. Default: 2. */
  readonly generatorClocksPerCount?: Choice<number>;
}

/** The 8052's timer 2. */
export class Timer2 {
  readonly counter: Counter;
  readonly fragile: readonly LiveRegister[];
  private readonly clock: Selector<number>;
  private readonly generatorClock: Selector<number>;
  private readonly bits: Record<(typeof BITS | typeof OPTIONAL_BITS)[number], LiveBit>;
  private readonly count: readonly LiveRegister[];
  private readonly reload: readonly LiveRegister[];
  private readonly trigger: SampledPin;
  private readonly pin: PinFunction;
  private readonly triggerPin: PinFunction;
  private readonly outputCheck: LateCheck;
  private readonly state;
  private readonly machine: Machine;

  constructor(wiring: Wiring, settings: Timer2Settings) {
    const machine = (this.machine = wiring.machine);
    const { interrupts } = machine;
    this.bits = wiring.bits(BITS, OPTIONAL_BITS);
    this.clock = ticksPerCount(machine, settings);
    this.generatorClock = ticksPerCount(machine, { clocksPerCount: settings.generatorClocksPerCount ?? [['', 2]] });
    this.count = [wiring.register('TL2'), wiring.register('TH2')];
    this.reload = [wiring.register('RCAP2L'), wiring.register('RCAP2H')];
    this.fragile = [...this.count, ...this.reload];
    this.state = machine.state.keep(wiring.title, { down: false });
    this.counter = new Counter(machine, `${wiring.title} counter`, () => this.overflow(), {
      keepsAlive: () => this.mode !== 'generator' && interrupts.wouldServe(this.bits.TF2),
      movesPins: () => this.clocksOut,
      leeway: () => (this.clocksOut ? 0 : machine.scheduler.flagLeeway),
    });
    this.pin = wiring.claim('T2');
    this.triggerPin = wiring.claim('T2EX');
    this.trigger = new SampledPin(machine, this.triggerPin.name, () => this.usesTrigger, [
      this.bits.EXEN2,
      this.bits.DCEN,
    ]);
    this.outputCheck = new LateCheck(
      machine,
      `${wiring.title} output check`,
      () => this.clocksOut && this.counter.isRunning && this.pin.isHidden,
      (pc) => this.pin.reportIfHidden(pc),
    );
    attachCountInput(machine, this.pin.name, this.counter, this.bits.C_T2);

    this.count[0].computeWith(() => this.value & 0xff);
    this.count[1].computeWith(() => this.value >> 8);
    const controls = Object.values(this.bits).flatMap(({ register, mask }) => (mask === 0 ? [] : register));
    for (const register of new Set([...this.fragile, ...controls])) {
      register.beforeWrite(() => write(this.count, this.value));
      register.onWrite(() => this.load(read(this.count)));
    }
    for (const clock of [this.clock, this.generatorClock]) clock.onToggle(() => this.load(this.value));
    for (const bit of [this.bits.TR2, this.bits.T2OE]) bit.onToggle(() => this.outputCheck.start());
    this.trigger.changed.listen((high) => this.triggered(high));
    this.trigger.missed.listen((message) => machine.report('timer-misuse', message));
    machine.resets.listen(() => {
      this.counter.clear();
      this.load(0);
    });
    wiring.summarise(() => this.summary);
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
    return [...baud, ...(this.clocksOut ? [`${formatFrequency(hertz / 2)} on ${labelOf(this.pin)}`] : [])].join(', ');
  }

  /** Counting down from FFFFh to RCAP2 is counting up from RCAP2 to FFFFh, seen in a mirror. */
  private mirrored(value: number): number {
    return this.state.down ? (read(this.reload) - 1 - value) & 0xffff : value;
  }

  private load(value: number): void {
    const { bits, mode, pin } = this;
    const clockStep = (mode === 'generator' ? this.generatorClock : this.clock).value;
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
