/** An ideal part, which follows no document. */
import { definePart } from '../part';
import { LIGHT_COLOR, activeLevel, inputs, withDefault } from '../properties';
import { isActive } from '../shared/active';
import { brightnessOf, dark, setGlow } from '../shared/glow';
import { oneOrList } from '../shared/one-or-list';

/** A pull-up, such as that of a quasi-bidirectional pin, gives little current. */
const WEAK_LIGHT = 0.25;

/** It draws no current, so it never changes the pin's level. */
export const led = definePart({
  id: 'led',
  title: 'LED',
  summary: 'An LED, or a row of them.',
  drawing: 'led',
  properties: {
    pin: inputs('A pin, or for a row of LEDs a list of pins or a port.', { least: 1, most: 32 }),
    active: withDefault('low', activeLevel('The level that lights it.')),
    color: LIGHT_COLOR,
  },
  attach({ pins, now, keep }, { pin: nets, active, color }) {
    const glows = keep(nets.map(dark));
    for (const [index, net] of nets.entries()) {
      const follow = (): void =>
        setGlow(glows[index], !isActive(pins, net, active) ? 0 : pins.isStrong(net) ? 1 : WEAK_LIGHT, now());
      pins.watch([net], follow, { hearsStrength: true });
      follow();
    }
    /** `lit` is of this very instant, and `brightness` from 0 to 1 as the eye averages it. */
    const lights = (): { lit: boolean; brightness: number }[] =>
      glows.map((glow) => ({ lit: glow.level > 0, brightness: brightnessOf(glow, now()) }));
    return {
      shows: () => ({
        lit: oneOrList(lights().map(({ lit }) => lit)),
        brightness: oneOrList(lights().map(({ brightness }) => brightness)),
      }),
      drawn: () => ({ color, lights: lights() }),
    };
  },
});
