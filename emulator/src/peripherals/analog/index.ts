import type { Machine } from '../../core';
import { Amplifier } from './amplifier';
import { Comparator } from './comparator';
import { attachConverters } from './converters';

export function attachAnalog(machine: Machine): void {
  const { registers, summaries } = machine;
  const amplifiers = [0, 1].map((index) =>
    registers.has(`PGACON${index}`) ? new Amplifier(machine, index) : undefined,
  );
  if (amplifiers[1]) summaries.set('PGA', () => amplifiers.flatMap((amplifier) => amplifier?.summary ?? []).join('; '));
  if (registers.has('CMP1')) {
    const comparators = [1, 2].map((index) => new Comparator(machine, index, amplifiers[1]));
    summaries.set('Comparators', () => comparators.map(({ summary }) => summary).join('; '));
  }
  if (registers.has('ADMODA')) attachConverters(machine, amplifiers);
}
