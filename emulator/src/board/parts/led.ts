import type { LedView } from '../views';
import { brightnessOf, dark, setGlow } from './glow';
import { activePins, type ActiveLevel, type Socket, type Viewer } from './part';

export interface Led {
  readonly type: 'led';
  readonly pin: number;
  readonly active?: ActiveLevel;
  readonly color?: string;
}

/** A pull-up, such as that of a quasi-bidirectional pin, gives little current. */
const WEAK_LIGHT = 0.25;

/** It draws no current, so it never changes the pin's level. */
export function attachLed({ pins, now, keep }: Socket, { pin, active = 'low', color = 'red' }: Led): Viewer<LedView> {
  const glow = keep(dark());
  const mask = 1 << pin;
  pins.changed.listen((changed) => {
    if ((changed & mask) === 0) return;
    const light = pins.strong & mask ? 1 : WEAK_LIGHT;
    setGlow(glow, activePins(pins, active) & mask ? light : 0, now());
  });
  return () => ({ kind: 'led', pins: [pin], color, lit: glow.level > 0, brightness: brightnessOf(glow, now()) });
}
