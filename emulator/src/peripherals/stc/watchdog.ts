/**
 * STC's watchdog: a prescaler and a 15-bit counter. Once it has been started, only a reset stops it. Follows the STC89
 * and STC15 data sheets, "Watchdog timer", as recalled.
 */
import { formatDuration } from '../../support';
import { systemOf } from '../system';
import { ClockCounter } from '../system/clock-counter';
import type { Wiring } from '../wiring';

/** It counts a twelfth of the CPU clock, over a prescaler of 2 to 256, up to 32768. */
const CLOCKS_PER_COUNT = 12;
const COUNTS = 32_768;
const PRESCALER_FIELD = 0x07;

export function attachStcWatchdog(wiring: Wiring): void {
  const { machine } = wiring;
  const { power } = systemOf(machine);
  const { EN_WDT, CLR_WDT, IDLE_WDT } = wiring.bits(['EN_WDT', 'CLR_WDT', 'IDLE_WDT']);
  const control = EN_WDT.register;
  const counter = new ClockCounter(machine, `${wiring.title} clock`, () => machine.requestReset('watchdog'), {});
  const divider = (): number => CLOCKS_PER_COUNT * (2 << (control.value & PRESCALER_FIELD));
  const chooseClock = (): void => {
    if (EN_WDT.isSet && (power.mode !== 'idle' || IDLE_WDT.isSet)) counter.useCpuClock(divider());
    else counter.stop();
  };

  control.onWrite((written, previous) => {
    const wasRunning = (previous & EN_WDT.mask) !== 0;
    if (wasRunning) EN_WDT.set();
    CLR_WDT.set(false);
    chooseClock();
    if (wasRunning && (written & CLR_WDT.mask) === 0) return;
    counter.clear();
    counter.ringAt(COUNTS);
  });
  power.changed.listen(chooseClock);
  machine.resets.listen(() => {
    // The register may outlast a reset for the sake of its flag.
    control.value &= ~(EN_WDT.mask | IDLE_WDT.mask | PRESCALER_FIELD);
    chooseClock();
  });
  wiring.summarise(() => {
    const time = (counts: number): string => formatDuration((counts * divider() * 1e9) / machine.scheduler.hertz);
    return EN_WDT.isSet ? `resets the chip, ${time(COUNTS - counter.count)} left of ${time(COUNTS)}` : 'stopped';
  });
}
