import { Problem } from '../problems';
import type { Token } from '../source/lexer';

export interface Branching {
  readonly head: Token;
  /** `waiting` until a branch is taken, then `taking`, then `done`. */
  state: 'waiting' | 'taking' | 'done';
  hadElse: boolean;
}

/** The conditionals that are open in one file or expansion. */
export class Conditions {
  readonly open: Branching[] = [];

  get active(): boolean {
    return this.open.length === 0 || this.open[this.open.length - 1].state === 'taking';
  }

  innermost(head: Token): Branching {
    const branching = this.open.at(-1);
    if (!branching) throw new Problem(head, `${head.text} has no IF before it.`);
    return branching;
  }
}
