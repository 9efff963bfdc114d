import type { Chip } from '../chips';

/** Names to show in place of addresses. */
export type NameOf = (space: 'code' | 'data' | 'bit', address: number) => string | undefined;

/** The chip's SFRs and their bits. */
export function chipNames(chip: Chip): NameOf {
  const registers = new Map(chip.registers.filter(({ space }) => space === 'sfr').map((sfr) => [sfr.address, sfr]));
  return (space, address) => {
    if (space === 'data') return registers.get(address)?.name;
    return space === 'bit' ? registers.get(address & 0xf8)?.bits[address & 7] : undefined;
  };
}
