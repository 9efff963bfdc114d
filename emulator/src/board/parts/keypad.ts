/** An ideal part, which follows no document. */
import { definePart } from '../part';
import { labels, optional, outputs } from '../properties';

const USUAL_LABELS: Readonly<Record<string, string>> = { '4x3': '123456789*0#', '4x4': '123A456B789C*0#D' };

function labelsOf(part: {
  rows: readonly unknown[];
  columns: readonly unknown[];
  labels?: readonly string[];
}): readonly string[] {
  const { rows, columns } = part;
  const usual = USUAL_LABELS[`${rows.length}x${columns.length}`];
  return (
    part.labels ?? Array.from({ length: rows.length * columns.length }, (_, key) => usual?.[key] ?? String(key + 1))
  );
}

/** Each key joins a row to a column. There are no diodes, so three keys at a rectangle's corners close the fourth. */
export const keypad = definePart({
  id: 'keypad',
  title: 'Keypad',
  summary: 'A matrix of keys, which the firmware scans.',
  drawing: 'keys',
  properties: {
    rows: outputs('Top to bottom.', { least: 1, most: 8 }),
    columns: outputs('Left to right.', { least: 1, most: 8 }),
    labels: optional(labels('The keys, row by row: a list, or one character each. Default: those of a telephone.')),
  },
  problemWith(part) {
    const count = part.rows.length * part.columns.length;
    return labelsOf(part).length === count ? undefined : `"labels" must name all ${count} keys, row by row.`;
  },
  keys: labelsOf,
  attach({ pins, pressed, onPress }, part) {
    const { rows, columns } = part;
    const contacts = rows.flatMap((row) => columns.map((column) => pins.createLink([row, column])));
    onPress((key, isPressed) => contacts[key](isPressed));
    return {
      shows: () => ({ pressed: labelsOf(part).filter((_, key) => pressed[key]) }),
      drawn: () => ({ columns: columns.length, hasLabels: true }),
    };
  },
});
