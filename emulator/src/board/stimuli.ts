import type { Input } from '../core';
import type { Machine } from '../machine';

export interface Stimulus {
  readonly nanos: number;
  readonly input: Input;
}

/** Those of the same time happen in the order given. A reset of the chip does not start them again. */
export function attachStimuli(machine: Machine, stimuli: readonly Stimulus[]): void {
  const ordered = stimuli.toSorted((a, b) => a.nanos - b.nanos);
  const state = machine.state.keep('stimuli', { next: 0 });
  const bookNext = (): void => alarm.at(ordered[state.next]?.nanos ?? Infinity);
  const alarm = machine.scheduler.timeAlarm(() => {
    machine.deliver(ordered[state.next++].input);
    bookNext();
  });
  bookNext();
}
