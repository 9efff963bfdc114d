import { TICKS_PER_CLOCK } from '../../core';
import { pinName } from '../../description';
import type { Wiring } from '../wiring';
import { WideRegister } from './wide-register';

/** Four equal samples, taken every two clocks. */
const FILTER_TICKS = 8 * TICKS_PER_CLOCK;
const EDGES_SKIPPED = [0, 1, 2, 3, 4, 5, 7, 15];

interface CaptureHost {
  readonly count: number;
  readonly hasClock: boolean;
}

/** One input capture channel. It has no enable bit: it always works. */
export function attachCapture(wiring: Wiring, letter: string, timer: CaptureHost, captured?: () => void): void {
  const { machine } = wiring;
  const { pins, ports, scheduler } = machine;
  const pin = pins.named(wiring.nameOf(`IC${letter}`));
  const control = wiring.register(`CCCR${letter}`);
  const [flag, rising, filtered] = ['TICF2', 'ICES', 'ICNF'].map((stem) => wiring.bit(stem + letter));
  const state = machine.state.keep(`ccu capture ${letter}`, { value: 0, level: true, skipped: 0 });
  new WideRegister(wiring, `ICR${letter}?`).readThroughShadow(() => state.value);

  const accept = (): void => {
    const level = pins.isHigh(pin);
    if (level === state.level) return;
    state.level = level;
    if (level !== rising.isSet || !timer.hasClock) return;
    if (state.skipped++ < EDGES_SKIPPED[control.value >> 5]) return;
    state.skipped = 0;
    state.value = timer.count;
    flag.set();
    captured?.();
  };
  const filter = scheduler.tickAlarm(accept);
  pins.watch([pin], () => (filtered.isSet ? filter.after(FILTER_TICKS) : accept()));
  control.onWrite(() => (state.skipped = 0));
  machine.resets.listen(() => {
    Object.assign(state, { value: 0, level: pins.isHigh(pin), skipped: 0 });
    flag.clear();
    filter.cancel();
  });

  const shown = wiring.claim(`IC${letter}`);
  wiring.bit(`TICIE2${letter}`).onToggle((enabled) => {
    shown.set(enabled ? 'input' : 'off');
    if (!enabled || ports.modeOf(pin) !== 'push-pull') return;
    machine.report(
      'ccu-misuse',
      `Capture ${letter} was enabled while ${pinName(pin)} is a push-pull output, so it cannot follow a signal from ` +
        'outside. Make the pin input-only.',
    );
  });
}
