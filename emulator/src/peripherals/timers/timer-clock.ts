import { TICKS_PER_CLOCK } from '../../core';
import type { Choice } from '../../description';
import type { Machine } from '../../machine';
import { Selector } from '../selector';

export interface TimerClock {
  /** The CPU clocks for each count. Default: those of a machine cycle. */
  readonly clocksPerCount?: Choice<number>;
}

/** Selects the ticks for each count. */
export function ticksPerCount(machine: Machine, { clocksPerCount }: TimerClock): Selector<number> {
  const clocks = clocksPerCount ?? [['', machine.chip.clocksPerCycle]];
  return new Selector(
    machine,
    clocks.map(([bits, count]) => [bits, count * TICKS_PER_CLOCK]),
  );
}
