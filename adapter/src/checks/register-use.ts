/** The registers that a handler must give back, and which of them a piece of code uses. */
import {
  AC,
  ACC,
  B,
  BANK,
  CY,
  DPH,
  DPL,
  OV,
  PSW,
  directCell,
  effectsOf,
  type Decoded,
  type Place,
} from '@probe51/emulator';
import { isIndirectJump } from '../firmware/code-walk';

/** A set of these is a mask in which bit n is entry n. F0 and F1 are left out: handlers set them as signals. */
export const PRESERVED = [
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

export const EVERYTHING = (1 << PRESERVED.length) - 1;

function setOf(cell: number, mask = 0xff): number {
  const named = cell < 0x20 ? cell & 7 : cell;
  return PRESERVED.reduce((set, kept, n) => (kept.cell === named && kept.mask & mask ? set | (1 << n) : set), 0);
}

function setOfPlace(place: Place): number {
  if (place.kind === 'register') return setOf(place.number);
  return place.kind === 'direct' ? setOf(directCell(place.address), place.mask) : 0;
}

function readBy(decoded: Decoded): number {
  if (isIndirectJump(decoded)) return EVERYTHING;
  const { reads, writes, stackChange } = effectsOf(decoded);
  // What is pushed is only being saved, unless it is popped into something else, which is rare.
  if (stackChange !== 0) return 0;
  const bank = [...reads, ...writes].some(({ kind }) => kind === 'register') ? setOf(PSW, BANK) : 0;
  return reads.reduce((set, place) => set | setOfPlace(place), bank);
}

/** Restoring a register does not count, as saving it does not. */
export function registersWritten(instructions: readonly Decoded[]): number {
  const effects = instructions.map(effectsOf).filter(({ stackChange }) => stackChange === 0);
  return effects.flatMap(({ writes }) => writes).reduce((set, place) => set | setOfPlace(place), 0);
}

export function registersRead(instructions: readonly Decoded[]): number {
  return instructions.reduce((set, decoded) => set | readBy(decoded), 0);
}
