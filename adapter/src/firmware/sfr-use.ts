/** Which SFRs a program declares and uses, by which its chip is told. */
import { effectsOf, type Chip, type Decoded } from '@probe51/emulator';
import type { Variable } from './symbols';

const FIRST_SFR = 0x80;

export function hasSfr({ registers }: Chip, address: number): boolean {
  return registers.some((register) => register.space === 'sfr' && register.address === address);
}

export function declaredSfrs(variables: readonly Variable[]): { name: string; address: number }[] {
  return variables.flatMap(({ name, location: at }) =>
    at.kind === 'static' && at.space === 'direct' && at.address >= FIRST_SFR ? { name, address: at.address } : [],
  );
}

export function accessedSfrs(instructions: readonly Decoded[], access: 'reads' | 'writes'): number[] {
  return instructions
    .flatMap((decoded) => effectsOf(decoded)[access])
    .flatMap((place) => (place.kind === 'direct' && place.address >= FIRST_SFR ? place.address : []));
}
