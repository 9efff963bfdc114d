import type { Machine } from '@probe51/emulator';
import type { Program } from '../../firmware';
import { Coverage } from './coverage';
import { InstructionTrace } from './instruction-trace';
import { Profile } from './profile';
import { Statistics } from './statistics';

export { Coverage, Profile, Statistics };
export { formatLcov, type FileCoverage } from './coverage';
export type { Figures } from './statistics';

interface Measurements {
  readonly coverage?: Coverage;
  readonly profile?: Profile;
  readonly statistics?: Statistics;
}

/** Measures what is wanted from now on. The function that it returns gives the results so far. */
export function measure(
  machine: Machine,
  program: Program,
  wanted: { readonly [Name in keyof Measurements]: boolean },
): () => Measurements {
  const measurements = {
    ...(wanted.coverage && { coverage: new Coverage(machine, program) }),
    ...(wanted.profile && { profile: new Profile(machine, program) }),
    ...(wanted.statistics && { statistics: new Statistics(machine) }),
  };
  const trace = new InstructionTrace(machine, Object.values(measurements));
  return () => {
    trace.catchUp();
    return measurements;
  };
}
