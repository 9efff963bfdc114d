/** What the outputs of latches, shift registers and port expanders do, so that detectors can look behind them. */
import { has, linesOf, maskOf, range } from './lines';
import { Recording, stepAt, type Step } from './recording';

/** Eight outputs, called `NAME.0` to `NAME.7`, with the values that they take at steps of a recording. */
export interface Outputs {
  readonly name: string;
  readonly values: ReadonlyMap<number, number>;
}

export interface Expansion {
  readonly recording: Recording;
  /** The lines of the outputs, and the pins that are still in it. */
  readonly outputs: number;
  readonly pins: number;
}

/** The outputs take the places of all pins but the moving ones among `kept`. Undefined if there is no room. */
export function expand(base: Recording, bytes: readonly Outputs[], kept: number): Expansion | undefined {
  const pins = kept & base.moved;
  // A port with some of those pins stays whole, if it can.
  const inUse = maskOf(base.bytes.filter((lines) => maskOf(lines) & pins).flat());
  const spare = [...linesOf(~inUse), ...linesOf(inUse & ~pins)];
  if (spare.length < 8 * bytes.length) return undefined;
  const placed = bytes.map((_, byte) => spare.slice(8 * byte, 8 * byte + 8));
  const masks = placed.map(maskOf);
  const spread = placed.map((lines) => range(0, 256).map((value) => maskOf(lines.filter((_, bit) => has(value, bit)))));
  const nets = [...base.nets];
  placed.forEach((lines, byte) => lines.forEach((line, bit) => (nets[line] = `${bytes[byte].name}.${bit}`)));
  const steps: Step[] = [];
  let outputs = 0;
  base.steps.forEach((step, index) => {
    let written = step.written & pins;
    for (let byte = 0; byte < bytes.length; byte++) {
      const value = bytes[byte].values.get(index);
      if (value === undefined) continue;
      outputs = (outputs & ~masks[byte]) | spread[byte][value];
      written |= masks[byte];
    }
    if (index === 0 || written !== 0) steps.push(stepAt(step.nanos, (step.levels & pins) | outputs, written));
  });
  const ports = base.bytes.filter((lines) => !(maskOf(lines) & maskOf(placed.flat())));
  const recording = new Recording(steps, base.end, base.stimulatedFrom, nets, [...placed, ...ports]);
  return { recording, outputs: maskOf(placed.flat()), pins };
}
