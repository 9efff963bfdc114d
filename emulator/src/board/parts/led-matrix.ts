/** An ideal part, which follows no document. */
import { definePart } from '../part';
import { LIGHT_COLOR, activeLevel, inputs, optional, withDefault } from '../properties';
import { activeBits } from '../shared/active';
import { brightnessOf, dark, setGlow } from '../shared/glow';
import { pixelRows } from '../shared/pixels';

/** Beside the brightest dot, one that is this dim is a ghost of the line before. */
const GHOST_SHARE = 0.4;

export const ledMatrix = definePart({
  id: 'led-matrix',
  title: 'LED matrix',
  summary: 'LEDs at the crossings of rows and columns, which the firmware scans.',
  drawing: 'led-matrix',
  properties: {
    rows: inputs('Top to bottom.', { least: 1, most: 32 }),
    columns: inputs('Left to right.', { least: 1, most: 32 }),
    rowsActive: withDefault('high', activeLevel('The level of a row that lights it: high if the rows are the anodes.')),
    columnsActive: optional(activeLevel('The level of a column that lights it. Default: the opposite of the rows.')),
    color: LIGHT_COLOR,
  },
  attach({ pins, now, keep }, part) {
    const { rows, columns, rowsActive, color } = part;
    const columnsActive = part.columnsActive ?? (rowsActive === 'low' ? 'high' : 'low');
    const state = keep(rows.map(() => ({ lit: 0, glows: columns.map(dark) })));

    function follow(): void {
      const selected = activeBits(pins, rows, rowsActive);
      const pattern = activeBits(pins, columns, columnsActive);
      for (let y = 0; y < state.length; y++) {
        const row = state[y];
        const lit = selected & (1 << y) ? pattern : 0;
        if (lit === row.lit) continue;
        row.lit = lit;
        const nanos = now();
        for (let x = 0; x < columns.length; x++) setGlow(row.glows[x], (lit >> x) & 1, nanos);
      }
    }
    pins.watch([...rows, ...columns], follow, { hearsStrength: true });
    follow();

    /** From 0 to 1. A dot that gets its fair share of the scanning has 1. */
    const lines = Math.max(rows.length, columns.length);
    const brightness = (): number[][] =>
      state.map(({ glows }) => glows.map((glow) => Math.min(1, lines * brightnessOf(glow, now()))));
    return {
      shows() {
        const light = brightness();
        const least = GHOST_SHARE * Math.max(...light.flat());
        return { pixels: pixelRows(columns.length, rows.length, (x, y) => light[y][x] > least) };
      },
      drawn: () => ({
        color,
        /** `lit` has the columns of this very instant, and `percent` the brightness of each. */
        rows: brightness().map((light, y) => ({
          lit: state[y].lit,
          percent: light.map((dot) => Math.round(100 * dot)),
        })),
      }),
    };
  },
});
