/** Where proposals become boards on second chips. */
import { boardSchema } from '../launch/board/schema';
import { Target } from '../launch/target';
import { pinsOf, type Proposal, type SuggestedPart } from './detector';
import { pullUps } from './detectors/pull-ups';
import type { PinLines } from './pin-lines';

export class TrialBoards {
  private readonly schema;

  constructor(
    private readonly target: Target,
    private readonly lines: PinLines,
  ) {
    this.schema = boardSchema(target.program.chip);
  }

  /** With the pull-ups that they need, and without the properties that they leave to their defaults. */
  partsOf(proposals: readonly Proposal[], openDrain: number): SuggestedPart[] {
    const wired = proposals.filter(({ parts }) => parts.length > 0);
    const all = [...wired.flatMap(({ parts }) => parts), ...pullUps(this.lines, openDrain, pinsOf(wired))];
    return all.map(({ part, reason }) => {
      const given = Object.entries(part).filter(([, value]) => value !== undefined);
      return { part: { type: part.type, ...Object.fromEntries(given) }, reason };
    });
  }

  twinWith(parts: readonly SuggestedPart[]): Target {
    const { options, program } = this.target;
    return new Target(
      { ...options, checks: 'off' },
      program,
      this.schema.parse({ parts: parts.map(({ part }) => part) }),
    );
  }

  /** Odd firmware can lead to what no board file may hold, such as one pin for two jobs. Those pins are left alone. */
  validOnes(proposals: readonly Proposal[]): Proposal[] {
    const valid: Proposal[] = [];
    for (const proposal of proposals) {
      const parts = this.partsOf([...valid, proposal], 0).map(({ part }) => part);
      valid.push(this.schema.safeParse({ parts }).success ? proposal : { pins: pinsOf([proposal]), parts: [] });
    }
    return valid;
  }
}
