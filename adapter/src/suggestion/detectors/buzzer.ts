import type { Detector } from '../detector';
import { has, linesOf, maskOf, type Line } from '../lines';
import { MICROSECOND, MILLISECOND, type Recording } from '../recording';

const NAMED = /\b(beep\w*|buzz\w*|buz|bz|speaker|spk|spkr|sound|fmq|fm|bell|loa|coi)\b/;
const LEAST_CYCLES = 20;
const PAUSE = 20 * MILLISECOND;

/** A steady square wave may be for anything. A tune changes its pitch, and a beep comes and goes. */
function playsTones(recording: Recording, line: Line): boolean {
  const times = recording.edges(line).map((index) => recording.steps[index].nanos);
  const isAlike = (a: number, b: number): boolean => Math.abs(a - b) < 0.05 * a + 8 * MICROSECOND;
  const halves: number[] = [];
  let [inTones, length, half, pauses] = [0, 0, 0, 0];
  for (let edge = 1; edge <= times.length; edge++) {
    const next = times[edge] - times[edge - 1];
    if (isAlike(half, next)) {
      length++;
      continue;
    }
    if (length >= 2 * LEAST_CYCLES && half > 100 * MICROSECOND && half < 5 * MILLISECOND) {
      halves.push(half);
      inTones += length;
      if (!(next < PAUSE) && recording.end - times[edge - 1] > PAUSE) pauses++;
    }
    [length, half] = [1, next];
  }
  return (pauses > 0 || halves.some((other) => !isAlike(halves[0], other))) && inTones > 0.8 * times.length;
}

export const buzzer: Detector = ({ recording, unused, names, peripherals, writtenInCode }) => {
  const named = names.pins(NAMED) & writtenInCode & ~recording.read;
  const others = names.pins(/\b(led|clk|clock|pwm|motor|wave)\b/) | peripherals;
  const players = maskOf(recording.changingAlone(2, unused & ~others));
  const pin = linesOf(unused).find((line) => has(named, line) || (has(players, line) && playsTones(recording, line)));
  if (pin === undefined) return undefined;
  const net = recording.nets[pin];
  const reason = has(named, pin) ? `The program calls ${net} ${names.of(pin)}.` : `The program plays tones on ${net}.`;
  const active = recording.shareHigh(pin) < 0.4 ? 'high' : undefined;
  return { pins: 1 << pin, parts: [{ part: { type: 'buzzer', pin: net, active }, reason }] };
};
