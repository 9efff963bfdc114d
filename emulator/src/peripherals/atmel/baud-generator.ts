/**
 * Atmel's internal baud rate generator: eight bits that count up from BRL. Follows the AT89C51RD2/ED2 data sheet
 * (4235K), section 14.4.
 */
import { clockSources } from '../timers';
import { Counter, STOPPED } from '../timers/counter';
import { ticksPerCount, type TimerClock } from '../timers/timer-clock';
import type { Wiring } from '../wiring';

export function attachBaudGenerator(wiring: Wiring, settings: TimerClock): void {
  const { machine } = wiring;
  const reload = wiring.register('BRL');
  const runs = wiring.bit('BRR');
  const clock = ticksPerCount(machine, settings);
  const counter = new Counter(machine, wiring.title, () => undefined, {});
  const countFrom = (value: number): void =>
    counter.load(value, 0x100, reload.value, runs.isSet ? clock.value : STOPPED);

  runs.onToggle(() => countFrom(reload.value));
  reload.onWrite(() => countFrom(counter.value));
  clock.onToggle(() => countFrom(counter.value));
  machine.resets.listen(() => counter.clear());
  clockSources.add(wiring, { counter });
}
