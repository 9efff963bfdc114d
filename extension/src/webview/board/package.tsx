/** The chip seen from above, with pin 1 at the top left. */
import type { BoardView, PinView, PortView } from '@probe51/adapter';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { Field, classes, handleKeys } from '../controls';
import { useSession } from '../session';

const MODE_MARKS: Record<PortView['mode'], string> = {
  'quasi-bidirectional': 'QB',
  'push-pull': 'PP',
  'input-only': 'IN',
  'open-drain': 'OD',
};
const DRIVES = [
  { level: 1, label: 'High' },
  { level: 0, label: 'Low' },
  { level: 'z', label: 'Free' },
] as const;

function levelName({ level }: PortView): string {
  return level === 'z' ? 'floating' : level ? 'high' : 'low';
}

function describe({ name, functions, port }: PinView): string {
  if (!port) return name;
  const facts = [
    port.volts === undefined ? levelName(port) : `${port.volts} V`,
    port.mode,
    port.drivenOutside !== undefined && `driven ${port.drivenOutside ? 'high' : 'low'} from outside`,
    port.active.length > 0 && `used as ${port.active.join(', ')}`,
  ];
  return `${[name, ...functions].join('/')}: ${facts.filter(Boolean).join(', ')}`;
}

function PinLabels({ pin: { functions, port } }: { pin: PinView }): JSX.Element | null {
  if (!port) return null;
  return (
    <>
      <span class="mode">{MODE_MARKS[port.mode]}</span>
      {port.volts !== undefined && <span class="volts">{port.volts} V</span>}
      {functions.map((name) => (
        <span class={classes('function', port.active.includes(name) && 'active')}>{name}</span>
      ))}
    </>
  );
}

function PinControls({ pin: { name, port } }: { pin: PinView }): JSX.Element | null {
  const { act } = useSession();
  if (!port) return null;
  const { pin, volts, drivenOutside } = port;
  return (
    <div class="pin-controls" role="group" aria-label={`Drive ${name}`}>
      <strong>{name}</strong>
      {DRIVES.map(({ level, label }) => (
        <button
          class="choice"
          aria-pressed={volts === undefined && (drivenOutside ?? 'z') === level}
          onClick={() => void act('probe51/drivePin', { pin, level })}
        >
          {label}
        </button>
      ))}
      <Field
        class="short"
        label={`Voltage on ${name}`}
        placeholder="Volts"
        value={volts === undefined ? '' : `${volts} V`}
        onEnter={(text) => act('probe51/setVolts', { pin, volts: text })}
      />
    </div>
  );
}

export function Package({ board: { chip, pins, vdd } }: { board: BoardView }): JSX.Element {
  const { act, running } = useSession();
  const [focused, setFocused] = useState(0);
  const [open, setOpen] = useState(false);
  const grid = useRef<HTMLDivElement>(null);
  const rows = Math.ceil(pins.length / 2);
  const rowOf = (index: number): number => (index < rows ? index : pins.length - 1 - index);

  function focus(index: number): void {
    grid.current?.querySelectorAll<HTMLElement>('.pin')[(index + pins.length) % pins.length].focus();
  }

  function onKeyDown(event: KeyboardEvent, index: number): void {
    const down = index < rows ? 1 : -1;
    const { port } = pins[index];
    const drive = (level: 0 | 1 | 'z') => () => port && act('probe51/drivePin', { pin: port.pin, level });
    handleKeys(event, {
      ArrowDown: () => focus(index + down),
      ArrowUp: () => focus(index - down),
      ArrowLeft: () => focus(rowOf(index)),
      ArrowRight: () => focus(pins.length - 1 - rowOf(index)),
      0: drive(0),
      1: drive(1),
      z: drive('z'),
    });
  }

  function close(): void {
    setOpen(false);
    focus(focused);
  }

  return (
    <div class="package-frame">
      <div
        class="package"
        ref={grid}
        role="group"
        aria-label="Pins"
        onKeyDown={(event) => handleKeys(event, { Escape: close })}
        onFocusOut={({ relatedTarget }) => grid.current?.contains(relatedTarget as Node | null) || setOpen(false)}
      >
        <div class="body" style={{ gridRow: `1 / span ${rows}` }}>
          <span>{chip}</span>
        </div>
        {pins.map((pin, index) => {
          const { port } = pin;
          const moving = running && port?.moving;
          return (
            <button
              class={classes('pin', index < rows ? 'left' : 'right')}
              style={{ gridRow: String(rowOf(index) + 1) }}
              title={`Pin ${index + 1}, ${describe(pin)}`}
              aria-label={describe(pin)}
              aria-expanded={port && open && index === focused}
              tabIndex={index === focused ? 0 : -1}
              onFocus={() => setFocused(index)}
              onClick={() => setOpen(true)}
              onKeyDown={(event) => onKeyDown(event, index)}
            >
              <span class="name">{pin.name}</span>
              <span
                class={classes(
                  'lead',
                  port ? levelName(port) : 'supply',
                  moving && 'moving',
                  port?.drivenOutside !== undefined && 'driven',
                )}
              >
                {moving ? '~' : port ? String(port.level).toUpperCase() : ''}
              </span>
              <PinLabels pin={pin} />
            </button>
          );
        })}
        {open && (
          <div
            class={classes('popover', focused < rows ? 'left' : 'right')}
            style={{ gridRow: String(rowOf(focused) + 1) }}
          >
            <PinControls pin={pins[focused]} />
          </div>
        )}
      </div>
      <label class="supply-voltage">
        VDD
        <Field class="short" label="VDD" value={`${vdd} V`} onEnter={(volts) => act('probe51/setVolts', { volts })} />
      </label>
    </div>
  );
}
