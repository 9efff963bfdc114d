import { InputError, type Machine } from '@probe51/emulator';
import { parseInteger } from '../../runtime/addresses';
import { Journal } from '../../runtime/past';

/** Older hits are only counted, so going backwards no longer finds them. */
export const MOST_HITS = 1_000_000;

const TESTS: Readonly<Record<string, (hit: number, limit: number) => boolean>> = {
  '==': (hit, limit) => hit === limit,
  '>=': (hit, limit) => hit >= limit,
  '>': (hit, limit) => hit > limit,
  '<=': (hit, limit) => hit <= limit,
  '<': (hit, limit) => hit < limit,
  '%': (hit, limit) => hit % limit === 0,
};

/** A hit condition. It counts from the moment when it is set, and a hit keeps its number however often it is replayed. */
export class HitCounter {
  private readonly test: (hit: number) => boolean;
  private readonly hits: Journal;

  /** `isPassed` says that a hit of this very moment has come before the breakpoint was set. */
  constructor(text: string, machine: Machine, isPassed: boolean) {
    const [, operator = '==', digits = ''] = /^([<>]=?|==?|%)?\s*(\w+)$/.exec(text.trim()) ?? [];
    const limit = parseInteger(digits);
    const test = TESTS[operator === '=' ? '==' : operator];
    if (limit === undefined || (limit === 0 && operator !== '>' && operator !== '>=')) {
      throw new InputError(
        `"${text}" is no hit count. Write 5 for the fifth hit, >=5 from then on, or %5 for every fifth.`,
      );
    }
    this.test = (hit) => test(hit, limit);
    this.hits = new Journal(machine, MOST_HITS);
    if (isPassed) this.hits.settle();
  }

  /** Whether the hit of this moment stops. `counts` matters only the first time, so that an edit changes no number. */
  accepts(counts: boolean): boolean {
    const { hits } = this;
    if (hits.settle() && counts) hits.add();
    return hits.present.length > 0 && this.test(hits.count);
  }
}
