/** How a device on the external bus is addressed. Boards seldom decode all 16 lines, so it may answer at many addresses. */
import { address, optional } from './properties';

export const ALL_LINES = 0xffff;

export const ADDRESS_MASK = optional(
  address('The address lines that select it, such as "0x8000" for A15 alone. Default: all.'),
);

/** One register in one direction. It answers wherever the lines of `mask` are as in `address`. */
export interface BusRegister {
  readonly access: 'read' | 'write';
  readonly address: number;
  readonly mask: number;
}

export function answersAt(register: BusRegister, address: number): boolean {
  return ((register.address ^ address) & register.mask) === 0;
}

/** The registers of one device, reads first. The lines that tell them apart count, whatever `mask` says. */
export function busRegisters(
  { read = [], write = [] }: { readonly read?: readonly number[]; readonly write?: readonly number[] },
  mask = ALL_LINES,
): BusRegister[] {
  const all = [...read, ...write];
  const lines = all.reduce((bits, address) => bits | (address ^ all[0]), mask);
  return all.map((address, index) => ({ access: index < read.length ? 'read' : 'write', address, mask: lines }));
}
