/** Which lines choose among multiplexed digits: one each, or as a number for a decoder. */
import { count, gather, isSingle, linesOf, maskOf, median, range, share, type Line } from '../../lines';
import { MICROSECOND, MILLISECOND, SAMPLE, type Recording } from '../../recording';
import { shapeOf, type Segments } from './segments';

const NEAR_STEPS = 10;
const NEAR_NANOS = 400 * MICROSECOND;
/** A, B and C of the 74HC138 on the common STC89C52 trainers. */
export const TRAINER_SELECT = range(18, 3);

const P2 = 0xff0000;

export interface Selects {
  readonly lines: readonly Line[];
  readonly kind: 'low' | 'high' | 'decoded';
  readonly count: number;
}

/** The digit that is selected, counted along the lines or the decoder's outputs. */
export function selectedBy(levels: number, { lines, kind }: Omit<Selects, 'count'>): number | undefined {
  const value = gather(kind === 'low' ? ~levels : levels, lines);
  return kind === 'decoded' ? value : isSingle(value) ? Math.log2(value) : undefined;
}

/** The lines that change, and those that are set one by one, hand in hand with the segments. */
function companionsOf(recording: Recording, segments: number, among: number): { moving: Line[]; set: number } {
  const { steps } = recording;
  const isNear = (index: number): boolean =>
    steps
      .slice(Math.max(0, index - NEAR_STEPS), index + NEAR_STEPS)
      .some(({ written, nanos }) => written & segments && Math.abs(nanos - steps[index].nanos) < NEAR_NANOS);
  const moving = recording.busy(3, among).filter((line) => {
    const edges = recording.edges(line).slice(0, SAMPLE);
    return share(edges, isNear) >= 0.45;
  });
  const set = steps
    .slice(0, SAMPLE)
    .reduce((mask, { written }, index) => (isSingle(written) && isNear(index) ? mask | written : mask), 0);
  return { moving, set: set & among };
}

/** A keypad's rows may be scanned between the digits, but each is let go at once. */
function withoutBriefOnes(recording: Recording, lines: readonly Line[]): Line[] {
  const stays = lines.map((line) =>
    Math.min(
      ...([0, 1] as const).map((level) =>
        median(
          recording
            .pulses(line, level)
            .slice(0, SAMPLE)
            .map(({ nanos }) => nanos),
        ),
      ),
    ),
  );
  return lines.filter((_, index) => !(stays[index] < Math.max(...stays) / 12));
}

/** A digit that stays dark may never be selected, and yet it has its place in the row. */
function withoutGap({ bytes }: Recording, lines: Line[], among: number): Line[] {
  const byte = bytes.find((some) => lines.every((line) => some.includes(line))) ?? [];
  const span = byte.slice(byte.indexOf(lines[0]), byte.indexOf(lines.at(-1)!) + 1);
  return lines.length >= 4 && span.length === lines.length + 1 && !(maskOf(span) & ~among) ? span : lines;
}

/** They move by themselves and not at the press of a key, or else many times a second. */
function takeTurns(recording: Recording, lines: readonly Line[]): boolean {
  const times = recording.edges(lines[0]).map((edge) => recording.steps[edge].nanos);
  const gaps = times.slice(2).map((nanos, index) => nanos - times[index]);
  return times.filter((nanos) => nanos < recording.stimulatedFrom).length >= 4 || median(gaps) < 35 * MILLISECOND;
}

/** A burst of strobes may leave one line active for good. */
function shareTheTime(recording: Recording, selects: Omit<Selects, 'count'>): boolean {
  const times = recording.timesBy((levels) => selectedBy(levels, selects));
  times.delete(undefined);
  const [longest, second] = [...times.values()].sort((a, b) => b - a);
  return second > longest / 25;
}

