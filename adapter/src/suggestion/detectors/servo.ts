import type { Detector } from '../detector';
import { share } from '../lines';
import { MILLISECOND, type Pulse } from '../recording';

function between(least: number, most: number): (pulse: Pulse) => boolean {
  return ({ nanos }) => nanos > least * MILLISECOND && nanos < most * MILLISECOND;
}

/** A pulse of about 0.5 to 2.5 ms, every 20 ms. */
export const servo: Detector = ({ recording, unused, names }) => {
  const candidates = recording.changingAlone(10, unused & ~names.pins(/\b(leds?|dig\w*|seg|com|wei)\b/));
  const pins = candidates.filter(
    (line) =>
      share(recording.pulses(line, 1), between(0.35, 3)) > 0.9 &&
      share(recording.pulses(line, 0), between(13, 27)) > 0.8,
  );
  // Many such lines are the digits of a display.
  if (pins.length === 0 || (pins.length > 2 && !names.mention(/servo/))) return undefined;
  const net = recording.nets[pins[0]];
  const reason = `The program sends a pulse of one or two milliseconds on ${net} about 50 times a second, as for a servo.`;
  return { pins: 1 << pins[0], parts: [{ part: { type: 'servo', pin: net }, reason }] };
};
