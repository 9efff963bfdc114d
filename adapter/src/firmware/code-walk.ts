import { decode, type Decoded } from '@probe51/emulator';

export function isCall(decoded: Decoded | undefined): decoded is Decoded & { target: number } {
  return decoded?.instruction.flow === 'call';
}

export function isIndirectJump({ instruction }: Decoded): boolean {
  return instruction.mnemonic === 'JMP';
}

/**
 * The instructions that fixed jumps and calls lead to, each once. `isCode` is asked only when an address has its turn.
 * A call may be followed by its arguments, but far more often by code, so the walk goes on behind it.
 */
export function* walkCode(
  code: Uint8Array,
  entries: Iterable<number>,
  isCode: (address: number) => boolean,
  follows: (jump: Decoded) => boolean = () => true,
): Generator<Decoded> {
  const pending = new Set(entries);
  for (const address of pending) {
    const decoded = isCode(address) ? decode(code, address) : undefined;
    if (!decoded) continue;
    yield decoded;
    const { goesOn, length } = decoded.instruction;
    if (goesOn) pending.add((address + length) & 0xffff);
    if (decoded.target !== undefined && follows(decoded)) pending.add(decoded.target);
  }
}
