import type { JSX } from 'preact';
import { useLive } from '../session';
import { Package } from './package';
import { Part } from './parts';

export function Board(): JSX.Element | null {
  const board = useLive('probe51/board', {});
  if (!board) return null;
  const pinNames = new Map(board.pins.map(({ name, port }) => [port?.pin, name]));
  return (
    <>
      <div class="board-layout">
        {board.parts.length > 0 && (
          <div class="parts">
            {board.parts.map((part, index) => (
              <Part part={part} index={index} pins={part.pins.map((pin) => pinNames.get(pin)).join(' ')} />
            ))}
          </div>
        )}
        <Package board={board} />
      </div>
      {board.parts.length === 0 && (
        <p class="hint">
          Click a pin to drive it. For LEDs, buttons and displays, put a <code>board.json</code> beside the program.
        </p>
      )}
    </>
  );
}
