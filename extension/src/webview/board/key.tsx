import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { useSession } from '../session';

/** In emulated time a click may be very short. This keeps a key down long enough for debouncing at real time. */
const SHORTEST_PRESS_MILLIS = 80;

/** `index` is its place among the keys of the part with the index `part`. */
export function Key(props: {
  part: number;
  index: number;
  label: string;
  text: string;
  pressed: boolean;
}): JSX.Element {
  const { act } = useSession();
  const pressing = useRef<Promise<unknown>>(undefined);
  const press = (pressed: boolean): Promise<unknown> =>
    act('probe51/press', { part: props.part, key: props.index, pressed });

  /** With Shift the key stays down, so that it can be held while stepping. */
  function down({ shiftKey }: { shiftKey: boolean }): void {
    if (pressing.current) return;
    if (shiftKey) void press(!props.pressed);
    else pressing.current = press(true).then(() => new Promise((done) => setTimeout(done, SHORTEST_PRESS_MILLIS)));
  }

  function up(): void {
    void pressing.current?.then(() => press(false));
    pressing.current = undefined;
  }

  return (
    <button
      class="key"
      aria-label={props.label}
      aria-pressed={props.pressed}
      title={`${props.label}: hold to press. Shift+click keeps it down.`}
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        if (event.button === 0) down(event);
      }}
      onLostPointerCapture={up}
      onKeyDown={(event) => [' ', 'Enter'].includes(event.key) && !event.repeat && down(event)}
      onKeyUp={up}
      onBlur={up}
    >
      {props.text}
    </button>
  );
}
