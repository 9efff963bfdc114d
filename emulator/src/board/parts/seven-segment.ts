/** An ideal part, which follows no document. */
import { definePart } from '../part';
import { LIGHT_COLOR, activeLevel, inputs, optional, withDefault } from '../properties';
import { activeBits } from '../shared/active';
import { brightnessOf, dark, setGlow } from '../shared/glow';

/** The shapes of characters, with segment a in bit 0. 6, 7 and 9 have two each. */
// prettier-ignore
const CHARACTERS = new Map([
  [0x00, ' '], [0x3f, '0'], [0x06, '1'], [0x5b, '2'], [0x4f, '3'], [0x66, '4'], [0x6d, '5'], [0x7d, '6'], [0x07, '7'],
  [0x27, '7'], [0x7f, '8'], [0x6f, '9'], [0x67, '9'], [0x77, 'A'], [0x7c, 'b'], [0x39, 'C'], [0x58, 'c'], [0x5e, 'd'],
  [0x79, 'E'], [0x71, 'F'], [0x3d, 'G'], [0x76, 'H'], [0x74, 'h'], [0x1e, 'J'], [0x38, 'L'], [0x37, 'N'], [0x54, 'n'],
  [0x5c, 'o'], [0x73, 'P'], [0x50, 'r'], [0x78, 't'], [0x3e, 'U'], [0x1c, 'u'], [0x6e, 'y'], [0x40, '-'], [0x08, '_'],
  [0x48, '='], [0x63, '°'],
]);
const POINT = 0x80;
/** Beside the brightest segment of its digit, a dimmer one is a ghost of the digit before. */
const GHOST_SHARE = 0.5;
/** And so is a whole digit that is this much dimmer than the brightest. */
const GHOST_DIGIT_SHARE = 0.1;

/** What the eye reads, from the brightness of each digit's segments. */
function textOf(digits: readonly (readonly number[])[]): string {
  const brightest = Math.max(...digits.flat());
  const characters = digits.map((segments) => {
    const least = Math.max(GHOST_SHARE * Math.max(...segments), GHOST_DIGIT_SHARE * brightest);
    const shape = segments.reduce((bits, light, segment) => (light > least ? bits | (1 << segment) : bits), 0);
    return (CHARACTERS.get(shape & ~POINT) ?? '?') + (shape & POINT ? '.' : '');
  });
  return characters.join('');
}

export const sevenSegment = definePart({
  id: 'seven-segment',
  title: 'Digits',
  summary: 'A seven-segment digit, or several that are multiplexed.',
  drawing: 'seven-segment',
  properties: {
    segments: inputs('The pins of segments a to g and perhaps the point, or a port.', { least: 7, most: 8 }),
    digits: optional(inputs('The pins that select multiplexed digits, left to right.', { least: 1, most: 8 })),
    active: withDefault('low', activeLevel('The level that lights a segment: low for a common anode.')),
    digitsActive: optional(activeLevel('The level that selects a digit. Default: the opposite of "active".')),
    color: LIGHT_COLOR,
  },
  attach({ pins, now, keep }, part) {
    const { segments, digits = [], active, color } = part;
    const digitsActive = part.digitsActive ?? (active === 'low' ? 'high' : 'low');
    const count = Math.max(1, digits.length);
    const state = keep(Array.from({ length: count }, () => ({ lit: 0, glows: Array.from({ length: 8 }, dark) })));

    function follow(): void {
      const pattern = activeBits(pins, segments, active);
      const selected = digits.length === 0 ? 1 : activeBits(pins, digits, digitsActive);
      for (let index = 0; index < count; index++) {
        const digit = state[index];
        const lit = selected & (1 << index) ? pattern : 0;
        if (lit === digit.lit) continue;
        digit.lit = lit;
        const nanos = now();
        for (let segment = 0; segment < 8; segment++) setGlow(digit.glows[segment], (lit >> segment) & 1, nanos);
      }
    }
    pins.watch([...segments, ...digits], follow, { hearsStrength: true });
    follow();

    /** Of each segment, from 0 to 1. A digit that gets its fair share of the multiplexing has 1. */
    const brightness = (): number[][] =>
      state.map(({ glows }) => glows.map((glow) => Math.min(1, count * brightnessOf(glow, now()))));
    return {
      shows: () => ({ text: textOf(brightness()) }),
      drawn: () => ({
        color,
        text: textOf(brightness()),
        /** Left to right. `lit` has the segments of this very instant. */
        digits: brightness().map((light, index) => ({ lit: state[index].lit, brightness: light })),
      }),
    };
  },
});
