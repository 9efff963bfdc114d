/**
 * The P89V51's watchdog: eight bits that count up from WDTD, and pause in Idle. Follows the P89V51RD2 data sheet (rev.
 * 01), section 7.7.
 */
import type { Choice } from '../../description';
import { formatDuration } from '../../support';
import { Selector } from '../selector';
import { systemOf } from '../system';
import { ClockCounter } from '../system/clock-counter';
import type { Wiring } from '../wiring';

export interface P89v51WatchdogSettings {
  /** CPU clocks. Only programming options may choose. */
  readonly clocksPerCount: Choice<number>;
}

export function attachP89v51Watchdog(wiring: Wiring, { clocksPerCount }: P89v51WatchdogSettings): void {
  const { machine } = wiring;
  const { power } = systemOf(machine);
  const { WDRE, WDTS, WDT, SWDT } = wiring.bits(['WDRE', 'WDTS', 'WDT', 'SWDT']);
  const reload = wiring.register('WDTD');
  const control = WDTS.register;
  const clocks = new Selector(machine, clocksPerCount).value;
  const state = machine.state.keep('watchdog', { timeout: 0 });
  const counter = new ClockCounter(machine, 'watchdog clock', overflow, { keepsAlive: () => WDRE.isSet });

  function refresh(): void {
    state.timeout = Math.max(1, 0xff - reload.value);
    counter.clear();
    counter.ringAt(state.timeout);
  }

  function overflow(): void {
    WDTS.set();
    if (WDRE.isSet) machine.requestReset('watchdog');
    else refresh();
  }

  function chooseClock(): void {
    if (SWDT.isSet && power.mode !== 'idle') counter.useCpuClock(clocks);
    else counter.stop();
  }

  control.onWrite((written, previous) => {
    WDTS.set((previous & ~written & WDTS.mask) !== 0);
    chooseClock();
    if (written & (WDT.mask | (SWDT.mask & ~previous))) refresh();
    WDT.clear();
  });
  power.changed.listen(chooseClock);
  machine.resets.listen((cause) => {
    if (cause !== 'power-on' && control.valueBeforeReset & WDTS.mask) WDTS.set();
    chooseClock();
  });
  wiring.summarise(() => {
    if (!SWDT.isSet) return 'stopped';
    const time = (counts: number): string => formatDuration((counts * clocks * 1e9) / machine.scheduler.hertz);
    const left = `at most ${time(state.timeout - counter.count)} left of ${time(state.timeout)}`;
    return `${WDRE.isSet ? 'resets the chip' : 'only sets WDTS'}, ${left}`;
  });
}
