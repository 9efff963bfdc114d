import { Rate, TICKS_PER_CLOCK, type Alarm, type AlarmOptions, type Scheduler } from '../../core';
import type { Machine } from '../../machine';

/** Periods are counted in fractions this fine, so that a change of clock loses next to nothing. */
const FRACTIONS = TICKS_PER_CLOCK;
/** Only a clock of its own needs a rate. */
const UNUSED_RATE = new Rate(1);

/** Counts the periods of a clock that can be changed and stopped, and rings at a chosen count. Nothing ticks. */
export class ClockCounter {
  private readonly state;
  private readonly scheduler: Scheduler;
  private readonly tickAlarm: Alarm;
  private readonly timeAlarm: Alarm;
  private rate = UNUSED_RATE;

  constructor(machine: Machine, name: string, ring: () => void, options: AlarmOptions) {
    this.scheduler = machine.scheduler;
    this.state = machine.state.keep(name, {
      /** The source is `hertz / divider`; with `hertz` 0 it is the CPU clock over `divider`; with both 0, none. */
      hertz: 0,
      divider: 0,
      /** The count in fractions at `origin`, which is in the source's unit of time. */
      fractions: 0,
      origin: 0,
      target: Infinity,
    });
    const reached = (): void => {
      this.state.target = Infinity;
      ring();
    };
    this.tickAlarm = this.scheduler.tickAlarm(reached, options);
    this.timeAlarm = this.scheduler.timeAlarm(reached, options);
    machine.state.restored.listen(() => this.rescale());
  }

  get count(): number {
    return Math.floor(this.fractions / FRACTIONS);
  }

  /** The source's frequency; 0 without one. */
  get hertz(): number {
    const { hertz, divider } = this.state;
    return divider === 0 ? 0 : (hertz || this.scheduler.hertz) / divider;
  }

  /** Counts a clock that stops with the CPU's. */
  useCpuClock(divider: number): void {
    this.use(0, divider);
  }

  /** Counts a clock of its own; nothing, if the board lacks that clock. */
  useOscillator(hertz: number | undefined, divider = 1): void {
    this.use(hertz ?? 0, hertz === undefined ? 0 : divider);
  }

  stop(): void {
    this.use(0, 0);
  }

  /** Starts afresh from 0, with nothing to ring for. */
  clear(): void {
    this.state.fractions = 0;
    this.state.origin = this.now;
    this.ringAt(Infinity);
  }

  ringAt(count: number): void {
    const { state } = this;
    const { hertz, divider, origin } = state;
    state.target = count;
    const fractions = divider === 0 ? Infinity : Math.max(0, count * FRACTIONS - state.fractions);
    this.tickAlarm.at(hertz === 0 && fractions !== Infinity ? origin + fractions * divider : Infinity);
    this.timeAlarm.at(hertz === 0 ? Infinity : origin + this.rate.nanosFor(fractions));
  }

  private get now(): number {
    return this.state.hertz === 0 ? this.scheduler.ticks : this.scheduler.nanos;
  }

  private get fractions(): number {
    const { hertz, divider, fractions, origin } = this.state;
    if (divider === 0) return fractions;
    const elapsed = this.now - origin;
    return fractions + (hertz === 0 ? Math.floor(elapsed / divider) : this.rate.periodsIn(elapsed));
  }

  private use(hertz: number, divider: number): void {
    const { state } = this;
    if (hertz === state.hertz && divider === state.divider) return;
    state.fractions = this.fractions;
    state.hertz = hertz;
    state.divider = divider;
    state.origin = this.now;
    this.rescale();
    this.ringAt(state.target);
  }

  private rescale(): void {
    const { hertz, divider } = this.state;
    this.rate = hertz === 0 ? UNUSED_RATE : new Rate(hertz * FRACTIONS, divider);
  }
}
