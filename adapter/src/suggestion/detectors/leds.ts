import type { Detector } from '../detector';
import { has, linesOf, maskOf, share, type Line } from '../lines';
import { MILLISECOND, SAMPLE, type Recording } from '../recording';

const NAMED = /\b(leds?|lamp|light|den|red|green|yellow|blue|amber)\b/;
const OTHER_OUTPUTS =
  /\b(cs|ce|rst|res|reset|clk|sck|scl|sda|mosi|din|di|sdi|sclk|dclk|rs|rw|wr|rd|en|e|oe|ale|psb|tx|txd|dc|trig\w*|lcd|ls [abc]|ls[abc]|addr|dula|wela)\b/;
const STROBES = /\b(rs|en|e|wr|dula|wela)\b/;
const NEAR_STEPS = 3;
const COLORS = ['green', 'yellow', 'blue'];
const VISIBLE = 15 * MILLISECOND;

/** It rests at each level for long enough to be seen. Glitches while a port is being set do not matter. */
function blinks(recording: Recording, line: Line): boolean {
  const edges = recording.edges(line);
  const { nanos, levels } = recording.steps[edges.at(-1)!];
  const restsAt = (level: 0 | 1): boolean =>
    recording.pulses(line, level).some((pulse) => pulse.nanos > VISIBLE) ||
    (has(levels, line) === (level === 1) && recording.end - nanos > VISIBLE);
  const brief = ([0, 1] as const)
    .flatMap((level) => recording.pulses(line, level))
    .filter((pulse) => pulse.nanos < VISIBLE);
  return edges.length >= 2 && restsAt(0) && restsAt(1) && brief.length <= 0.7 * edges.length;
}

/** The ports whose bytes are each followed by a strobe, and so go to a display or a latch. */
function strobedPorts({ steps, bytes }: Recording, strobes: number): number {
  const isStrobed = (port: number): boolean => {
    const writes = [...steps.slice(0, SAMPLE).keys()].filter((index) => steps[index].written === port);
    const isFollowed = (index: number): boolean =>
      steps.slice(index + 1, index + 1 + NEAR_STEPS).some(({ written }) => written !== port && written & strobes);
    return writes.length >= NEAR_STEPS && share(writes, isFollowed) > 0.7;
  };
  return maskOf(bytes.filter((byte) => isStrobed(maskOf(byte))).flat());
}

/** Outputs that are called LEDs, or that change slowly enough for the eye. */
export const leds: Detector = ({ recording, names, unused, peripherals, tested, writtenInCode, found }) => {
  const outputs = unused & recording.written & ~peripherals;
  const named =
    (unused & ~peripherals & writtenInCode & names.pins(NAMED)) | (outputs & names.ports(NAMED) & recording.moved);

  const others = names.pinsAndPorts(OTHER_OUTPUTS) | strobedPorts(recording, names.pins(STROBES) & unused);
  const plain = outputs & recording.moved & ~tested & ~others;
  // In a first exercise there is nothing else, and the pins are set once or as fast as the chip can.
  const isExercise =
    found.every(({ parts }) => ['led', 'button', 'switch'].includes(parts[0]?.part.type)) &&
    !(recording.moved & ~plain & ~named & unused);
  const isSimple =
    isExercise && recording.changingAlone(3, plain).filter((line) => !blinks(recording, line)).length <= 1;
  const lights = named | maskOf(linesOf(plain).filter((line) => isSimple || blinks(recording, line)));
  if (lights === 0) return undefined;
  const [first] = linesOf(lights);
  const byte = recording.bytes.find((lines) => lines.includes(first))!;
  const inByte = linesOf(lights & maskOf(byte));
  const isAlone = names.of(first) !== undefined && inByte.length <= 6;
  const isWhole =
    !(maskOf(byte) & ~outputs) && inByte.length >= 4 && recording.steps.some(({ written }) => written === maskOf(byte));
  const lines = isAlone ? [first] : isWhole ? byte : inByte;
  // LEDs side by side are wired alike.
  const moving = recording.busy(2, maskOf(lines) | (names.pins(NAMED) & maskOf(byte)));
  const high = moving.reduce((sum, line) => sum + recording.shareHigh(line), 0) / moving.length;
  const name = names.of(...lines)?.slice(0, 40);
  const part = {
    type: 'led',
    pin: lines.length === 1 ? recording.nets[first] : recording.list(lines),
    active: high < 0.42 ? 'high' : undefined,
    color: COLORS.find((color) => name?.toLowerCase().includes(color)),
    name,
  };
  const where = recording.describe(lines);
  const reason =
    has(named, first) && name
      ? `The program switches ${where}, and calls it ${name}.`
      : `The program switches ${where} as a plain output, which an LED shows.`;
  return { pins: maskOf(lines), parts: [{ part, reason }] };
};