/** For two lines that take turns, either level could be the one that selects. The idle state tells. */
function levelOfPair(recording: Recording, lines: readonly Line[], segments: Segments): 'low' | 'high' {
  const pair = maskOf(lines);
  const from = recording.edges(lines[0])[2];
  const steps = recording.steps.slice(from, from + SAMPLE);
  const [bothHigh, bothLow] = [pair, 0].map((idle) => share(steps, ({ levels }) => (levels & pair) === idle));
  if (bothHigh !== bothLow) return bothHigh > bothLow ? 'low' : 'high';
  const beside = steps.find(({ written }) => written & pair && linesOf(written).length === 8);
  if (beside) return linesOf(beside.written & beside.levels).length > 4 ? 'low' : 'high';
  return segments.isLow ? 'high' : 'low';
}

export function findSelects(recording: Recording, segments: Segments, among: number): Selects | undefined {
  const { moving, set } = companionsOf(recording, maskOf(segments.lines.slice(0, 7)), among);
  const lit = [...recording.durations].filter(([levels]) => shapeOf(levels, segments) !== 0);

  const busiest = Math.max(...moving.map((line) => recording.edges(line).length));
  // A blinking colon or a buzzer may be served in the same breath, but far less often.
  const often = withoutBriefOnes(
    recording,
    moving.filter((line) => recording.edges(line).length >= busiest / 10),
  );
  const trainer = maskOf(TRAINER_SELECT);
  const isOnP0 = segments.lines.every((line) => recording.nets[line].startsWith('P0'));
  const isOnP2 = TRAINER_SELECT.every((line) => recording.nets[line].startsWith('P2'));
  const isOnTrainer = isOnP0 && isOnP2 && (set & trainer) === trainer && !(maskOf(often) & P2 & ~trainer);
  const byPort = recording.bytes
    .map((byte) => byte.filter((line) => often.includes(line)))
    .sort((a, b) => b.length - a.length);
  const groups = [often, ...byPort].filter(
    (lines) => lines.length >= 2 && lines.length <= 8 && takeTurns(recording, lines),
  );
  const timesOf = (selects: Omit<Selects, 'count'>): Map<number | undefined, number> => {
    const times = new Map<number | undefined, number>();
    for (const [levels, nanos] of lit) {
      const value = gather(selects.kind === 'low' ? ~levels : levels, selects.lines);
      if (value !== 0 || selects.kind === 'decoded') count(times, selectedBy(levels, selects), nanos);
    }
    return times;
  };
  const total = lit.reduce((sum, [, nanos]) => sum + nanos, 0);
  const isDirect = (lines: Line[], kind: 'low' | 'high'): boolean => {
    const times = timesOf({ lines, kind });
    const single = [...times].reduce((sum, [digit, nanos]) => (digit === undefined ? sum : sum + nanos), 0);
    return (
      (times.get(undefined) ?? 0) < 0.25 * single && single > total / 20 && shareTheTime(recording, { lines, kind })
    );
  };
  for (const lines of groups.map((group) => withoutGap(recording, group, among))) {
    const kinds = (['low', 'high'] as const).filter((kind) => isDirect(lines, kind));
    if (kinds.length === 0 || (isOnTrainer && lines.length < 3)) continue;
    return {
      lines,
      kind: kinds.length === 1 ? kinds[0] : levelOfPair(recording, lines, segments),
      count: lines.length,
    };
  }
  if (isOnTrainer) return { lines: TRAINER_SELECT, kind: 'decoded', count: 8 };
  for (const lines of groups.map((group) => group.slice(0, 3))) {
    if (lines.at(-1)! - lines[0] !== lines.length - 1) continue;
    const used = [...timesOf({ lines, kind: 'decoded' })]
      .filter(([, nanos]) => nanos > total / 50)
      .map(([digit]) => digit!);
    if (used.length >= 3)
      return { lines, kind: 'decoded', count: Math.min(...used) > 0 ? 1 << lines.length : Math.max(...used) + 1 };
  }
  return undefined;
}
