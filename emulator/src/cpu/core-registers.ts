import { SFR } from '../core/memory';

/** The cells of the registers that instructions use without naming them. */
export const SP = SFR + 0x81;
export const DPL = SFR + 0x82;
export const DPH = SFR + 0x83;
export const PSW = SFR + 0xd0;
export const ACC = SFR + 0xe0;
export const B = SFR + 0xf0;

/** Bits of PSW. */
export const CY = 0x80;
export const AC = 0x40;
export const BANK = 0x18;
export const OV = 0x04;

export function parityOf(byte: number): number {
  return (0x6996 >> ((byte ^ (byte >> 4)) & 15)) & 1;
}
