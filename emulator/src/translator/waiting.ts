/** Skips the turns of a loop that only waits. Nothing that it reads can change before the fuel runs low. */
import { cyclesOf, fuelOf, type Block, type Step } from './blocks';
import { fuel, spare, temporary } from './locals';
import type { Place } from './operands';
import * as w from './wasm';

/** Whether each turn computes the same as the last: nothing that it reads at its start is changed in it. */
function repeatsItself(steps: readonly Step[]): boolean {
  const inputs = new Set<Place>(['other']);
  const changed = new Set<Place>();
  for (const step of steps) {
    const { reads, mayRead, writes } = step.operands;
    for (const place of reads) if (!changed.has(place)) inputs.add(place);
    for (const place of mayRead) inputs.add(place);
    // JBC writes only on its way out of the loop.
    if (step.jump?.first === undefined || step === steps.at(-1)) for (const place of writes) changed.add(place);
  }
  return ![...changed].some((place) => inputs.has(place));
}

function isDelay(steps: readonly Step[]): boolean {
  return steps.every(({ operands: { decoded } }, index) => {
    if (index < steps.length - 1) return decoded.instruction.mnemonic === 'NOP';
    // A counter that is an SFR, such as PSW, may be more than a number.
    return decoded.instruction.mnemonic === 'DJNZ' && decoded.values[0] < 0x80;
  });
}

/** For a block that has just decided to go back to its own start. */
export function skipWaiting({ steps }: Block): w.Code {
  const reserves = new Set(steps.flatMap(({ operands }) => operands.reserves));
  const spendable = [...reserves].reduce((least, reserve) => w.smaller(least, w.subtract(fuel.get, reserve)), fuel.get);
  const affordable = w.divide(w.shiftRight(spendable, 16), cyclesOf(steps));
  const pay = (turns: w.Value): w.Code => fuel.set(w.subtract(fuel.get, w.multiply(turns, fuelOf(steps))));
  if (repeatsItself(steps)) return pay(affordable);
  if (!isDelay(steps)) return [];
  const { operands } = steps.at(-1)!;
  return [
    temporary.set(w.subtract(operands.read(0), 1)),
    spare.set(w.smaller(affordable, temporary.get)),
    pay(spare.get),
    operands.write(0, w.subtract(operands.read(0), spare.get)),
  ];
}
