/**
 * What ends an STC15's Power-down without an interrupt: the wake-up timer, and edges on some pins. Follows the STC15
 * series data sheet, "Power-down mode", as recalled.
 */
import { findPin } from '../../description';
import { conditionOf } from '../../pins';
import { formatDuration } from '../../support';
import { PinRoute } from '../pin-route';
import { systemOf } from '../system';
import type { Wiring } from '../wiring';

export interface WakeUpSettings {
  /** By pin function: the interrupt enable that lets its falling edge wake the chip. Those that it lacks are passed over. */
  readonly pins: Readonly<Record<string, string>>;
}

/** Sixteen periods of an oscillator that is taken to have its nominal 32768 Hz. */
const NANOS_PER_COUNT = (16 * 1e9) / 32_768;
const COUNT_MASK = 0x7fff;

export function attachStc15WakeUp(wiring: Wiring, settings: WakeUpSettings): void {
  const { machine } = wiring;
  const { scheduler, registers, pins } = machine;
  const { power } = systemOf(machine);
  const isEnabled = wiring.bit('WKTEN');
  const [low, high] = [wiring.register('WKTCL'), wiring.register('WKTCH')];
  // A write sets the count to wake at, and a read gives how far the last sleep has counted.
  const state = machine.state.keep(wiring.title, { since: -1, counted: COUNT_MASK });
  const alarm = scheduler.timeAlarm(() => power.wake());
  const target = (): number => ((high.value << 8) | low.value) & COUNT_MASK;
  const sleepNanos = (): number => Math.round((target() + 1) * NANOS_PER_COUNT);

  low.computeWith((modifying) => (modifying ? low.value : state.counted & 0xff));
  high.computeWith((modifying) => (modifying ? high.value : (high.value & isEnabled.mask) | (state.counted >> 8)));
  power.changed.listen(() => {
    if (state.since >= 0)
      state.counted = Math.min(target(), Math.floor((scheduler.nanos - state.since) / NANOS_PER_COUNT));
    state.since = power.isDown && isEnabled.isSet ? scheduler.nanos : -1;
    if (state.since >= 0) alarm.after(sleepNanos());
    else alarm.cancel();
  });
  machine.resets.listen(() => (state.counted = COUNT_MASK));

  const isDown = conditionOf(() => power.isDown, power.changed);
  for (const [name, enable] of Object.entries(settings.pins)) {
    if (findPin(machine.chip, name) === undefined) continue;
    const [route, bit] = [new PinRoute(machine, name), registers.bit(enable)];
    const moved = (): void => {
      if (bit.isSet && !pins.isHigh(route.pin)) power.wake();
    };
    route.watch(moved, { onlyWhile: [isDown] });
  }
  wiring.summarise(() => (isEnabled.isSet ? `Power-down ends after ${formatDuration(sleepNanos())}` : undefined));
}
