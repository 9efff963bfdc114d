/** A cell, `STACK + n` for the byte n above SP at the function's entry, or `BIT` plus a bit address. */
export type Slot = number;
export const STACK = 0x100000;
export const BIT = 0x200000;

export function isStackSlot(slot: Slot): boolean {
  return Math.abs(slot - STACK) < 0x1000;
}
