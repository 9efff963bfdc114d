import { decode, type Decoded } from '@probe51/emulator';
import type { Program } from './program';

/** The instructions that fixed jumps and calls lead to from reset, and from the vectors that are not amid other code. */
export function reachableInstructions(program: Program, code: Uint8Array): Decoded[] {
  const found: Decoded[] = [];
  const taken = new Uint8Array(0x10000);
  for (const entry of [0, ...program.chip.interrupts.map(({ vector }) => vector)]) {
    const pending = [entry];
    for (const address of pending) {
      const decoded = taken[address] || !program.isLoaded(address) ? undefined : decode(code, address);
      if (!decoded) continue;
      const { mnemonic, length } = decoded.instruction;
      found.push(decoded);
      taken.fill(1, address, address + length);
      if (!/JMP|RET/.test(mnemonic)) pending.push((address + length) & 0xffff);
      if (decoded.target !== undefined) pending.push(decoded.target);
    }
  }
  return found;
}
