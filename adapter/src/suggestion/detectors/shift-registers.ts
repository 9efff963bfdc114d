/** Shift registers and what hangs on them: whole bytes of clocks, up to a latch pulse (74HC595) or a pause (74HC164). */
import { freshName, usesNet, type Detector, type Evidence, type Proposal } from '../detector';
import { pairsOf } from '../frames';
import { best, gather, has, linesOf, maskOf, median, range, share, type Line } from '../lines';
import { expand, type Expansion } from '../expansion';
import { SAMPLE, type Recording } from '../recording';
import { findDigits } from './digits';
import { findDisplay } from './hd44780';
import { findMatrix } from './led-matrix';

const LONGEST_CHAIN = 4;
const MOST_TRANSFERS = 50;
/** A pause of so many clocks ends a transfer. */
const PAUSE = 12;

interface Chain {
  readonly data: Line;
  readonly clock: Line;
  /** The steps at which a transfer is complete. */
  readonly ends: readonly number[];
  readonly length: number;
}

function chainOn(
  { recording, pinLines }: Evidence,
  ends: readonly number[],
  clock: Line,
  among: number,
): Chain | undefined {
  const rises = recording.edges(clock, 1).slice(0, 2 * SAMPLE);
  let next = 0;
  const counts = ends
    .slice(0, MOST_TRANSFERS)
    .map((end) => {
      const first = next;
      while (rises[next] <= end) next++;
      return next - first;
    })
    .filter((clocks) => clocks > 0);
  const clocks = median(counts);
  // The clock is high from reset, so the first byte may lack a rise.
  if (!(clocks % 8 === 0 && clocks <= 8 * LONGEST_CHAIN && share(counts.slice(1), (other) => other !== clocks) < 0.3))
    return undefined;
  const chain = { clock, ends, length: clocks / 8 };
  // In mode 0 the UART shifts its bits out on RXD, with the clock on TXD.
  const rxd = clock === pinLines.named('TXD') ? pinLines.named('RXD') : undefined;
  if (rxd !== undefined && has(among, rxd) && recording.steps[rises[next - 1]].written === 0)
    return { ...chain, data: rxd };
  const between = recording.steps.slice(rises[0], rises[next - 1]);
  // A device that answers is no shift register.
  const sent = rises.slice(0, next);
  if (share(sent, (index) => (recording.steps[index - 1].read | (recording.steps[index + 1]?.read ?? 0)) !== 0) > 0.2)
    return undefined;
  const writesTo = (line: Line): number => between.filter(({ written }) => written === 1 << line).length;
  const data = best(linesOf(among & ~maskOf([clock])), writesTo);
  return data !== undefined && writesTo(data) >= 0.7 * next ? { ...chain, data } : undefined;
}

/** The last rise of each burst of clocks. */
function endsOfBursts(recording: Recording, clock: Line): number[] {
  const { steps } = recording;
  const rises = recording.edges(clock, 1);
  const gapAfter = (rise: number, index: number): number =>
    (steps[rises[index + 1]]?.nanos ?? Infinity) - steps[rise].nanos;
  const usual = median(rises.slice(0, SAMPLE).map(gapAfter));
  return rises.filter((rise, index) => gapAfter(rise, index) > PAUSE * usual);
}

function behind(recording: Recording, { data, clock, ends }: Chain, names: string[], kept: number): Expansion {
  const bytes = names.map((name) => ({ name, values: new Map<number, number>() }));
  const rises = recording.edges(clock, 1);
  let [bits, next] = [0, 0];
  for (const end of ends) {
    while (rises[next] <= end) bits = (bits << 1) | Number(has(recording.steps[rises[next++]].levels, data));
    bytes.forEach(({ values }, byte) => values.set(end, (bits >>> (8 * byte)) & 0xff));
  }
  return expand(recording, bytes, kept) ?? expand(recording, bytes, 0)!;
}

/** An ST7920 takes three bytes at a time, of which the first is F8h or FAh. */
function isGraphicDisplay({ recording, outputs }: Expansion): boolean {
  const latched = recording.steps.filter(({ written }) => written & outputs).slice(1, SAMPLE);
  return (
    linesOf(outputs).length === 24 &&
    share(latched, ({ levels }) => (gather(levels, recording.bytes[2]) | 2) === 0xfa) > 0.9
  );
}

