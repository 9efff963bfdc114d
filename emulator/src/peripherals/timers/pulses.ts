/** Clocks that are worked out instead of ticking, so that their users pay only for the pulses they wait for. */
import type { Alarm, AlarmOptions } from '../../core';
import type { Machine } from '../../machine';
import { Signal } from '../../support';

/** A series of numbered pulses, such as a timer's overflows. */
export interface Pulses {
  /** The number of the last pulse so far. It never goes down. */
  readonly count: number;
  /** The ticks from one pulse to the next; Infinity if they have stopped or follow a pin. */
  readonly period: number;
  readonly isRunning: boolean;
  /** What `tickOf` and `period` said before no longer holds. */
  readonly changed: Signal;
  /** The tick of pulse number `n`: not after now if it is over, Infinity if it cannot be foreseen. */
  tickOf(n: number): number;
}

/** A pulse at each of the scheduler's ticks. */
export class Ticks implements Pulses {
  readonly period = 1;
  readonly isRunning = true;
  readonly changed = new Signal();

  constructor(private readonly machine: Machine) {}

  get count(): number {
    return this.machine.scheduler.ticks;
  }

  tickOf(n: number): number {
    return n;
  }
}

/** Every nth pulse of one of several sources. Switching keeps the count, so whoever waits for it goes on from there. */
export class Prescaler implements Pulses {
  readonly changed = new Signal();
  private readonly state;

  constructor(
    machine: Machine,
    name: string,
    private readonly sources: readonly (Pulses | undefined)[],
  ) {
    this.state = machine.state.keep(name, { source: -1, divider: 1, base: 0, origin: 0 });
    for (const source of sources) {
      source?.changed.listen(() => {
        if (source === this.source) this.changed.emit();
      });
    }
  }

  get count(): number {
    const { source, state } = this;
    return source ? state.base + Math.floor((source.count - state.origin) / state.divider) : state.base;
  }

  get period(): number {
    return (this.source?.period ?? Infinity) * this.state.divider;
  }

  get isRunning(): boolean {
    return this.source?.isRunning ?? false;
  }

  tickOf(n: number): number {
    const { base, origin, divider } = this.state;
    return n <= base ? 0 : (this.source?.tickOf(origin + Math.ceil((n - base) * divider)) ?? Infinity);
  }

  /** Undefined stops it. With a divider of 1/2 or 1/4, several pulses come at once. */
  select(source: Pulses | undefined, divider = 1): void {
    const { state } = this;
    if (source === this.source && divider === state.divider) return;
    state.base = this.count;
    state.source = source ? this.sources.indexOf(source) : -1;
    state.divider = divider;
    state.origin = source?.count ?? 0;
    this.changed.emit();
  }

  private get source(): Pulses | undefined {
    return this.state.source < 0 ? undefined : this.sources[this.state.source];
  }
}

/** An alarm that rings at a pulse, however the pulses change meanwhile. A reset cancels it. */
export class PulseAlarm {
  private readonly state;
  private readonly alarm: Alarm;

  constructor(
    machine: Machine,
    name: string,
    private readonly pulses: Pulses,
    ring: () => void,
    options?: AlarmOptions,
  ) {
    this.state = machine.state.keep(name, { pulse: Infinity });
    this.alarm = machine.scheduler.tickAlarm(() => {
      this.state.pulse = Infinity;
      ring();
    }, options);
    pulses.changed.listen(() => {
      if (this.isBooked) this.at(this.state.pulse);
    });
    machine.resets.listen(() => this.cancel());
  }

  get isBooked(): boolean {
    return this.state.pulse !== Infinity;
  }

  /** In ticks. */
  get due(): number {
    return this.alarm.due;
  }

  at(pulse: number): void {
    this.state.pulse = pulse;
    this.alarm.at(this.pulses.tickOf(pulse));
  }

  /** `after(1)` rings at the next pulse. */
  after(pulses: number): void {
    this.at(this.pulses.count + pulses);
  }

  cancel(): void {
    this.state.pulse = Infinity;
    this.alarm.cancel();
  }
}
