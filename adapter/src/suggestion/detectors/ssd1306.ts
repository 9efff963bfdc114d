/** An OLED display on SPI, by the commands that start its charge pump and switch it on. `i2c.ts` finds one on I2C. */
import type { Detector } from '../detector';
import { byteOf, pairsOf } from '../frames';
import { has, linesOf, maskOf, range, share } from '../lines';

const CHARGE_PUMP = [0x8d, 0x14];
const DISPLAY_ON = 0xaf;
const HALF_HEIGHT = [0xa8, 0x1f];
const MOST_BYTES = 120;

function holds(bytes: readonly number[], [command, value]: readonly number[]): boolean {
  return bytes.some((byte, index) => byte === command && bytes[index + 1] === value);
}

/** For a board file, from the commands that the display was sent. */
export function heightOf(commands: readonly number[]): number | undefined {
  return holds(commands, HALF_HEIGHT) ? 32 : undefined;
}

export const ssd1306: Detector = ({ recording, unused, names }) => {
  const lines = recording.changingAlone(1, unused);
  for (const [sck, mosi] of pairsOf(recording.changingAlone(20, unused))) {
    const all = recording
      .edges(sck, 1)
      .slice(0, 8 * MOST_BYTES)
      .map((index) => recording.steps[index].levels);
    const bytesIn = (clocked: number[]): number[] =>
      range(0, clocked.length >> 3).map((byte) => byteOf(clocked, mosi, 'msb', 8 * byte));
    // The clock may have had a stray rise, or lack its first.
    const clocked = range(0, 8)
      .map((skipped) => all.slice(skipped))
      .find((some) => holds(bytesIn(some), CHARGE_PUMP) && bytesIn(some).includes(DISPLAY_ON));
    if (!clocked) continue;
    const setUp = clocked.slice(0, 8 * bytesIn(clocked).indexOf(DISPLAY_ON));
    const others = lines.filter(
      (line) => line !== sck && line !== mosi && share(setUp, (levels) => has(levels, line)) < 0.05,
    );
    // D/C is high for the data that follow, and CS never is at a clock.
    const dc =
      others.find((line) => clocked.some((levels) => has(levels, line))) ??
      names.pin(/\b(dc|d c|a 0)\b/, maskOf(others));
    if (dc === undefined) continue;
    const cs = others.find((line) => line !== dc && recording.edges(line).length > 20);
    const reset = linesOf(unused & recording.moved & names.pins(/\b(res|rst|reset)\b/)).at(0);
    const part = {
      type: 'ssd1306',
      sck: recording.netOf(sck),
      mosi: recording.netOf(mosi),
      dc: recording.netOf(dc),
      cs: recording.netOf(cs),
      reset: recording.netOf(reset),
      height: heightOf(bytesIn(setUp)),
    };
    const reason = `The program sends an OLED display's set-up on ${recording.netOf(mosi)}, clocked by ${recording.netOf(sck)}.`;
    return { pins: maskOf([dc, cs, reset]), shared: maskOf([sck, mosi]), parts: [{ part, reason }] };
  }
  return undefined;
};