/** One digit for each register, or else multiplexed ones. */
function digitsOn({ recording, outputs, pins }: Expansion, evidence: Evidence): Proposal | undefined {
  const bytes = recording.bytes.map(maskOf).filter((byte) => byte & outputs);
  const row = bytes.length > 1 ? bytes.flatMap((byte) => findDigits(recording, byte, 0, evidence) ?? []) : [];
  if (row.length > 1) return { ...row[0], pins: outputs, parts: row.flatMap(({ parts }) => parts) };
  const digits = findDigits(recording, outputs | pins, outputs | pins, evidence);
  return digits && digits.pins & outputs ? digits : undefined;
}

function loadOf(view: Expansion, evidence: Evidence): Proposal | undefined {
  const { recording, outputs, pins } = view;
  const all = outputs | pins;
  const load = findDisplay(recording, all) ?? digitsOn(view, evidence) ?? findMatrix(recording, all, evidence.names);
  return load && (load.pins | (load.shared ?? 0)) & outputs ? load : undefined;
}

export const shiftRegisters: Detector = (evidence) => {
  const { recording, unused, found } = evidence;
  const busiestFirst = recording
    .changingAlone(2, unused)
    .sort((a, b) => recording.edges(b).length - recording.edges(a).length);
  for (const [clock, latch] of pairsOf(busiestFirst)) {
    if (recording.edges(clock).length < 4 * recording.edges(latch).length) continue;
    const chain = chainOn(evidence, recording.edges(latch, 1), clock, unused & ~maskOf([latch]));
    if (!chain) continue;
    const own = maskOf([chain.data, clock, latch]);
    const names = range(1, chain.length).map((number) => freshName(`Q${number}`, found));
    const view = behind(recording, chain, names, unused & ~own & ~recording.read);
    const load = isGraphicDisplay(view) ? undefined : loadOf(view, evidence);
    // Much else takes bytes in this way, such as a MAX7219. Or the latch pin really selects a digit.
    if (!load && !evidence.names.mention(/595|\b(srclk|rclk|rck|s[ht] ?cp)\b/))
      return plainShiftRegisters(evidence) ?? { pins: own, parts: [] };
    const loadParts =
      load?.parts ??
      names.map((name) => ({
        part: { type: 'led', pin: name, active: 'high' },
        reason: `LEDs show what is on ${name}.`,
      }));
    const { nets } = recording;
    const registers = names.map((name, place) => ({
      part: {
        type: '74hc595',
        data: place === 0 ? nets[chain.data] : `${names[place - 1]}_OUT`,
        clock: nets[clock],
        latch: nets[latch],
        outputs: usesNet(loadParts, name) ? name : undefined,
        serialOut: place < chain.length - 1 ? `${name}_OUT` : undefined,
      },
      reason:
        place === 0
          ? `The program shifts ${8 * chain.length} bits out on ${nets[chain.data]}, and then pulses ${nets[latch]}, as for a 74HC595.`
          : 'Another 74HC595 takes the next eight bits.',
    }));
    const loadPins = load ? (load.pins | (load.shared ?? 0)) & view.pins : 0;
    return { pins: own | loadPins, parts: [...registers, ...loadParts], isConfirmedBy: load?.isConfirmedBy };
  }
  return undefined;
};

/** Much else takes bytes without a latch pulse, so only digits confirm these. */
export const plainShiftRegisters: Detector = (evidence) => {
  const { recording, unused, found } = evidence;
  for (const clock of recording.changingAlone(15, unused)) {
    const chain = chainOn(evidence, endsOfBursts(recording, clock), clock, unused);
    if (!chain) continue;
    const own = maskOf([chain.data, clock]);
    const names = range(1, chain.length).map((number) => freshName(`Q${number}`, found));
    const view = behind(recording, chain, names, unused & ~own & ~recording.read);
    const digits = digitsOn(view, evidence);
    if (!digits) continue;
    const { nets } = recording;
    const registers = names.map((outputs, place) => ({
      part: {
        type: '74hc164',
        data: place === 0 ? nets[chain.data] : `${names[place - 1]}.7`,
        clock: nets[clock],
        outputs,
      },
      reason:
        place === 0
          ? `The program shifts ${8 * chain.length} bits out on ${nets[chain.data]} with no latch pulse, as for a 74HC164.`
          : 'Another 74HC164 takes the next eight bits.',
    }));
    return { ...digits, pins: own | (digits.pins & view.pins), parts: [...registers, ...digits.parts] };
  }
  return undefined;
};
