/** A character display: a strobe at whose falls some lines spell an HD44780's set-up, and then text. */
import type { Detector, Proposal } from '../detector';
import { best, count, gather, has, isSingle, linesOf, lowestOf, maskOf, range, share, type Line } from '../lines';
import type { Names } from '../names';
import type { Recording } from '../recording';
import { DATA, interpret, sizeOf, type Reading } from './hd44780-commands';

const MOST_STROBES = 400;
const LEAST_STROBES = 3;
export const NAMED_RS = /\b(rs|lcdrs)\b/;
export const NAMED_RW = /\b(r ?w|wr|lcdrw)\b/;

interface Strobe {
  /** Just before E falls. */
  readonly levels: number;
  /** The lines that change at the same instant. */
  readonly changed: number;
  /** Whether the firmware read some line while E was high, and which lines it wrote singly since the last strobe. */
  readonly read: number;
  readonly written: readonly Line[];
  /** The lines that were high at those reads. Some drivers go on to write without ending the pulse. */
  readonly highAtReads: number;
}

interface Wiring {
  readonly rs: Line;
  readonly rw?: Line;
  readonly e: Line;
  readonly data: readonly Line[];
}

function strobesOf(recording: Recording, e: Line): Strobe[] {
  const { steps } = recording;
  const strobes: Strobe[] = [];
  let [from, repeats] = [0, 0];
  for (const fall of recording.edges(e, 0)) {
    let [read, highAtReads] = [0, -1];
    const written = new Set<Line>();
    for (let index = Math.max(from, fall - 40); index < fall; index++) {
      const step = steps[index];
      if (has(step.levels, e) && step.read !== 0) [read, highAtReads] = [read | step.read, highAtReads & step.levels];
      if (isSingle(step.written)) written.add(lowestOf(step.written));
    }
    from = fall;
    const { levels } = steps[fall - 1];
    // Polling of the busy flag would use up the strobes.
    repeats = levels === strobes.at(-1)?.levels ? repeats + 1 : 0;
    if (
      (read === 0 || repeats < 2) &&
      strobes.push({ levels, changed: recording.changedAt(fall), read, highAtReads, written: [...written] }) ===
        MOST_STROBES
    )
      break;
  }
  return strobes;
}

/** D0 to D7, and D4 to D7, as far as all of them have such names. */
export function namedDataLines(names: Names): Line[][] {
  const named = range(0, 8).map((bit) => names.pin(new RegExp(`\\b(d|db|data?|lcd|lcdd|lcddb) ${bit}$`)));
  return [named, named.slice(4)].filter((lines): lines is Line[] => !lines.includes(undefined));
}

/** Whole bytes, four lines in a row, the lines that are named so, and those that are set one by one. */
function dataCandidates(recording: Recording, strobes: readonly Strobe[], names?: Names): (readonly Line[])[] {
  const orders = new Map<string, number>();
  for (const { written } of strobes) if (written.length >= 4) count(orders, written.join());
  const singly = (best(orders, ([, times]) => times)?.[0].split(',') ?? []).map(Number);
  const windows = (lines: readonly Line[], size: number): Line[][] =>
    lines.slice(size - 1).map((_, first) => lines.slice(first, first + size));
  const rows = [...recording.bytes, singly].flatMap((lines) => [...windows(lines, 8), ...windows(lines, 4)]);
  return [...(names ? namedDataLines(names) : []), ...rows, ...rows.map((lines) => lines.toReversed())];
}

/** The bytes that a controller would take if it were wired so, with 100h added for data. */
function bytesOf(strobes: readonly Strobe[], { rs, rw, data }: Wiring): number[] {
  const bytes: number[] = [];
  let [isFourBit, hasJustNarrowed, half] = [false, false, -1];
  for (const { levels } of strobes) {
    if (rw !== undefined && has(levels, rw)) continue;
    let byte = gather(levels, data) << (8 - data.length);
    // Some drivers begin with 28h in two halves. That is a fault, which the part itself will show.
    const isStrayHalf = hasJustNarrowed && byte === 0x80;
    hasJustNarrowed = false;
    if (isStrayHalf) {
      bytes.push(0x28);
      continue;
    }
    if (isFourBit) {
      [half, byte] = half < 0 ? [byte, -1] : [-1, half | (byte >> 4)];
      if (byte < 0) continue;
    }
    bytes.push(has(levels, rs) ? DATA | byte : byte);
    if (has(levels, rs) || byte >> 5 !== 1 || data.length === 8) continue;
    hasJustNarrowed = !isFourBit && !has(byte, 4);
    isFourBit = !has(byte, 4);
  }
  return bytes;
}

