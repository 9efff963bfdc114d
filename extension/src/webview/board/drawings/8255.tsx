import type { ppi8255 } from '@probe51/emulator/parts';
import type { JSX } from 'preact';
import { BIT_NUMBERS } from '../../bits';
import { classes } from '../../controls';
import type { DrawingProps } from '../drawing';

/** A row of lights for each port. Those of inputs are faint and square. */
export default function Ports({ part: { name, drawn } }: DrawingProps<typeof ppi8255>): JSX.Element {
  return (
    <div class="ic" style={{ flexDirection: 'column', justifyContent: 'center', gap: 0, height: '44px' }}>
      {drawn.ports.map(({ levels, outputs }, port) => {
        const direction = outputs === 0 ? 'input' : outputs === 0xff ? 'output' : 'mixed';
        const label = `${name} port ${'ABC'[port]}, ${direction}: ${levels.toString(2).padStart(8, '0')}`;
        return (
          <div
            style={{ display: 'flex', alignItems: 'center', gap: '2px' }}
            role="img"
            aria-label={label}
            title={label}
          >
            {'ABC'[port]}
            {BIT_NUMBERS.map((bit) => (
              <span
                class={classes('indicator', ((levels >> bit) & 1) === 1 && 'on')}
                style={{
                  marginLeft: bit % 4 === 3 ? '3px' : 0,
                  ...(!((outputs >> bit) & 1) && { borderRadius: 0, opacity: 0.5 }),
                }}
              />
            ))}
          </div>
        );
      })}
    </div>
  );
}
