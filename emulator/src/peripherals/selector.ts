import type { LiveBit } from '../core';
import type { Choice } from '../description';
import type { Machine } from '../machine';

interface Term {
  readonly name: string;
  readonly wanted: boolean;
}

interface Line<Value> {
  readonly terms: readonly { readonly bit: LiveBit; readonly wanted: boolean }[];
  readonly value: Value;
}

/** Follows a `Choice` of the description. */
export class Selector<Value> {
  private readonly lines: readonly Line<Value>[];

  constructor({ registers, chip, options }: Machine, choice: Choice<Value>) {
    if (choice.at(-1)?.[0] !== '') throw new Error(`A choice of the ${chip.title} lacks a last line without bits.`);
    const isOption = ({ name }: Term): boolean => Object.hasOwn(chip.programmingOptions ?? {}, name);
    this.lines = choice.flatMap(([bits, value]) => {
      const terms = (bits.match(/\S+/g) ?? []).map((term) => ({
        name: term.replace('!', ''),
        wanted: !term.startsWith('!'),
      }));
      // Options do not change during a run, so they decide here whether a line counts.
      if (terms.filter(isOption).some(({ name, wanted }) => Boolean(options.config?.[name]) !== wanted)) return [];
      const live = terms.filter((term) => !isOption(term));
      return { terms: live.map(({ name, wanted }) => ({ bit: registers.bit(name), wanted })), value };
    });
  }

  get value(): Value {
    for (let index = 0; ; index++) {
      const { terms, value } = this.lines[index];
      let met = 0;
      while (met < terms.length && terms[met].bit.isSet === terms[met].wanted) met++;
      if (met === terms.length) return value;
    }
  }

  /** Called once for each write that changes any of its bits; not for a reset. */
  onToggle(listener: () => void): void {
    const bits = this.lines.flatMap(({ terms }) => terms.map(({ bit }) => bit));
    for (const register of new Set(bits.map((bit) => bit.register))) {
      const mask = bits.reduce((sum, bit) => (bit.register === register ? sum | bit.mask : sum), 0);
      register.onWrite(() => listener(), mask);
    }
  }
}
