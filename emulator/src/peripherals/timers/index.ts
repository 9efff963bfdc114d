import type { LiveRegister } from '../../core';
import type { Machine } from '../../machine';
import { Directory, type Wiring } from '../wiring';
import { ExternalInterrupt, type InterruptPinSettings } from './external-interrupt';
import type { Pulses } from './pulses';
import type { SampledPin } from './sampled-pin';
import { attachSplitTimer } from './split-timer';
import { Timer, type TimerSettings } from './timer';
import { Timer2, type Timer2Settings } from './timer2';

export { hertzOf } from './describe';
export { LateCheck } from './late-check';
export { Prescaler, PulseAlarm, Ticks, type Pulses } from './pulses';

/** Whatever has overflows that can clock or trigger another peripheral. */
export interface ClockSource {
  readonly counter: Pulses;
  /** Its registers that must not be written while it clocks a frame out of a UART. */
  readonly fragile?: readonly LiveRegister[];
}

export const clockSources = new Directory<ClockSource>();
const timers = new Directory<Timer>();
const interruptInputs = new Directory<SampledPin>();

export function attachInterruptPin(wiring: Wiring, settings: InterruptPinSettings): void {
  interruptInputs.add(wiring, new ExternalInterrupt(wiring, settings).input);
}

export function attachTimer(wiring: Wiring, settings: TimerSettings): void {
  const { machine } = wiring;
  const gate = wiring.has('INT') ? interruptInputs.get(machine, wiring.nameOf('INT')) : undefined;
  const timer = new Timer(wiring, settings, gate);
  timers.add(wiring, timer);
  clockSources.add(wiring, timer);
  if (settings.lendsTo !== undefined) attachSplitTimer(wiring, timers.get(machine, settings.lendsTo), timer);
  wiring.summarise(() => `${wiring.title.replace('Timer ', 'T')}: ${timer.summary}`);
}

export function attachTimer2(wiring: Wiring, settings: Timer2Settings): void {
  clockSources.add(wiring, new Timer2(wiring, settings));
}

/** The overflows of the timer with this title. Wait for one with a `PulseAlarm`. */
export function overflowsOf(machine: Machine, title: string): Pulses {
  return clockSources.get(machine, title).counter;
}
