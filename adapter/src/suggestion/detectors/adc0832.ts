import type { Detector } from '../detector';
import { framesOf, pairsOf, type Frame } from '../frames';
import { has, linesOf, maskOf, share, type Line } from '../lines';

/** Three clocks choose the channel. Eight bits come back, and then again in reverse. Other converters send 10 or 12. */
function answersOn(line: Line, { reads, clocked }: Frame): boolean {
  const clocks = [...new Set(reads.filter(({ step }) => has(step.read, line)).map(({ after }) => after))];
  return clocks[0] >= 3 && clocks[0] <= 5 && [8, 9, 15, 16, 17].includes(clocks.length) && clocked.length <= 21;
}

export const adc0832: Detector = ({ recording, free }) => {
  const lines = recording.changingAlone(2, free);
  for (const [cs, clk] of pairsOf(lines)) {
    if (recording.edges(clk).length < 7 * recording.edges(cs).length) continue;
    const frames = framesOf(recording, cs, 0, clk);
    const others = free & ~maskOf([cs, clk]);
    const out = linesOf(others & recording.read).find(
      (line) => share(frames, (frame) => answersOn(line, frame)) >= 0.7,
    );
    if (out === undefined) continue;
    const starts = (line: Line): boolean => share(frames, ({ clocked }) => has(clocked[0], line)) >= 0.9;
    const beside = (line: Line): boolean =>
      Math.abs(recording.edges(line).length - recording.edges(cs).length) <= 2 * frames.length;
    const di =
      has(recording.written, out) && has(recording.moved, out)
        ? undefined
        : lines.find((line) => has(others, line) && starts(line) && beside(line));
    const { nets } = recording;
    const part = {
      type: 'adc0832',
      cs: nets[cs],
      clk: nets[clk],
      do: nets[out],
      di: recording.netOf(di),
    };
    const reason = `The program chooses a channel and clocks eight bits in from ${nets[out]}, as with an ADC0832 converter.`;
    return { pins: 1 << cs, shared: maskOf([clk, out, di]), parts: [{ part, reason }] };
  }
  return undefined;
};
