/** The registers that a handler must give back, and which of them a piece of code reads. */
import { AC, ACC, B, BANK, CY, DPH, DPL, OV, PSW, byteOfBit, directCell, type Decoded } from '@probe51/emulator';
import { IMPLIED_ACCESSES } from '../breakpoints/implied-access';
import { isIndirectJump, operandsOfKind } from './code-map';

/** A set of these is a mask in which bit n is entry n. F0 and F1 are left out: handlers set them as signals. */
export const KEPT = [
  ...Array.from({ length: 8 }, (_, n) => ({ name: `R${n}`, cell: n, mask: 0xff })),
  { name: 'A', cell: ACC, mask: 0xff },
  { name: 'B', cell: B, mask: 0xff },
  { name: 'DPTR', cell: DPL, mask: 0xff },
  { name: 'DPTR', cell: DPH, mask: 0xff },
  { name: 'PSW (CY)', cell: PSW, mask: CY },
  { name: 'PSW (AC)', cell: PSW, mask: AC },
  { name: 'PSW (OV)', cell: PSW, mask: OV },
  { name: 'PSW (the register bank)', cell: PSW, mask: BANK },
] as const;

export const EVERYTHING = (1 << KEPT.length) - 1;

function setOf(cell: number, mask = 0xff): number {
  const named = cell < 0x20 ? cell & 7 : cell;
  return KEPT.reduce((set, kept, n) => (kept.cell === named && kept.mask & mask ? set | (1 << n) : set), 0);
}

function readBy(decoded: Decoded, opcode: number): number {
  const { instruction, values } = decoded;
  if (isIndirectJump(decoded)) return EVERYTHING;
  // What is pushed is only being saved, unless it is popped into something else, which is rare.
  if (instruction.mnemonic === 'PUSH' || instruction.mnemonic === 'POP') return 0;
  let set = IMPLIED_ACCESSES[opcode].reduce((sum, { cell, read }) => sum | setOf(cell, read), 0);
  const isStored = /^(MOV|SETB|CLR)$/.test(instruction.mnemonic);
  instruction.operands.forEach((kind, index) => {
    const isRead = index > 0 || !isStored;
    if (kind === 'Rn' || kind === '@Ri') set |= setOf(PSW, BANK);
    if (kind === '@Ri' || (kind === 'Rn' && isRead)) set |= setOf(values[index]);
    if (kind === 'direct' && isRead) set |= setOf(directCell(values[index]));
  });
  const [bit] = operandsOfKind(decoded, 'bit');
  const readsBit = bit !== undefined && !(isStored && instruction.operands[0] === 'bit');
  return readsBit ? set | setOf(directCell(byteOfBit(bit)), 1 << (bit & 7)) : set;
}

export function registersRead(instructions: readonly Decoded[], code: Uint8Array): number {
  return instructions.reduce((set, decoded) => set | readBy(decoded, code[decoded.address]), 0);
}
