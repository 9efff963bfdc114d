/** Which lines are the segments of a digit, in which order, and at which level they light. */

import { best, gather, has, isSingle, linesOf, maskOf, range, share, type Line } from '../../lines';
import type { Names } from '../../names';
import type { Recording } from '../../recording';

/** Segment a is bit 0. */
const DIGITS = [0x3f, 0x06, 0x5b, 0x4f, 0x66, 0x6d, 0x7d, 0x07, 0x7f, 0x6f];
const OTHER_FORMS = new Map([
  [0x27, 7],
  [0x67, 9],
]);
const LETTERS = new Set([
  0x77, 0x7c, 0x39, 0x58, 0x5e, 0x79, 0x71, 0x76, 0x74, 0x38, 0x54, 0x5c, 0x73, 0x50, 0x3e, 0x40, 0x63,
]);
/** Rows of LEDs often show these too. */
const LIKE_LEDS = [0x3f, 0x06, 0x66, 0x07, 0x7f];
const ALL_SEGMENTS = 0x7f;
export const MENTIONED = /\b(seg|segments?|smg|nixie|digits?|duan|dula|ssd)\b/;

/** The bits of a byte that are a to g, and the level that lights them. */
export interface Font {
  readonly bits: readonly number[];
  readonly isLow: boolean;
}

export interface Segments {
  /** a to g, and perhaps the point. */
  readonly lines: readonly Line[];
  readonly isLow: boolean;
  /** The lines are instead the four inputs of a BCD decoder. */
  readonly isBcd?: boolean;
  /** The shapes alone prove it. If not, multiplexing must. */
  readonly isSure: boolean;
}

export function digitOf(shape: number): number | undefined {
  return DIGITS.includes(shape) ? DIGITS.indexOf(shape) : OTHER_FORMS.get(shape);
}

/** The lit segments. All eight at once count as none, since that is how ports are after a reset. */
export function shapeOf(levels: number, { lines, isLow, isBcd }: Omit<Segments, 'isSure'>): number {
  if (isBcd) return DIGITS[gather(levels, lines)] ?? 0;
  const lit = gather(isLow ? ~levels : levels, lines);
  return lit === 0xff ? 0 : lit & ALL_SEGMENTS;
}

function fontOf(codes: readonly number[], isLow: boolean): Font | undefined {
  // 6, 7 and 9 are drawn with or without segments a, f and d.
  const optional = [6, -1, -1, 9, -1, 7, -1];
  const bits = range(0, 7).map((segment) =>
    range(0, 8).findIndex((bit) =>
      codes.every(
        (code, digit) => digit === optional[segment] || (has(code, bit) !== isLow) === has(DIGITS[digit], segment),
      ),
    ),
  );
  return !bits.includes(-1) && new Set(bits).size === 7 ? { bits, isLow } : undefined;
}

/** The tables of the ten digits, as bytes or as words, in any order of segments. */
export function fontsIn(memories: readonly Uint8Array[]): Font[] {
  const fonts: Font[] = [];
  for (const bytes of memories) {
    for (let stride = 1; stride <= 2; stride++) {
      for (let first = 0; first + 9 * stride < bytes.length; first++) {
        const middleBar = bytes[first] ^ bytes[first + 8 * stride];
        if (middleBar === 0 || (middleBar & (middleBar - 1)) !== 0) continue;
        const codes = range(0, 10).map((digit) => bytes[first + digit * stride]);
        const font = fontOf(codes, (codes[0] & middleBar) !== 0);
        if (font) fonts.push(font);
      }
    }
  }
  return fonts;
}

const USUAL_ORDERS = [range(0, 7), range(1, 7).reverse(), range(1, 7), range(0, 7).reverse()];

function timeOf(states: Iterable<readonly [number, number]>): number {
  return [...states].reduce((sum, [, nanos]) => sum + nanos, 0);
}

function judge(recording: Recording, segments: Pick<Segments, 'lines' | 'isLow'>): { fit: number; shapes: number[] } {
  const times = recording.timesBy((levels) => shapeOf(levels, segments));
  times.delete(0);
  const total = timeOf(times);
  const weightOf = (shape: number): number => (digitOf(shape) !== undefined ? 1 : LETTERS.has(shape) ? 0.85 : 0);
  const lasting = [...times].filter(([, nanos]) => nanos > total / 200).map(([shape]) => shape);
  const byTime = [...times].reduce((sum, [shape, nanos]) => sum + weightOf(shape) * nanos, 0) / (total || 1);
  // Patterns for a row of LEDs may happen to end in the shape of a digit.
  const fit = Math.min(byTime, 0.35 + share(lasting, (shape) => weightOf(shape) > 0));
  return {
    fit,
    shapes: [...times].filter(([shape, nanos]) => weightOf(shape) > 0 && nanos > total / 500).map(([shape]) => shape),
  };
}

