/** Which end of a row of digits is the left. Nothing on the pins says so, so several signs get a vote. */
import { has, range } from '../../lines';
import type { Names } from '../../names';
import type { Recording } from '../../recording';
import { digitOf, shapeOf, type Segments } from './segments';
import { TRAINER_SELECT, selectedBy, type Selects } from './selects';

const SIGNS = new Map([
  [0, ' '],
  [0x63, '°'],
  [0x39, 'C'],
]);

const TIME_OF_DAY = /^([01]\d|2[0-3])-?[0-5]\d-?[0-5]\d$/;

interface Visit {
  readonly digit: number;
  shape: number;
  nanos: number;
  readonly isStimulated: boolean;
}

/** Each turn of a digit, with the shape that it had for longest. The brief ones in between are ghosts. */
function visitsOf(recording: Recording, segments: Segments, selects: Selects): Visit[] {
  const visits: Visit[] = [];
  let open: Visit | undefined;
  recording.steps.forEach(({ levels, nanos }, index) => {
    const digit = selectedBy(levels, selects);
    if (digit === undefined || digit >= selects.count) return;
    if (open?.digit !== digit)
      visits.push((open = { digit, shape: 0, nanos: 0, isStimulated: nanos > recording.stimulatedFrom }));
    const [shape, length] = [shapeOf(levels, segments), recording.lengthOf(index)];
    if (shape !== 0 && length > open.nanos) Object.assign(open, { shape, nanos: length });
  });
  // The trial may have ended before the last turn got its own shape.
  if (visits.length > 2 * selects.count) visits.pop();
  const usual = visits.map(({ nanos }) => nanos).sort((a, b) => a - b)[Math.floor(0.9 * visits.length)];
  return visits.filter(({ nanos }) => nanos > usual / 8);
}

/** Positive if the digits that change most are at the end of `row`, as the units are. */
function voteOfChanges(visits: readonly Visit[], row: readonly number[]): number {
  const last = new Map<number, number>();
  const changes = row.map(() => 0);
  for (const { digit, shape } of visits) {
    if ((last.get(digit) ?? shape) !== shape) changes[row.indexOf(digit)]++;
    last.set(digit, shape);
  }
  const lit = changes.filter((_, place) => last.has(row[place]));
  const lean = lit.reduce((sum, times, place) => sum + times * (place - (lit.length - 1) / 2), 0);
  const most = Math.max(...lit);
  return Math.abs(lean) >= 0.3 * most ? Math.sign(lean) : 0;
}

/** Positive if what is shown reads better along `row`: as `1234` or `25°C`, or with its zeros and blanks in front. */
function voteOfText(visits: readonly Visit[], row: readonly number[], hasPoint: boolean): number {
  const shown = row.map((place) => visits.findLast(({ digit }) => digit === place)?.shape ?? 0);
  const text = shown.map((shape) => digitOf(shape) ?? SIGNS.get(shape) ?? '-').join('');
  // With a point or colon, `25.00` is as likely as `00.52`.
  const merit = (reading: string): number => {
    const number = reading.trim();
    if (TIME_OF_DAY.test(number)) return 2.5;
    if (/\d ?°?C$/.test(number)) return 4;
    if (number.length >= 3 && '0123456789'.includes(number.slice(0, 8))) return 2.5;
    return /^0+[1-9]\d*$/.test(number) && number.length <= 5 && !hasPoint ? 2 : /^ +\S+$/.test(reading) ? 0.4 : 0;
  };
  return merit(text) - merit([...text].reverse().join(''));
}

function voteOfNames(row: readonly number[], { lines, kind }: Selects, recording: Recording, names: Names): number {
  if (kind === 'decoded' || !recording.nets[lines[0]].startsWith('P')) return 0;
  const units = names.pins(/\b(ge|units?|ones?|dv|sec(ond)?s?)\b/);
  return Number(has(units, lines[row.at(-1)!])) - Number(has(units, lines[row[0]]));
}

/** The digits from left to right, each by its place among the select lines or the decoder's outputs. */
export function orderOfDigits(recording: Recording, segments: Segments, selects: Selects, names: Names): number[] {
  const visits = visitsOf(recording, segments, selects);
  const scan = [...new Set(visits.map(({ digit }) => digit))];
  const rises = scan.filter((digit, turn) => scan[(turn + 1) % scan.length] > digit).length;
  const isAlongPins =
    selects.kind === 'decoded' || scan.length < selects.count || rises === 1 || rises === scan.length - 1;
  const row = isAlongPins ? range(0, selects.count) : scan;
  const scansForward = !isAlongPins || (scan.length === 2 ? scan[0] < scan[1] : rises > 1);
  const alone = visits.filter(({ isStimulated }) => !isStimulated);
  const hasPoint = segments.lines.length > 7 && recording.edges(segments.lines[7]).length > 4;
  const vote =
    (3.2 * voteOfChanges(alone, row) || (hasPoint ? 0 : 2.6 * voteOfChanges(visits, row))) +
    voteOfText(alone.length > 0 ? alone : visits, row, hasPoint) +
    3 * voteOfNames(row, selects, recording, names) +
    (scan.length < 2 ? 0 : scansForward ? 1 : -1) +
    (selects.lines === TRAINER_SELECT ? -1.5 : 0);
  return vote >= 0 ? row : row.reverse();
}
