import type { Alarm, LiveBit, LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import { Signal } from '../../support';
import { PowerGate } from '../system';
import type { Wiring } from '../wiring';
import { CompareChannel, OutputMode } from './compare-channel';
import { advance, stepsToLeave, stepsToReload, type Counting, type Position } from './counting';
import { Pll } from './pll';
import { WideRegister } from './wide-register';

/** TMOD21:20. */
export enum TimerMode {
  Stopped,
  Basic,
  Asymmetrical,
  Symmetrical,
}

const NO_COUNT = -1;

const RESET_STATE = {
  count: 0,
  rising: true,
  /** The tick at which the counter took `count`, and the ticks for each step; 0 while it does not count. */
  since: 0,
  stepTicks: 0,
  mode: TimerMode.Stopped,
  counting: 'up' as Counting,
  top: 0,
  /** Written to TH2 and TL2, to be taken at the next step. */
  writtenCount: NO_COUNT,
  /** In alternating mode: whether it is the turn of B and D. */
  secondTurn: false,
};

/** The CCU's timer with its compare channels. It books only the steps at which something can be seen. */
export class CcuTimer {
  readonly channels: readonly CompareChannel[];
  readonly pll: Pll;
  readonly gate: PowerGate;
  readonly reload: WideRegister;
  readonly counter: WideRegister;
  /** TCOU2 has been written. */
  readonly updateRequested = new Signal();
  readonly state;
  private readonly control: LiveRegister;
  private readonly prescaler: WideRegister;
  private readonly overflow: LiveBit;
  private readonly update: LiveBit;
  private readonly halted: LiveBit;
  private readonly down: LiveBit;
  private readonly alternating: readonly LiveBit[];
  private readonly alarm: Alarm;
  private readonly machine: Machine;

  constructor(readonly wiring: Wiring) {
    const machine = (this.machine = wiring.machine);
    const { scheduler, interrupts } = machine;
    this.state = machine.state.keep('ccu timer', { ...RESET_STATE });
    this.channels = [...'ABCD'].map((letter) => new CompareChannel(wiring, letter));
    this.pll = new Pll(wiring);
    this.gate = new PowerGate(wiring, 'CCUPD', 'CCU');
    this.reload = new WideRegister(wiring, 'TOR2?');
    this.counter = new WideRegister(wiring, 'T?2');
    this.prescaler = new WideRegister(wiring, 'TPCR2?');
    this.control = wiring.register('TCR20');
    [this.overflow, this.update, this.halted, this.down] = ['TOIF2', 'TCOU2', 'HLTRN', 'TDIR2'].map((name) =>
      wiring.bit(name),
    );
    this.alternating = [wiring.bit('ALTAB'), wiring.bit('ALTCD')];
    const flags = [this.overflow, ...this.channels.map(({ flag }) => flag)];
    this.alarm = scheduler.tickAlarm(() => this.ring(), {
      keepsAlive: () => flags.some((flag) => interrupts.wouldServe(flag)),
      movesPins: () => this.channels.some((channel) => channel.drivesPin),
    });
    this.hookRegisters();
    machine.resets.listen(() => {
      Object.assign(this.state, RESET_STATE);
      this.alarm.cancel();
    });
  }

  get count(): number {
    return this.position.count;
  }

  get hasClock(): boolean {
    return !this.gate.isOff && this.machine.scheduler.isClockRunning;
  }

  get isPwm(): boolean {
    return this.state.mode >= TimerMode.Asymmetrical;
  }

  /** Whether the channel has a pulse only in every other period. */
  alternates(channel: CompareChannel): boolean {
    return this.state.mode === TimerMode.Asymmetrical && this.alternating[this.channels.indexOf(channel) >> 1].isSet;
  }

  /** A capture event on channel A. */
  haltIfEnabled(): void {
    if (!this.isPwm || !this.wiring.bit('HLTEN').isSet) return;
    this.halted.set();
    this.applyHalt();
  }

  private get position(): Position {
    const { count, rising, counting, top } = this.state;
    const position = { count, rising };
    advance(position, counting, top, this.stepsPassed);
    return position;
  }

  private get stepsPassed(): number {
    const { since, stepTicks } = this.state;
    return stepTicks && Math.floor((this.machine.scheduler.ticks - since) / stepTicks);
  }

  private hookRegisters(): void {
    const locked = this.wiring.bit('PLLEN');
    this.control.computeWith((modifying) => {
      const stored = this.control.value & ~(modifying || this.pll.isLocked ? 0 : locked.mask);
      if (!this.isPwm || modifying) return stored;
      return this.position.rising ? stored & ~this.down.mask : stored | this.down.mask;
    });
    this.control.onWrite(() => this.reconfigure());
    this.pll.locked.listen(() => this.reconfigure());
    this.gate.onToggle(() => this.reconfigure());
    this.prescaler.onWrite(() => this.reconfigure(true));
    this.wiring.register('TIFR2').onWrite(() => this.reconfigure());
    this.wiring.register('TCR21').onWrite((written, previous) => {
      // Writing 0 does not cancel a pending update.
      if (previous & this.update.mask) this.update.set();
      if (written & this.update.mask) this.updateRequested.emit();
      this.reconfigure();
    });
    this.counter.readThroughShadow(() => this.count);
    this.counter.low.onWrite(() => {
      this.catchUp(this.stepsPassed);
      this.state.writtenCount = this.counter.stored;
      this.reconfigure();
    });
    for (const channel of this.channels)
      channel.control.onWrite((_, previous) => this.channelWritten(channel, previous));
  }

  private channelWritten(channel: CompareChannel, previous: number): void {
    if (this.state.mode === TimerMode.Basic) {
      const wasOff = (previous & 3) === 0;
      if (wasOff && channel.mode === OutputMode.Plain) channel.setLatch(true);
      if (channel.force.isSet) channel.actAsTimer();
      channel.force.clear();
    }
    channel.connect();
    this.reconfigure();
  }

  /** Brings the counter up to now under the old settings, and goes on under those in the registers. */
  private reconfigure(restartPrescaler = false): void {
    const { state } = this;
    const { ticks, ticksPerCycle } = this.machine.scheduler;
    this.catchUp(this.stepsPassed);
    const before = state.mode;
    state.mode = this.control.value & 3;
    const counts = !this.gate.isOff && (this.isPwm ? this.pll.isLocked : state.mode === TimerMode.Basic);
    const stepTicks = counts ? (this.isPwm ? this.pll.period : ticksPerCycle) * (this.prescaler.stored + 1) : 0;
    if (restartPrescaler || stepTicks !== state.stepTicks) state.since = ticks;
    state.stepTicks = stepTicks;
    if (state.mode === TimerMode.Symmetrical) state.counting = 'triangle';
    else state.counting = state.mode === TimerMode.Asymmetrical || this.down.isSet ? 'down' : 'up';
    if (state.counting !== 'triangle' || state.mode !== before) state.rising = state.counting !== 'down';
    if (!counts) this.takeWrittenCount();
    if (!this.isPwm) this.takeShadows();
    this.turnAtEnds();
    if (state.mode !== before) this.enterMode();
    this.applyHalt();
    this.book();
  }

  private enterMode(): void {
    this.state.secondTurn = false;
    if (this.state.mode !== TimerMode.Basic) return;
    for (const channel of this.channels) {
      channel.force.clear();
      if (channel.mode === OutputMode.Plain) channel.setLatch(true);
    }
  }

  private applyHalt(): void {
    if (!this.isPwm || !this.halted.isSet) return;
    for (const channel of this.channels) if (channel.drivesPin) channel.setLatch(channel.force.isSet);
  }

  private catchUp(steps: number): void {
    const { state } = this;
    if (steps === 0) return;
    advance(state, state.counting, state.top, steps);
    state.since += steps * state.stepTicks;
  }

  private book(): void {
    const { state, channels } = this;
    const { counting, top } = state;
    let steps = state.writtenCount === NO_COUNT ? Infinity : 1;
    let watchesReload = !this.overflow.isSet || this.update.isSet;
    for (const channel of channels) {
      if (channel.mode === OutputMode.Off || (channel.flag.isSet && !channel.drivesPin)) continue;
      steps = Math.min(steps, stepsToLeave(state, counting, top, channel.state.value));
      watchesReload = true;
    }
    if (watchesReload) steps = Math.min(steps, stepsToReload(state, counting, top));
    if (counting === 'triangle' && !this.overflow.isSet)
      steps = Math.min(steps, stepsToLeave(state, counting, top, top));
    this.alarm.at(state.stepTicks === 0 ? Infinity : state.since + steps * state.stepTicks);
  }

  private ring(): void {
    const { state } = this;
    this.catchUp(this.stepsPassed - 1);
    if (state.writtenCount === NO_COUNT) {
      this.step();
    } else {
      state.since += state.stepTicks;
      this.takeWrittenCount();
    }
    this.turnAtEnds();
    this.book();
  }

  /** Matches act on the step that leaves the matching count; an underflow at the same step wins. */
  private step(): void {
    const { state, channels } = this;
    const { count, rising, counting, mode } = state;
    const reloads = stepsToReload(state, counting, state.top) === 1;
    const underflows = reloads && mode === TimerMode.Asymmetrical;
    if (reloads || (counting === 'triangle' && count === state.top)) this.overflow.set();
    const matches = channels.filter((channel) => channel.mode !== OutputMode.Off && channel.state.value === count);
    if (reloads) this.takeShadows();
    this.catchUp(1);
    for (const channel of matches) {
      channel.flag.set();
      if (mode === TimerMode.Basic) channel.actAsTimer();
      else if (!this.halted.isSet && !underflows && !this.isGated(channel)) channel.setPulse(!rising);
    }
    if (!underflows) return;
    state.secondTurn = !state.secondTurn;
    if (!this.halted.isSet) for (const channel of channels) channel.setPulse(false);
  }

  private isGated(channel: CompareChannel): boolean {
    return this.alternates(channel) && (this.channels.indexOf(channel) % 2 === 1) !== this.state.secondTurn;
  }

  private turnAtEnds(): void {
    const { state } = this;
    if (state.counting === 'triangle' && (state.count === 0 || state.count >= state.top))
      state.rising = state.count < state.top;
  }

  private takeWrittenCount(): void {
    const { state } = this;
    if (state.writtenCount !== NO_COUNT) state.count = state.writtenCount;
    state.writtenCount = NO_COUNT;
  }

  private takeShadows(): void {
    if (!this.update.isSet) return;
    this.update.clear();
    this.state.top = this.reload.stored;
    for (const { state, shadow } of this.channels) state.value = shadow.stored;
  }
}
