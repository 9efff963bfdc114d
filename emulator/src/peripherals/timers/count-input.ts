import type { LiveBit } from '../../core';
import type { Machine } from '../../machine';
import type { Counter } from './counter';
import { SampledPin } from './sampled-pin';

/** Has the counter count the falling edges of a pin, each in the cycle after the one that saw it. */
export function attachCountInput(machine: Machine, pin: string, counter: Counter, enable: LiveBit): void {
  const { scheduler } = machine;
  const input = new SampledPin(machine, pin, () => counter.countsPin, [enable]);
  const count = scheduler.tickAlarm(() => counter.countEdge());
  input.changed.listen((high) => {
    if (!high && scheduler.isClockRunning) count.after(scheduler.ticksPerCycle);
  });
  input.missed.listen((message) => machine.report('timer-misuse', message));
}
