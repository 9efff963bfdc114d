import type { Alarm, LiveBit } from '../../core';
import { pinName } from '../../description';
import type { Machine } from '../../machine';
import { Signal } from '../../support';
import { PinRoute } from '../pin-route';

/** An input that the chip looks at once in each machine cycle, and follows at once while its clock is stopped. */
export class SampledPin {
  /** A sample differs from the one before; with whether it is high. */
  readonly changed = new Signal<boolean>();
  /** A level came and went between two samples; with a sentence that says so. */
  readonly missed = new Signal<string>();
  private readonly route: PinRoute;
  private readonly state;
  private readonly alarm: Alarm;

  /** While `matters` is false nobody is told of the samples. With `enables`, none is taken unless one of them is set. */
  constructor(
    private readonly machine: Machine,
    private readonly name: string,
    private readonly matters: () => boolean = () => true,
    private readonly enables?: readonly LiveBit[],
  ) {
    const { scheduler } = machine;
    this.route = new PinRoute(machine, name);
    this.state = machine.state.keep(`${name} input`, { isSampled: true, high: true, movedAt: 0 });
    this.alarm = scheduler.tickAlarm(() => this.sample());
    this.route.watch(() => this.moved(), { onlyWhile: enables });
    for (const bit of enables ?? []) bit.onChange(() => this.followEnables());
    scheduler.clockChanged.listen(() => {
      if (!scheduler.isClockRunning && this.state.isSampled) this.sample();
    });
    machine.resets.listen(() => {
      this.state.isSampled = false;
      this.followEnables();
    });
  }

  get isHigh(): boolean {
    return this.state.isSampled ? this.state.high : this.machine.pins.isHigh(this.route.pin);
  }

  private followEnables(): void {
    const { state } = this;
    const isSampled = this.enables?.some(({ isSet }) => isSet) ?? true;
    if (isSampled && state.isSampled) return;
    state.isSampled = isSampled;
    state.high = this.machine.pins.isHigh(this.route.pin);
    this.alarm.cancel();
  }

  private moved(): void {
    const { state, alarm } = this;
    const { scheduler, pins } = this.machine;
    const high = pins.isHigh(this.route.pin);
    if (!this.matters()) {
      state.high = high;
    } else if (!scheduler.isClockRunning) {
      this.sample();
    } else if (alarm.due === scheduler.ticks) {
      // The sample of this very tick sees the level that ends now.
      this.take(state.movedAt === scheduler.ticks ? state.high : !high);
      this.bookSample();
    } else {
      if (alarm.isBooked && high === state.high && state.movedAt !== scheduler.ticks) this.tellOfMiss();
      this.bookSample();
    }
  }

  private bookSample(): void {
    const { ticks, cycles, ticksPerCycle } = this.machine.scheduler;
    this.state.movedAt = ticks;
    this.alarm.at((cycles + 1) * ticksPerCycle);
  }

  private sample(): void {
    this.alarm.cancel();
    this.take(this.machine.pins.isHigh(this.route.pin));
  }

  private take(high: boolean): void {
    if (high === this.state.high) return;
    this.state.high = high;
    this.changed.emit(high);
  }

  private tellOfMiss(): void {
    this.missed.emit(
      `A pulse on ${this.name} (${pinName(this.route.pin)}) was shorter than a machine cycle. The pin is sampled once a ` +
        'cycle, so the chip missed it. Make each level last a cycle at least, or use a faster clock.',
    );
  }
}
