/** Seven-segment digits: lines that spend their time in the shapes of digits. */
import type { Detector, Evidence, Proposal } from '../../detector';
import { maskOf } from '../../lines';
import type { Recording } from '../../recording';
import { digitParts, showsCharacters } from './parts';
import { findSegments, fontsIn } from './segments';
import { findSelects } from './selects';

/** `recording` may be of an expansion. The proposal's pins are lines of it. */
export function findDigits(
  recording: Recording,
  forSegments: number,
  forSelects: number,
  evidence: Evidence,
): Proposal | undefined {
  const { program, ram, names } = evidence;
  const segments = findSegments(
    recording,
    forSegments,
    fontsIn([ram, ...program.segments.map(({ bytes }) => bytes)]),
    names,
  );
  if (!segments) return undefined;
  const byte = maskOf(
    recording.bytes.find(
      (lines) => lines.includes(segments.lines[0]) && segments.lines.every((line) => lines.includes(line)),
    ) ?? segments.lines,
  );
  const selects = findSelects(recording, segments, forSelects & ~byte);
  if (!selects && !segments.isSure) return undefined;
  return {
    pins: maskOf([...segments.lines, ...(selects?.lines ?? [])]) | (byte & forSegments),
    parts: digitParts(recording, segments, selects, evidence),
    isConfirmedBy: showsCharacters,
  };
}

export const digits: Detector = (evidence) =>
  findDigits(evidence.recording, evidence.unused & ~evidence.tested, evidence.unused, evidence);
