/**
 * What a call does, read from the code that it reaches. Keil keeps values in the registers that a callee happens to
 * leave alone, and moves pieces of a function into subroutines.
 */
import { decode, effectsOf, type Decoded } from '@probe51/emulator';
import type { Slot } from './slots';

export interface Callee {
  readonly writes: readonly Slot[];
  /** The registers that it may read before it writes them. */
  readonly reads: readonly Slot[];
  /** What follows the call in place of code. The callee pops its return address to find it. */
  readonly takes?: 'constant' | 'table';
}

export interface Effects {
  readonly reads: readonly Slot[];
  readonly writes: readonly Slot[];
}

/** Keil's library stores a `long` constant from behind the call. */
export const CONSTANT_BYTES = 4;

function inlineData(code: Uint8Array, entry: number): Callee['takes'] {
  let [depth, hasPopped] = [0, false];
  for (let step = decode(code, entry); step; step = decode(code, step.address + step.instruction.length)) {
    const { mnemonic, flow } = step.instruction;
    if (flow === 'next') depth += effectsOf(step).stackChange;
    hasPopped ||= depth < 0;
    if (mnemonic === 'JMP') return hasPopped ? 'constant' : undefined;
    if ((flow !== 'next' && flow !== 'call') || step.address >= 0xfffd) break;
  }
  return hasPopped ? 'table' : undefined;
}

export class Callees {
  private readonly known = new Map<number, Callee>();

  constructor(
    private readonly code: Uint8Array,
    private readonly registers: readonly Slot[],
    private readonly slotsOf: (decoded: Decoded) => Effects,
  ) {}

  at(entry: number): Callee {
    if (!this.known.has(entry)) this.known.set(entry, this.describe(entry));
    return this.known.get(entry)!;
  }

  /** The instructions that can be reached, in further callees too, without passing one that `ends` accepts. */
  private reach(entry: number, ends: (decoded: Decoded) => boolean): Decoded[] {
    const reached: Decoded[] = [];
    const addresses = new Set([entry]);
    for (const address of addresses) {
      const decoded = decode(this.code, address);
      if (!decoded) continue;
      reached.push(decoded);
      if (ends(decoded)) continue;
      const { instruction, target } = decoded;
      const isCall = instruction.flow === 'call';
      const skipped = isCall && inlineData(this.code, target!) === 'constant' ? CONSTANT_BYTES : 0;
      if (target !== undefined) addresses.add(target);
      if (instruction.goesOn) addresses.add((address + instruction.length + skipped) & 0xffff);
    }
    return reached;
  }

  private describe(entry: number): Callee {
    const { registers, slotsOf } = this;
    const takes = inlineData(this.code, entry);
    const all = this.reach(entry, () => false);
    const goesAnywhere = !takes && all.some(({ instruction }) => instruction.mnemonic === 'JMP');
    const writes = new Set([...all.flatMap((decoded) => slotsOf(decoded).writes), ...(goesAnywhere ? registers : [])]);
    const reads = registers.filter((register) =>
      this.reach(entry, (decoded) => slotsOf(decoded).writes.includes(register)).some((decoded) =>
        slotsOf(decoded).reads.includes(register),
      ),
    );
    return { writes: [...writes], reads, takes };
  }
}
