/** Skips the turns of a loop that waits without storing anything, or only counts down. `PollingLoops` finds others. */
import { effectsOf } from '../isa';
import { cyclesOf, fuelOf, type Block, type Step } from './blocks';
import { fuel, spare, temporary } from './locals';
import * as w from './wasm';

/** JBC writes only when it jumps, which before the last step is out of the loop. */
function writesNothing(steps: readonly Step[]): boolean {
  return steps.every(
    (step) =>
      effectsOf(step.operands.decoded).writes.length === 0 || (step.jump?.first !== undefined && step !== steps.at(-1)),
  );
}

function isDelay(steps: readonly Step[]): boolean {
  return steps.every(({ operands: { decoded } }, index) => {
    if (index < steps.length - 1) return decoded.instruction.mnemonic === 'NOP';
    // A counter that is an SFR, such as PSW, may be more than a number.
    return decoded.instruction.mnemonic === 'DJNZ' && decoded.values[0] < 0x80;
  });
}

/** For a block that has just decided to go back to its own start. Nothing that it reads can change while fuel lasts. */
export function skipWaiting({ steps }: Block): w.Code {
  const reserves = steps.flatMap(({ operands }) => operands.reserves);
  const spendable = reserves.reduce((least, reserve) => w.smaller(least, w.subtract(fuel.get, reserve)), fuel.get);
  const affordable = w.divide(w.shiftRight(spendable, 16), cyclesOf(steps));
  const pay = (turns: w.Value): w.Code => fuel.set(w.subtract(fuel.get, w.multiply(turns, fuelOf(steps))));
  if (writesNothing(steps)) return pay(affordable);
  if (!isDelay(steps)) return [];
  const { operands } = steps.at(-1)!;
  return [
    temporary.set(w.subtract(operands.read(0), 1)),
    spare.set(w.smaller(affordable, temporary.get)),
    pay(spare.get),
    operands.write(0, w.subtract(operands.read(0), spare.get)),
  ];
}
