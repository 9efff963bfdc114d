/** Digits behind 74HC573 latches, which take the segments and the choice of digit from one port in turn. */
import { freshName, type Detector } from '../detector';
import { pairsOf } from '../frames';
import { gather, isSingle, maskOf, range, share, type Line } from '../lines';
import { expand, type Outputs } from '../expansion';
import { MICROSECOND, SAMPLE, type Recording } from '../recording';
import { findDigits } from './digits';

const NEAR_STEPS = 4;
/** Some drivers wait between writing the port and the pulse. */
const LONGEST_SETTLING = 2000 * MICROSECOND;
const MOST_STROBES = 3;
/** The CT107D board of the Lanqiao contest: P0 feeds all latches, and a 74HC138 on P2.5 to P2.7 opens one. */
const CONTEST = { data: range(0, 8), select: range(21, 3), leds: 4, digit: 6, segments: 7 };

/** It closes just after the port was written, and stays closed. */
function isStrobe(recording: Recording, line: Line, port: number): boolean {
  const { steps } = recording;
  const closesAfterWrite = (fall: number): boolean =>
    steps
      .slice(Math.max(0, fall - NEAR_STEPS), fall)
      .some(({ written, nanos }) => written === port && steps[fall].nanos - nanos < LONGEST_SETTLING);
  const pulses = recording.pulses(line, 1).slice(0, SAMPLE);
  const isBrief = pulses.length === 0 || share(pulses, ({ nanos }) => nanos < 100 * MICROSECOND) > 0.8;
  return isBrief && share(recording.edges(line, 0).slice(0, SAMPLE), closesAfterWrite) >= 0.5;
}

/** The latch is open while the number on `strobes` is `open`. */
function latched({ steps }: Recording, data: readonly Line[], strobes: readonly Line[], open = 1): Map<number, number> {
  const values = new Map<number, number>();
  const inputs = maskOf([...data, ...strobes]);
  steps.forEach(({ levels, written }, index) => {
    if ((index === 0 || written & inputs) && gather(levels, strobes) === open) values.set(index, gather(levels, data));
  });
  return values;
}

export const latches: Detector = (evidence) => {
  const { recording, free, unused, found } = evidence;
  const names = ['SEG', 'DIGIT'].map((name) => freshName(name, found));
  for (const data of recording.bytes) {
    const port = maskOf(data);
    if (port & ~free || port & evidence.tested & unused || !(port & recording.moved)) continue;
    const strobes = recording
      .changingAlone(port & ~unused ? 3 : 1, unused & ~port)
      .filter((line) => isStrobe(recording, line, port));
    // More of them select digits themselves.
    if (strobes.length > MOST_STROBES) continue;
    const kept = new Map(strobes.map((strobe) => [strobe, latched(recording, data, [strobe])]));
    for (const pair of pairsOf(strobes)) {
      const bytes = pair.map((strobe, which) => ({ name: names[which], values: kept.get(strobe)! }));
      const behind = expand(recording, bytes, 0)!.recording;
      const digits = findDigits(behind, maskOf(behind.bytes[0]), maskOf(behind.bytes[1]), evidence);
      if (!digits || digits.parts.length > 1) continue;
      const used = 'digits' in digits.parts[0].part ? pair : pair.slice(0, 1);
      const parts = used.map((strobe, which) => ({
        part: { type: '74hc573', data: recording.list(data), latch: recording.nets[strobe], outputs: names[which] },
        reason: `A pulse on ${recording.nets[strobe]} keeps ${recording.describe(data)} in a latch, for the ${which === 0 ? 'segments' : 'choice of digit'}.`,
      }));
      return { ...digits, pins: maskOf(pair), shared: port, parts: [...parts, ...digits.parts] };
    }
  }
  return undefined;
};

export const decodedLatches: Detector = (evidence) => {
  const { recording, free, unused, found } = evidence;
  const { data, select } = CONTEST;
  if (recording.list(data) !== 'P0' || recording.describe(select) !== 'P2.5 to P2.7') return undefined;
  if (maskOf(data) & ~free || recording.busy(3, maskOf(select) & unused).length === 0 || maskOf(select) & ~unused)
    return undefined;
  const latchOf = (name: string, open: number): Outputs & { open: number } => ({
    name: freshName(name, found),
    open,
    values: latched(recording, data, select, open),
  });
  const digit = latchOf('DIGIT', CONTEST.digit);
  // Its digits are chosen by one high line each.
  if (share([...digit.values.values()].slice(0, SAMPLE), isSingle) < 0.2) return undefined;
  const used = [latchOf('SEG', CONTEST.segments), digit];
  const behind = expand(recording, used, 0)!.recording;
  const digits = findDigits(behind, maskOf(behind.bytes[0]), maskOf(behind.bytes[1]), evidence);
  if (!digits || digits.parts.length > 1 || !('digits' in digits.parts[0].part)) return undefined;
  const leds = [latchOf('LEDS', CONTEST.leds)].filter(({ values }) => values.size > 0);
  const outputs = freshName('Y', found);
  const decoder = {
    part: { type: '74hc138', select: recording.list(select), outputs },
    reason: `The number on ${recording.describe(select)} opens one latch at a time, as on the CT107D board.`,
  };
  const parts = [...used, ...leds].map(({ name, open }) => ({
    part: { type: '74hc573', data: 'P0', latch: `${outputs}.${open}`, latchActive: 'low', outputs: name },
    reason: `Number ${open} keeps P0 in a latch.`,
  }));
  const lights = leds.map(({ name }) => ({
    part: { type: 'led', pin: name },
    reason: 'That board has eight LEDs on this latch.',
  }));
  return {
    ...digits,
    pins: maskOf(select),
    shared: maskOf(data),
    parts: [decoder, ...parts, ...lights, ...digits.parts],
  };
};
