/** A UART in software is no part, but its pins would pass for a button and an LED. */
import type { Detector } from '../detector';
import { has, linesOf, maskOf, share, type Line } from '../lines';
import { SAMPLE, type Recording } from '../recording';

const BIT_TIMES = [1200, 2400, 4800, 9600, 19_200, 38_400].map((baud) => 1e9 / baud);
const FRAME_BITS = 9;

function bitsIn(nanos: number, bit: number): number {
  const bits = Math.round(nanos / bit);
  return Math.abs(nanos - bits * bit) < 0.07 * nanos ? bits : 0;
}

/** Its low pulses are whole bits, and it rests high between frames. */
function sends(recording: Recording, line: Line): boolean {
  const [low, high] = ([0, 1] as const).map((level) =>
    recording
      .pulses(line, level)
      .slice(0, SAMPLE)
      .map(({ nanos }) => nanos),
  );
  return (
    low.length >= 4 &&
    BIT_TIMES.some((bit) => {
      const lengths = low.map((nanos) => bitsIn(nanos, bit));
      const isUneven = new Set(lengths).size > 1 || high.some((nanos) => nanos > FRAME_BITS * bit);
      return lengths.includes(1) && isUneven && share(lengths, (bits) => bits >= 1 && bits <= FRAME_BITS) > 0.95;
    })
  );
}

/** After a wait for the start bit, one instruction reads it for each bit of a frame. */
function receives({ steps }: Recording, line: Line): boolean {
  return steps.some(
    ({ read, repeats, nanos, lastNanos }, index) =>
      read === 1 << line &&
      steps.slice(Math.max(0, index - 2), index).some((wait) => has(wait.read, line)) &&
      repeats >= 7 &&
      repeats < FRAME_BITS &&
      BIT_TIMES.some((bit) => bitsIn(lastNanos - nanos, bit) === repeats),
  );
}

export const softwareUart: Detector = ({ recording, unused }) => {
  const senders = recording.changingAlone(8, unused).filter((line) => sends(recording, line));
  const pins = maskOf([...senders, ...linesOf(unused & recording.read).filter((line) => receives(recording, line))]);
  return pins === 0 ? undefined : { pins, parts: [] };
};
