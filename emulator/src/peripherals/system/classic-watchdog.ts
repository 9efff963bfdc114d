/**
 * The AT89S52's watchdog: off after reset, and unstoppable once the firmware has fed it
 * (AT89S52 data sheet, section 7).
 */
import type { Choice } from '../../description';
import { formatDuration } from '../../support';
import { Selector } from '../selector';
import type { Wiring } from '../wiring';
import { systemOf } from '.';
import { ClockCounter } from './clock-counter';

const FIRST_KEY = 0x1e;
const SECOND_KEY = 0xe1;

export interface ClassicWatchdogSettings {
  /** The machine cycles from a feed to the reset. */
  readonly cycles: number;
  /** The CPU clocks for each of them. Default: those of the CPU's own. */
  readonly clocksPerCount?: Choice<number>;
}

/** Each step of WTO in WDTPRG, as it is at the first feed, adds a bit to the counter. */
export function attachClassicWatchdog(wiring: Wiring, { cycles, clocksPerCount }: ClassicWatchdogSettings): void {
  const { machine } = wiring;
  const { chip, scheduler } = machine;
  const { power } = systemOf(machine);
  const state = machine.state.keep('watchdog', { running: false, timeout: cycles });
  const program = wiring.optionalRegister('WDTPRG');
  const clock = new Selector(machine, clocksPerCount ?? [['', chip.clocksPerCycle]]);
  const pausesInIdle = wiring.optionalBit('WDIDLE');
  const counter = new ClockCounter(machine, 'watchdog clock', () => machine.requestReset('watchdog'), {});
  const chooseClock = (): void => {
    if (state.running && !(power.mode === 'idle' && pausesInIdle.isSet)) counter.useCpuClock(clock.value);
    else counter.stop();
  };

  wiring.register('WDTRST').onWrite((written, previous) => {
    if (previous !== FIRST_KEY || written !== SECOND_KEY) return;
    if (!state.running) state.timeout = ((cycles + 1) << (program?.value ?? 0)) - 1;
    state.running = true;
    chooseClock();
    counter.clear();
    counter.ringAt(state.timeout);
  });
  clock.onToggle(chooseClock);
  power.changed.listen(chooseClock);
  machine.resets.listen(() => {
    state.running = false;
    chooseClock();
  });
  wiring.summarise(() => {
    const time = (counts: number): string => formatDuration((counts * clock.value * 1e9) / scheduler.hertz);
    if (!state.running) return 'stopped';
    return `resets the chip, ${time(state.timeout - counter.count)} left of ${time(state.timeout)}`;
  });
}
