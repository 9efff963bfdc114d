import type { DigitsView } from '../views';
import { brightnessOf, dark, setGlow } from './glow';
import { activePins, gather, maskOf, type ActiveLevel, type Socket, type Viewer } from './part';

export interface SevenSegment {
  readonly type: 'seven-segment';
  /** a to g, and perhaps the point. */
  readonly segments: readonly number[];
  /** The pins that select the digits, left to right. Without them there is one digit, always selected. */
  readonly digits?: readonly number[];
  readonly active?: ActiveLevel;
  /** Default: the opposite of `active`, as when the common pins are wired with no transistor. */
  readonly digitsActive?: ActiveLevel;
  readonly color?: string;
}

export function attachSevenSegment({ pins, now, keep }: Socket, part: SevenSegment): Viewer<DigitsView> {
  const { segments, digits = [], active = 'low', color = 'red' } = part;
  const digitsActive = part.digitsActive ?? (active === 'low' ? 'high' : 'low');
  const count = Math.max(1, digits.length);
  const state = keep(Array.from({ length: count }, () => ({ lit: 0, glows: Array.from({ length: 8 }, dark) })));
  const used = [...segments, ...digits];
  const mask = maskOf(used);

  pins.changed.listen((changed) => {
    if ((changed & mask) === 0) return;
    const pattern = gather(activePins(pins, active), segments);
    const selected = digits.length === 0 ? 1 : gather(activePins(pins, digitsActive), digits);
    for (let index = 0; index < count; index++) {
      const digit = state[index];
      const lit = selected & (1 << index) ? pattern : 0;
      if (lit === digit.lit) continue;
      digit.lit = lit;
      const nanos = now();
      for (let segment = 0; segment < 8; segment++) setGlow(digit.glows[segment], (lit >> segment) & 1, nanos);
    }
  });

  return () => ({
    kind: 'seven-segment',
    pins: used,
    color,
    digits: state.map(({ lit, glows }) => ({
      lit,
      brightness: glows.map((glow) => Math.min(1, count * brightnessOf(glow, now()))),
    })),
  });
}
