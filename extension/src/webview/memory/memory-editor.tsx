import { hexDigits, type MemorySpace, type MemoryWindow } from '@probe51/adapter';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { runCommand, usePreference } from '../connection';
import { Field, IconButton, clamp, handleKeys, useWidth } from '../controls';
import { useLive, useSession } from '../session';
import { MemoryRow, byteAt, nameAt, type Side } from './memory-row';

const ROW_HEIGHT = 20;
const MOST_ROWS = 16;
/** Rows that are fetched above and below the view, so that scrolling shows no gaps. */
const SPARE_ROWS = 8;

function describeByte(memory: MemoryWindow | undefined, address: number): string {
  const value = byteAt(memory, address);
  if (value === undefined) return '';
  const bits = value.toString(2).padStart(8, '0');
  return [nameAt(memory, address), `${value} = ${bits.slice(0, 4)} ${bits.slice(4)}b`].filter(Boolean).join('   ');
}

export function MemoryEditor({ spaces }: { spaces: readonly MemorySpace[] }): JSX.Element {
  const { act } = useSession();
  const [spaceName, setSpaceName] = usePreference('memory.space', 'IDATA');
  const [place, setPlace] = useState<{ address: number; side: Side }>({ address: 0, side: 'hex' });
  /** The first of the two digits of a byte. */
  const [typed, setTyped] = useState('');
  const [topRow, setTopRow] = useState(0);
  const scroller = useRef<HTMLDivElement>(null);
  const width = useWidth(scroller);

  const space = spaces.find(({ name }) => name === spaceName) ?? spaces[0];
  const last = space.start + space.size - 1;
  const address = clamp(place.address, space.start, last);
  const columns = width >= 540 ? 16 : width >= 290 ? 8 : 4;
  const rows = Math.ceil(space.size / columns);
  const firstRow = clamp(topRow - SPARE_ROWS, 0, Math.max(0, rows - MOST_ROWS));
  const shownRows = Math.min(rows - firstRow, MOST_ROWS + 2 * SPARE_ROWS);
  const start = space.start + firstRow * columns;
  const answer = useLive('probe51/memory', { space: space.name, address: start, count: shownRows * columns });
  const memory = answer?.space === space.name ? answer : undefined;

  useLayoutEffect(() => {
    const element = scroller.current!;
    const top = Math.floor((address - space.start) / columns) * ROW_HEIGHT;
    element.scrollTop = clamp(element.scrollTop, top + ROW_HEIGHT - element.clientHeight, top);
  }, [place, space.name, columns]);

  function moveTo(target: number, side = place.side): void {
    setTyped('');
    setPlace({ address: clamp(target, space.start, last), side });
  }

  function write(value: number): void {
    void act('probe51/writeMemory', { space: space.name, address, bytes: [value] });
    moveTo(address + 1);
  }

  async function goTo(text: string): Promise<void> {
    const found = await act('probe51/locate', { text, space: space.name });
    if (!found) return;
    setSpaceName(found.space);
    setPlace({ address: found.address, side: 'hex' });
    scroller.current?.focus();
  }

  const watched = memory?.watched.includes(address) ?? false;
  const toggleWatch = (): void => void act('probe51/breakOnWrite', { space: space.name, address, on: !watched });

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    const typing: Record<string, () => void> = {};
    if (place.side === 'text' && /^[ -~]$/.test(key)) typing[key] = () => write(key.charCodeAt(0));
    else if (/^[\da-f]$/i.test(key)) typing[key] = () => (typed ? write(parseInt(typed + key, 16)) : setTyped(key));
    const column = address % columns;
    handleKeys(event, {
      ArrowLeft: () => moveTo(address - 1),
      ArrowRight: () => moveTo(address + 1),
      ArrowUp: () => moveTo(address - columns),
      ArrowDown: () => moveTo(address + columns),
      PageUp: () => moveTo(address - MOST_ROWS * columns),
      PageDown: () => moveTo(address + MOST_ROWS * columns),
      Home: () => moveTo(address - column),
      End: () => moveTo(address - column + columns - 1),
      Enter: () => (typed ? write(parseInt(typed, 16)) : moveTo(address, place.side === 'hex' ? 'text' : 'hex')),
      Escape: () => setTyped(''),
      Backspace: () => setTyped(''),
      F9: toggleWatch,
      ...typing,
    });
  }

  return (
    <>
      <div class="toolbar" role="toolbar" aria-label="Memory">
        <span class="choices">
          {spaces.map(({ name }) => (
            <button
              class="choice"
              aria-pressed={name === space.name}
              onClick={() => {
                setSpaceName(name);
                setTyped('');
                setPlace({ address: 0, side: 'hex' });
              }}
            >
              {name}
            </button>
          ))}
        </span>
        <Field class="go-to" label="Go to address or symbol" placeholder="Go to address or symbol" onEnter={goTo} />
        <IconButton icon="debug-breakpoint-data" label="Break on Write (F9)" pressed={watched} onClick={toggleWatch} />
        {space.name === 'EEPROM' && (
          <>
            <IconButton
              icon="folder-opened"
              label="Import EEPROM…"
              onClick={() => runCommand('probe51.importEeprom')}
            />
            <IconButton icon="save" label="Export EEPROM…" onClick={() => runCommand('probe51.exportEeprom')} />
            <IconButton icon="clear-all" label="Erase EEPROM" onClick={() => runCommand('probe51.eraseEeprom')} />
          </>
        )}
      </div>
      <div class="memory-row heading" aria-hidden="true">
        <span class="address" />
        {Array.from({ length: columns }, (_, column) => (
          <span class="byte">{hexDigits(column)}</span>
        ))}
      </div>
      <div
        class="bytes"
        ref={scroller}
        style={{ maxHeight: `${MOST_ROWS * ROW_HEIGHT}px` }}
        tabIndex={0}
        role="grid"
        aria-label={`${space.name}. Type to edit. Enter switches between hex and text.`}
        aria-activedescendant={`${place.side}-${address}`}
        onScroll={({ currentTarget }) => setTopRow(Math.floor(currentTarget.scrollTop / ROW_HEIGHT))}
        onKeyDown={onKeyDown}
        onBlur={() => setTyped('')}
      >
        <div style={{ height: `${rows * ROW_HEIGHT}px`, paddingTop: `${firstRow * ROW_HEIGHT}px` }}>
          {Array.from({ length: shownRows }, (_, row) => (
            <MemoryRow
              key={start + row * columns}
              start={start + row * columns}
              columns={columns}
              memory={memory}
              cursor={{ address, side: place.side, typed }}
              onSelect={moveTo}
            />
          ))}
        </div>
      </div>
      <p class="selection" aria-label="Selected byte">
        <strong>
          {space.prefix}:0x{hexDigits(address, space.size > 256 ? 4 : 2)}
        </strong>
        {describeByte(memory, address)}
      </p>
    </>
  );
}