/** One line after another goes low, which makes 6, 9, 0 and A by chance. */
function runsLight(recording: Recording, lines: readonly Line[]): boolean {
  const times = recording.timesBy((levels) => gather(levels, lines));
  const rests = [0, (1 << lines.length) - 1];
  for (const rest of rests) times.delete(rest);
  const longest = Math.max(...times.values());
  const lasting = [...times].filter(([, nanos]) => nanos > longest / 50).map(([value]) => value);
  return rests.some((rest) => {
    const singles = lasting.filter((value) => isSingle(value ^ rest)).length;
    return singles >= 4 && 2 * singles > lasting.length;
  });
}

export function findSegments(
  recording: Recording,
  among: number,
  fonts: readonly Font[],
  names: Names,
): Segments | undefined {
  const usual = USUAL_ORDERS.flatMap((bits) => [false, true].map((isLow) => ({ bits, isLow })));
  // A byte that is shifted out with its lowest bit first arrives mirrored.
  const mirrored = fonts.map(({ bits, isLow }) => ({ bits: bits.map((bit) => 7 - bit), isLow }));
  const inBytes = recording.bytes.flatMap((byte) => {
    const known = recording.nets[byte[0]].startsWith('P') ? fonts : [...fonts, ...mirrored];
    return [...known, ...usual].map(({ bits, isLow }, index) => {
      const lines = bits.map((bit) => byte[bit]);
      const [point] = linesOf(maskOf(byte) & ~maskOf(lines));
      const support = index < known.length ? 0.5 : bits === USUAL_ORDERS[0] ? 0.2 : 0;
      return { lines, point, isLow, support };
    });
  });
  const named = [...'abcdefg'].map((letter) => names.pin(new RegExp(`^((seg|segment|led|ssd) ?)?${letter}$`)));
  const byName = named.every((line): line is Line => line !== undefined && recording.nets[line].startsWith('P'))
    ? [false, true].map((isLow) => ({ lines: named, point: names.pin(/^(seg ?)?(dp|dot|h)$/), isLow, support: 0.5 }))
    : [];
  const isMentioned = names.mention(MENTIONED);
  const judged = [...byName, ...inBytes].flatMap(({ lines, point, isLow, support }) => {
    if (maskOf(lines) & ~(among & recording.written) || !(maskOf(lines) & recording.moved)) return [];
    if (runsLight(recording, point === undefined ? lines : [...lines, point])) return [];
    const isWritten = point !== undefined && has(among & recording.written, point);
    const all = { lines: isWritten ? [...lines, point] : lines, isLow };
    const { fit, shapes } = judge(recording, all);
    const lit = [...recording.durations].filter(([levels]) => shapeOf(levels, all) !== 0);
    const withoutPoint = lit.filter(([levels]) => isWritten && has(levels, point) === isLow);
    // Many tables leave the point on, where it is not wired.
    const hasPoint = timeOf(withoutPoint) > 0.3 * timeOf(lit);
    const isPlain = (shape: number): boolean =>
      !hasPoint || withoutPoint.some(([levels]) => shapeOf(levels, all) === shape);

    const telling = shapes.filter(
      (shape) => isPlain(shape) && !LIKE_LEDS.includes(shape) && digitOf(shape) !== undefined,
    ).length;
    const isAlone = !(recording.moved & ~maskOf([...lines, point]));
    const isSupported = support === 0.5 || (support > 0 && isMentioned);
    const isSure =
      fit > 0.9 &&
      (isSupported
        ? shapes.some((shape) => shape !== ALL_SEGMENTS)
        : telling >= (support === 0 ? 4 : isAlone && hasPoint ? 1 : hasPoint ? 2 : 3));
    if (fit < (isSupported ? 0.6 : 0.8) || (support === 0 && (telling < 2 || shapes.length < 4))) return [];

    return {
      lines: hasPoint ? all.lines : lines,
      isLow,
      isSure: isSure || (fit > 0.6 && telling >= 4),
      score: fit + support + 0.05 * shapes.length,
    };
  });
  return best(judged, ({ score }) => score);
}
