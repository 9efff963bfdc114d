/** Digits behind a BCD decoder: four lines that spend their time on the numbers 0 to 9. */
import { freshName, type Detector, type Evidence, type Proposal, type SuggestedPart } from '../../detector';
import { gather, isSingle, linesOf, maskOf, median, type Line } from '../../lines';
import { MILLISECOND, SAMPLE, type Recording } from '../../recording';
import { digitParts, showsCharacters } from './parts';
import { MENTIONED, type Segments } from './segments';
import { findSelects, type Selects } from './selects';

/** It is also how ports are after a reset. */
const BLANK = 15;
const LONGEST_TURN = 20 * MILLISECOND;

interface Nibble {
  readonly lines: readonly Line[];
  /** The rest of its byte. */
  readonly beside: number;
  /** The numbers that it rests on. */
  readonly numbers: readonly number[];
}

function decimalNibbles(recording: Recording, among: number): Nibble[] {
  return recording.bytes.flatMap((byte) =>
    [byte.slice(0, 4), byte.slice(4)].flatMap((lines) => {
      if (maskOf(lines) & ~(among & recording.written) || !(maskOf(lines) & recording.moved)) return [];
      const times = recording.timesBy((levels) => gather(levels, lines));
      times.delete(BLANK);
      const longest = Math.max(...times.values());
      const numbers = [...times].filter(([, nanos]) => nanos > longest / 100).map(([number]) => number);
      return Math.max(...numbers) > 9 ? [] : { lines, beside: maskOf(byte) & ~maskOf(lines), numbers };
    }),
  );
}

/** A light that runs along the lines makes 1, 2, 4 and 8 too. */
function isVaried({ numbers }: Nibble): boolean {
  return numbers.length >= 3 && numbers.some((number) => number !== 0 && !isSingle(number));
}

function segmentsOf({ lines }: Nibble): Segments {
  return { lines, isLow: true, isBcd: true, isSure: false };
}

/** Numbers prove less than shapes do, so the scan must be too fast for the eye. */
function scanOf(recording: Recording, nibble: Nibble, among: number): Selects | undefined {
  const selects = findSelects(recording, segmentsOf(nibble), among & ~maskOf(nibble.lines));
  if (!selects) return undefined;
  // A number that chooses the digit is believed only in the same byte, and if it gives each a like share of the time.
  const isFair =
    !(maskOf(selects.lines) & ~nibble.beside) && Math.abs(recording.shareHigh(selects.lines[0]) - 0.5) < 0.2;
  if (selects.kind === 'decoded' && !isFair) return undefined;
  const turns = recording.pulses(selects.lines[0], selects.kind === 'low' ? 0 : 1).slice(0, SAMPLE);
  // The rows of a matrix fill the whole byte.
  const others = linesOf(nibble.beside & recording.moved & ~maskOf(selects.lines));
  const isFew = others.filter((line) => recording.edges(line).length > turns.length / 4).length <= 1;
  return isFew && median(turns.map(({ nanos }) => nanos)) < LONGEST_TURN ? selects : undefined;
}

/** `recording` may be of an expansion. The proposal's pins are lines of it. */
export function findBcdDigits(recording: Recording, among: number, evidence: Evidence): Proposal | undefined {
  const nibbles = decimalNibbles(recording, among);
  const partsFor = (nibble: Nibble, name: string, selects?: Selects): SuggestedPart[] => {
    const outputs = freshName(name, evidence.found);
    // It is the 7447 whose 6 does not read as a b.
    const part = { type: '74247', data: recording.list(nibble.lines), outputs };
    const reason = `The numbers on ${recording.describe(nibble.lines)} stay within 0 to 9, as for a BCD decoder such as the 7447.`;
    return [{ part, reason }, ...digitParts(recording, segmentsOf(nibble), selects, evidence, outputs)];
  };
  for (const nibble of nibbles.filter(isVaried)) {
    const selects = scanOf(recording, nibble, among);
    if (!selects) continue;
    const pins = maskOf([...nibble.lines, ...selects.lines]);
    return { pins, parts: partsFor(nibble, 'SEG', selects), isConfirmedBy: showsCharacters };
  }
  // Without a scan they could be LEDs that count in binary, unless they use all ten numbers or a name tells.
  const isMentioned = evidence.names.mention(MENTIONED) || evidence.names.mention(/\b(bcd|744[78]|4511)\b/);
  const goesRound = ({ numbers, lines }: Nibble): boolean =>
    numbers.length === 10 && recording.edges(lines[3]).length >= 3;
  const isCounting = (nibble: Nibble): boolean =>
    isVaried(nibble) && nibble.numbers.length > Math.max(...nibble.numbers) - Math.min(...nibble.numbers);
  const isReadable = ({ lines }: Nibble): boolean =>
    recording.pulses(lines[0], 1).some(({ nanos }) => nanos > LONGEST_TURN);
  const units = nibbles.filter(isReadable).find((nibble) => goesRound(nibble) || (isMentioned && isCounting(nibble)));
  if (!units) return undefined;
  const row = nibbles
    .filter((nibble) => isCounting(nibble) || (maskOf(nibble.lines) === units.beside && nibble.numbers.length > 1))
    .sort((a, b) => recording.edges(a.lines[0]).length - recording.edges(b.lines[0]).length);
  return {
    pins: maskOf(row.flatMap(({ lines }) => lines)),
    parts: row.flatMap((nibble, place) => partsFor(nibble, `SEG${place + 1}`)),
    isConfirmedBy: showsCharacters,
  };
}

export const bcdDigits: Detector = (evidence) =>
  findBcdDigits(evidence.recording, evidence.unused & ~evidence.tested, evidence);
