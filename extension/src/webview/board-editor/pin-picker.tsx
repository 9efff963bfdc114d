/** The chip's pins and the board's nets, to be clicked. */
import type { JSX } from 'preact';
import { BIT_NUMBERS, arrowKeysInRow } from '../bits';
import { classes, handleKeys } from '../controls';
import { useLive } from '../session';
import { covers } from './written-part';

export function PinPicker(props: {
  /** What the property that is being wired has, what the rest of the part has, and what other parts have. */
  chosen: readonly string[];
  own: readonly string[];
  others: readonly string[];
  takesPort: boolean;
  onPick: (name: string, isPort: boolean) => void;
}): JSX.Element {
  const { chosen, own, others, takesPort, onPick } = props;
  const pins = (useLive('probe51/board', {})?.pins ?? []).filter(({ port }) => port);
  const ports = [...new Set(pins.map(({ name }) => name.slice(0, 2)))].sort();
  const isChipPin = (given: string): boolean =>
    pins.some(({ name, functions }) => covers(given, name) || functions.includes(given.toUpperCase()));
  const nets = [...new Set(['GND', 'VCC', ...others, ...own])].filter((name) => name !== 'NC' && !isChipPin(name));

  function pinButton(name: string, text: string, functions: readonly string[] = []): JSX.Element {
    const isThis = (given: string): boolean => covers(given, name) || functions.includes(given.toUpperCase());
    const isChosen = chosen.some(isThis);
    return (
      <button
        class={classes('choice', !isChosen && own.some(isThis) && 'own', others.some(isThis) && 'shared')}
        aria-label={name}
        aria-pressed={isChosen}
        title={[name, ...functions].join('/') + (others.some(isThis) ? ', which another part uses too' : '')}
        onClick={() => onPick(name, false)}
        onKeyDown={(event) => handleKeys(event, arrowKeysInRow(event))}
      >
        {text}
      </button>
    );
  }

  return (
    <div class="pin-picker">
      {ports.map((port) => (
        <div class="row">
          <button class="choice" disabled={!takesPort} title={`All of ${port}`} onClick={() => onPick(port, true)}>
            {port}
          </button>
          {BIT_NUMBERS.toReversed().map((bit) => {
            const pin = pins.find(({ name }) => name === `${port}.${bit}`);
            return pin ? pinButton(pin.name, `.${bit}`, pin.functions) : <span />;
          })}
        </div>
      ))}
      <div class="nets">{nets.map((name) => pinButton(name, name))}</div>
    </div>
  );
}
