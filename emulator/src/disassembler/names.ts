import type { Chip } from '../description';

/** Names to show in place of addresses. A `pointer` is a constant for DPTR. */
export type NameOf = (space: 'code' | 'data' | 'bit' | 'pointer', address: number) => string | undefined;

/** The chip's SFRs and their bits. A port's bits get no names: `P2.0` is seldom used as ICB. */
export function chipNames(chip: Chip): NameOf {
  const registers = new Map(chip.registers.filter(({ space }) => space === 'sfr').map((sfr) => [sfr.address, sfr]));
  return (space, address) => {
    if (space === 'data') return registers.get(address)?.name;
    const register = space === 'bit' ? registers.get(address & 0xf8) : undefined;
    return register?.group === 'Ports' ? undefined : register?.bits[address & 7];
  };
}
