import { hasPart, type Detector } from '../detector';
import { has, linesOf, maskOf, range, share, type Line } from '../lines';
import { MICROSECOND, SAMPLE, type Recording } from '../recording';

const OTHER_INPUTS = /\b(rx|rxd|miso|dout|do|so|sda|dq|echo|eoc|intr|busy|bf|irq|drdy|dht|ack|tach)\b/;
const KEYS = /\b(k|keys?|buttons?|btn)\b/;

/** It is read in step with a clock or a strobe. */
function carriesData(recording: Recording, line: Line, unused: number): boolean {
  const { steps } = recording;
  const reads: number[] = [];
  for (let index = 1; index < steps.length && reads.length < SAMPLE; index++)
    if (has(steps[index].read, line)) reads.push(index);
  const isClocked = (index: number): boolean => {
    const around = range(index - 3, 7).filter(
      (near) => steps[near] && Math.abs(steps[near].nanos - steps[index].nanos) < 60 * MICROSECOND,
    );
    const changes = (side: number): number =>
      around.reduce(
        (mask, near) => (Math.sign(near - index) === side && near > 0 ? mask | recording.changedAt(near) : mask),
        0,
      );
    return (changes(-1) & changes(1) & unused) !== 0;
  };
  return share(reads, isClocked) > 0.6;
}

/** A pin that the firmware reads, or takes an interrupt from, and does not drive. */
export const buttons: Detector = ({ recording, names, unused, interrupts, peripherals, tested, found }) => {
  const inputs =
    unused & ((recording.read & ~peripherals) | interrupts) & ~maskOf(recording.busy(3)) & ~names.pins(OTHER_INPUTS);
  // A port may be read as a whole just to change its outputs, or one of its pins that has a name.
  const isAllInput = (byte: readonly Line[]): boolean =>
    recording.busy(2, maskOf(byte)).length === 0 && !(names.pins(/./) & ~names.pins(KEYS) & maskOf(byte));
  const meant = tested | interrupts | maskOf(recording.bytes.filter(isAllInput).flat());
  const lines = linesOf(inputs).filter((line) => has(meant, line) && !carriesData(recording, line, unused));
  if (lines.length === 0) return undefined;
  const [pin] = lines;
  const isReadWhole = (byte: readonly Line[]): boolean =>
    byte.includes(pin) && byte.every((line) => lines.includes(line) && !names.of(line));
  const port = recording.bytes.find(isReadWhole);
  if (port) {
    const reason = `The program reads all of ${recording.describe(port)} as inputs.`;
    const type = names.mention(KEYS) ? 'button' : 'switch';
    return { pins: maskOf(port), parts: [{ part: { type, pin: recording.list(port) }, reason }] };
  }
  const net = recording.nets[pin];
  const name = names.of(pin)?.slice(0, 40);
  const isTaken = hasPart(found, (part) => part.name?.toLowerCase() === name?.toLowerCase());
  const reason = has(interrupts, pin)
    ? `The program takes an interrupt from ${net}.`
    : `The program reads ${net} as an input.`;
  return {
    pins: 1 << pin,
    parts: [{ part: { type: 'button', pin: net, name: isTaken ? net : (name ?? net) }, reason }],
  };
};