/** The line that is high whenever the busy flag is read, and low for the writes that come soon after. */
function readLine(strobes: readonly Strobe[], busyFlag: Line, among: number): Line | undefined {
  const polls = [...strobes.keys()].filter((index) => has(strobes[index].read, busyFlag));
  const high = polls.reduce((mask, index) => mask & strobes[index].highAtReads, among);
  const dropsAfter = (index: number, line: Line): boolean =>
    strobes.slice(index, index + 4).some(({ levels }) => !has(levels, line));
  return linesOf(high).find((line) => share(polls, (index) => dropsAfter(index, line)) > 0.4);
}

/** `names` are left out for lines that are not the chip's pins. */
export function findDisplay(recording: Recording, free: number, names?: Names): Proposal | undefined {
  const readings: (Wiring & Reading)[] = [];
  const mayBeGraphic = names?.mention(/12864|7920|\bpsb\b/) ?? false;
  const namedRs = names?.pins(NAMED_RS) ?? 0;
  for (const e of recording.busy(2 * LEAST_STROBES, free)) {
    const strobes = strobesOf(recording, e);
    const everLow = strobes.reduce((mask, { levels }) => mask | ~levels, 0) & free & ~(1 << e);
    const everHigh = strobes.slice(1).reduce((mask, { levels }) => mask | levels, 0);
    // R/W falls for each byte too, so it could pass for E. But E is the busier of the two.
    const calmer = ~maskOf(recording.busy(1.2 * recording.edges(e).length + 2));
    const setSingly = (line: Line): number => strobes.filter(({ written }) => written.includes(line)).length;
    for (const data of dataCandidates(recording, strobes, names)) {
      const bus = maskOf(data);
      if (bus & ~everLow || share(strobes, ({ changed }) => (changed & bus) !== 0) > 0.2) continue;
      // Function Set for four lines, or Display On.
      const setsUp = (levels: number): boolean =>
        data.length === 4 ? gather(levels, data) === 2 : gather(levels, data) >> 2 === 3;
      if (!strobes.slice(0, 60).some(({ levels }) => setsUp(levels))) continue;
      const polled = readLine(strobes, data.at(-1)!, everLow & ~bus & calmer);
      if (polled === undefined && share(strobes, ({ read }) => (read & bus) !== 0) > 0.5) continue;
      for (const rs of linesOf(everLow & ~bus & ~maskOf([polled]))) {
        const reading = interpret(bytesOf(strobes, { rs, rw: polled, e, data }), data.length === 4, mayBeGraphic);
        if (!reading || (reading.text === '' && !has(namedRs, rs) && setSingly(rs) < LEAST_STROBES)) continue;
        const alwaysLow = everLow & ~everHigh & ~bus & ~(1 << rs);
        const rw =
          polled ??
          names?.pin(NAMED_RW, alwaysLow) ??
          linesOf(alwaysLow).find((line) => setSingly(line) >= strobes.length / 3);
        readings.push({ ...reading, score: reading.score + (has(namedRs, rs) ? 2 : 0), rs, rw, e, data });
      }
    }
  }
  const found = best(readings, ({ score }) => score);
  if (!found) return undefined;
  const { rs, rw, e, data, text } = found;
  const { nets } = recording;
  const wires = { rs: nets[rs], rw: recording.netOf(rw), e: nets[e], data: recording.list(data) };
  const words = text.replace(/ +/g, ' ').trim().slice(0, 16).trim();
  const reason =
    `Pulses on ${nets[e]} send a character display's set-up over ${recording.describe(data)}` +
    (words === '' ? '.' : `, and then "${words}".`);
  return {
    pins: maskOf([e]),
    shared: maskOf([rs, rw, ...data]),
    parts: [{ part: { type: 'hd44780', ...wires, ...sizeOf(found) }, reason }],
  };
}

export const hd44780: Detector = ({ recording, unused, names }) => findDisplay(recording, unused, names);
