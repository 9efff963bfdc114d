import type { KeysView } from '../views';
import { maskOf, type Socket, type Viewer } from './part';

export interface Keypad {
  readonly type: 'keypad';
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** Row by row. */
  readonly labels?: readonly string[];
}

const USUAL_LABELS: Readonly<Record<string, string>> = { '4x3': '123456789*0#', '4x4': '123A456B789C*0#D' };

export function keyLabels({ rows, columns, labels }: Keypad): readonly string[] {
  const usual = USUAL_LABELS[`${rows.length}x${columns.length}`];
  return labels ?? Array.from({ length: rows.length * columns.length }, (_, key) => usual?.[key] ?? String(key + 1));
}

/** Each key joins a row to a column. There are no diodes, so three keys at a rectangle's corners close the fourth. */
export function attachKeypad({ pins, keep, onPress }: Socket, part: Keypad): Viewer<KeysView> {
  const { rows, columns } = part;
  const labels = keyLabels(part);
  const isPressed = keep(labels.map(() => false));
  const contacts = rows.flatMap((row) =>
    columns.map((column) => ({ ends: maskOf([row, column]), join: pins.createLink() })),
  );
  onPress((key, pressed) => {
    const contact = contacts[key];
    if (!contact) return;
    isPressed[key] = pressed;
    contact.join(pressed ? contact.ends : 0);
  });
  return () => ({
    kind: 'keypad',
    pins: [...rows, ...columns],
    columns: columns.length,
    keys: labels.map((label, key) => ({ label, pressed: isPressed[key] })),
  });
}
