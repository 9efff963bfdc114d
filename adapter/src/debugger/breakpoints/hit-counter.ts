import { InputError } from '@probe51/emulator';
import { parseInteger } from '../values/addresses';

/** Older hits are only counted, so going backwards no longer finds them. */
const MOST_REMEMBERED = 200_000;

const TESTS: Readonly<Record<string, (hit: number, limit: number) => boolean>> = {
  '==': (hit, limit) => hit === limit,
  '>=': (hit, limit) => hit >= limit,
  '>': (hit, limit) => hit > limit,
  '<=': (hit, limit) => hit <= limit,
  '<': (hit, limit) => hit < limit,
  '%': (hit, limit) => hit % limit === 0,
};

/** A hit condition. Hits are remembered by their time, so each keeps its number however often history is replayed. */
export class HitCounter {
  private readonly test: (hit: number) => boolean;
  private readonly times: number[] = [];
  private forgotten = 0;

  constructor(text: string) {
    const [, operator = '==', digits = ''] = /^([<>]=?|==?|%)?\s*(\w+)$/.exec(text.trim()) ?? [];
    const limit = parseInteger(digits);
    const test = TESTS[operator === '=' ? '==' : operator];
    if (limit === undefined || (limit === 0 && operator !== '>' && operator !== '>=')) {
      throw new InputError(
        `"${text}" is no hit count. Write 5 for the fifth hit, >=5 from then on, or %5 for every fifth.`,
      );
    }
    this.test = (hit) => test(hit, limit);
  }

  /** Whether the hit at this time stops. A new one is counted only when `isForward`. */
  accepts(nanos: number, isForward: boolean): boolean {
    const { times } = this;
    const before = this.countBefore(nanos);
    const number = this.forgotten + before + 1;
    if (times[before] !== nanos) {
      if (!isForward || (before === 0 && this.forgotten > 0)) return false;
      times.length = before;
      times.push(nanos);
      if (times.length > MOST_REMEMBERED) this.forgotten += times.splice(0, MOST_REMEMBERED / 2).length;
    }
    return this.test(number);
  }

  forgetAfter(nanos: number): void {
    this.times.length = this.countBefore(nanos + 1);
    if (this.times.length === 0) this.forgotten = 0;
  }

  private countBefore(nanos: number): number {
    let [low, high] = [0, this.times.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] < nanos) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
