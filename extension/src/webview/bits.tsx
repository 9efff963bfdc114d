/** The bits of a register, which a click turns over. */
import type { RegisterView } from '@probe51/adapter';
import type { JSX } from 'preact';
import { classes, handleKeys } from './controls';
import { useSession } from './session';

/** From left to right. */
export const BIT_NUMBERS = [7, 6, 5, 4, 3, 2, 1, 0];

/** The keys that move the focus along a row of buttons. */
export function arrowKeysInRow({ currentTarget }: KeyboardEvent): Record<string, () => void> {
  const buttons = [...(currentTarget as Element).parentElement!.querySelectorAll('button')];
  const move = (offset: number) => () => buttons[buttons.indexOf(currentTarget as HTMLButtonElement) + offset]?.focus();
  return { ArrowLeft: move(-1), ArrowRight: move(1) };
}

export function Bits(props: {
  register: Pick<RegisterView, 'name' | 'value' | 'bits'>;
  changed?: number;
}): JSX.Element {
  const { act } = useSession();
  const { name, value, bits } = props.register;
  return (
    <span class="bits" role="group" aria-label={`Bits of ${name}`}>
      {BIT_NUMBERS.map((bit) => {
        const level = (value >> bit) & 1;
        const { name: bitName, meaning, writable } = bits[bit];
        return (
          <button
            class={classes('bit', (((props.changed ?? 0) >> bit) & 1) === 1 && 'changed')}
            tabIndex={bit === 7 ? 0 : -1}
            aria-label={bitName ?? `${name}.${bit}`}
            aria-pressed={level === 1}
            aria-disabled={!writable}
            title={`${bitName ?? `${name}.${bit}`} = ${level}${meaning ? `: ${meaning}` : ''}`}
            onClick={() =>
              writable && void act('probe51/assign', { expression: `${name}.${bit}`, value: String(1 - level) })
            }
            onKeyDown={(event) => handleKeys(event, arrowKeysInRow(event))}
          >
            {bitName ?? level}
          </button>
        );
      })}
    </span>
  );
}
