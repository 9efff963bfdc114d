/** The AT89S52's watchdog: off after reset, and unstoppable once the firmware has fed it. */
import type { Machine } from '../../core';
import { formatDuration } from '../../support';
import { ClockCounter } from './clock-counter';
import type { Power } from './power';

const TIMEOUT_CYCLES = 16_383;
const FIRST_KEY = 0x1e;
const SECOND_KEY = 0xe1;

export function attachClassicWatchdog(machine: Machine, power: Power): void {
  const { registers, chip, scheduler } = machine;
  const state = machine.state.keep('watchdog', { running: false });
  const pausesInIdle = registers.bit('WDIDLE');
  const counter = new ClockCounter(machine, 'watchdog clock', () => machine.requestReset('watchdog'), {});
  const chooseClock = (): void => {
    if (state.running && !(power.mode === 'idle' && pausesInIdle.isSet)) counter.useCpuClock(chip.clocksPerCycle);
    else counter.stop();
  };

  registers.get('WDTRST').onWrite((written, previous) => {
    if (previous !== FIRST_KEY || written !== SECOND_KEY) return;
    state.running = true;
    chooseClock();
    counter.clear();
    counter.ringAt(TIMEOUT_CYCLES);
  });
  power.changed.listen(chooseClock);
  machine.resets.listen(() => {
    state.running = false;
    chooseClock();
  });
  machine.summaries.set('Watchdog', () => {
    const time = (cycles: number): string => formatDuration((cycles * chip.clocksPerCycle * 1e9) / scheduler.hertz);
    if (!state.running) return 'stopped';
    return `resets the chip, ${time(TIMEOUT_CYCLES - counter.count)} left of ${time(TIMEOUT_CYCLES)}`;
  });
}
