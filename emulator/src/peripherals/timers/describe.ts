/** Words for the timers' summaries. */
import { TICKS_PER_CLOCK } from '../../core';
import type { Machine } from '../../machine';
import { formatDuration } from '../../support';

/** How often something that takes this many ticks happens in a second, at the present clock. */
export function hertzOf(machine: Machine, ticks: number): number {
  return (machine.scheduler.hertz * TICKS_PER_CLOCK) / ticks;
}

/** Such as `overflow every 10.0 ms`. */
export function describeOverflows(machine: Machine, counts: number, ticksPerCount: number | undefined): string {
  if (ticksPerCount === undefined) return `overflow every ${counts} edges`;
  const [amount, unit] = formatDuration(1e9 / hertzOf(machine, counts * ticksPerCount), 3).split(' ');
  return `overflow every ${Number(amount) < 100 ? Number(amount).toPrecision(3) : amount} ${unit}`;
}
