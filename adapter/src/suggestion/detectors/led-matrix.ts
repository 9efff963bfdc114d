/** A matrix of LEDs: one byte steps quickly through its lines, while another holds the dots for each. */
import type { Detector, Proposal } from '../detector';
import { gather, isSingle, maskOf, median, type Line } from '../lines';
import type { Names } from '../names';
import { MILLISECOND, type Recording } from '../recording';

const SLOWEST_FRAME = 60 * MILLISECOND;

function scanLevel(recording: Recording, byte: readonly Line[]): 'low' | 'high' | undefined {
  if (recording.busy(6, maskOf(byte)).length < 8) return undefined;
  return (['low', 'high'] as const).find((level) => {
    let [single, several] = [0, 0];
    for (const [levels, nanos] of recording.durations) {
      const active = gather(level === 'low' ? ~levels : levels, byte);
      if (isSingle(active)) single += nanos;
      else if (active !== 0 && active !== 0xff) several += nanos;
    }
    const pauses = recording.pulses(byte[0], level === 'low' ? 1 : 0).map(({ nanos }) => nanos);
    return several < single / 10 && median(pauses) < SLOWEST_FRAME;
  });
}

/** `recording` may be of an expansion. */
export function findMatrix(recording: Recording, among: number, names: Names): Proposal | undefined {
  const isNamed = names.mention(/matrix|dian ?zhen/);
  const bytes = recording.bytes.filter((byte) => byte.filter((line) => among & (1 << line)).length >= 4);
  for (const scanned of bytes.filter((byte) => !(maskOf(byte) & ~among))) {
    const level = scanLevel(recording, scanned);
    const dots = bytes.find(
      (byte) =>
        byte !== scanned &&
        !(maskOf(byte) & ~among & recording.moved) &&
        (recording.busy(6, maskOf(byte) & among).length >= 4 || (isNamed && !(maskOf(byte) & ~recording.written))),
    );
    if (level === undefined || !dots) continue;
    // As on the common trainers, where a 74HC595 has the rows and P0 the columns, each with bit 7 first.
    const [rows, columns] = [dots, scanned].map((byte) => recording.list(byte.toReversed()));
    const part = { type: 'led-matrix', rows, columns, rowsActive: level === 'low' ? 'high' : 'low' };
    const reason = `The program steps through ${recording.describe(scanned)} with a pattern on ${recording.describe(dots)} for each, as for an LED matrix; which side is up is a guess.`;
    return { pins: maskOf([...scanned, ...dots]), parts: [{ part, reason }] };
  }
  return undefined;
}

export const ledMatrix: Detector = ({ recording, unused, names }) => {
  const matrix = findMatrix(recording, unused, names);
  return matrix && !(matrix.pins & ~unused) ? matrix : undefined;
};
