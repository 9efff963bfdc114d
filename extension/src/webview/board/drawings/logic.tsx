import type { hc595 } from '@probe51/emulator/parts';
import type { JSX } from 'preact';
import { BIT_NUMBERS } from '../../bits';
import { classes } from '../../controls';
import type { DrawingProps } from '../drawing';

/** A chip with a light for each of its eight lines, the highest on the left. */
export default function Logic({ part: { name, drawn } }: DrawingProps<typeof hc595>): JSX.Element {
  const { levels, isFloating } = drawn;
  const label = `${name}: lines 7 to 0 ${isFloating ? 'float' : `are ${levels.toString(2).padStart(8, '0')}`}`;
  return (
    <div class="ic" style={{ gap: '2px' }} role="img" aria-label={label} title={label}>
      {BIT_NUMBERS.map((bit) => (
        <span
          class={classes('indicator', ((levels >> bit) & 1) === 1 && 'on')}
          style={{ marginLeft: bit === 3 ? '3px' : 0, opacity: isFloating ? 0.3 : 1 }}
        />
      ))}
    </div>
  );
}
