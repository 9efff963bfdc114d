import { SFR } from '../core/memory';
import { decode, directBits, effectsOf } from '../isa';
import { OV, PSW } from './core-registers';
import type { Datapath } from './datapath';

/** In instructions: how soon firmware that expects a divisor of 0 looks at OV. */
const LOOK_AHEAD = 8;

function looksAtOverflow(code: Uint8Array, from: number): boolean {
  let decoded = decode(code, from);
  for (let count = 0; decoded && count < LOOK_AHEAD; count++) {
    const { reads, writes } = effectsOf(decoded);
    const { address, instruction, target } = decoded;
    if (directBits(reads, PSW - SFR) & OV) return true;
    const next = instruction.goesOn ? (address + instruction.length) & 0xffff : target;
    if (directBits(writes, PSW - SFR) & OV || next === undefined) return false;
    decoded = decode(code, next);
  }
  return false;
}

export function reportDivisionByZero({ machine, pc }: Datapath): void {
  if (looksAtOverflow(machine.memory.code, pc)) return;
  machine.report(
    'division-by-zero',
    'DIV AB divides by zero. On silicon A and B are then undefined, and only OV tells of it; here they stay as they ' +
      'were. Test the divisor first, or OV afterwards.',
  );
}
