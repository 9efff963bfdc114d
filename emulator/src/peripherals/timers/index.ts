import type { Machine } from '../../core';
import { ExternalInterrupt } from './external-interrupt';
import type { Pulses } from './pulses';
import { attachSplitTimer } from './split-timer';
import { Timer } from './timer';
import { Timer2 } from './timer2';

export { hertzOf } from './describe';
export { LateCheck } from './late-check';
export { Prescaler, PulseAlarm, Ticks, type Pulses } from './pulses';

/** The overflows of each timer, for the peripherals that they clock or trigger. Wait for one with a `PulseAlarm`. */
export interface Overflows {
  readonly timer0: Pulses;
  readonly timer1: Pulses;
  readonly timer2: Pulses | undefined;
}

const overflows = new WeakMap<Machine, Overflows>();

export function attachTimers(machine: Machine): void {
  const [timer0, timer1] = ([0, 1] as const).map((n) => new Timer(machine, n, new ExternalInterrupt(machine, n).input));
  const describeSplitTimer = attachSplitTimer(machine, timer0, timer1);
  machine.registers.get('TH1').computeWith(() => timer1.highByte);
  const timer2 = machine.registers.has('T2CON') ? new Timer2(machine) : undefined;
  overflows.set(machine, { timer0: timer0.counter, timer1: timer1.counter, timer2: timer2?.counter });
  machine.summaries.set('Timers', () =>
    Object.entries({ T0: timer0.summary, TH0: describeSplitTimer(), T1: timer1.summary })
      .flatMap(([name, summary]) => (summary ? `${name}: ${summary}` : []))
      .join('; '),
  );
}

export function overflowsOf(machine: Machine): Overflows {
  return overflows.get(machine)!;
}
