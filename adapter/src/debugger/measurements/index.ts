import type { Machine } from '@probe51/emulator';
import type { Program } from '../../firmware';
import { Coverage } from './coverage';
import { Profile } from './profile';
import { Statistics } from './statistics';
import { Trace } from './trace';

export { formatLcov, type FileCoverage } from './coverage';
export type { Figures } from './statistics';

export interface Measurements {
  readonly coverage: Coverage;
  readonly profile: Profile;
  readonly statistics: Statistics;
}

/** Measures from now on. The function that it returns gives the results so far. */
export function measure(machine: Machine, program: Program): () => Measurements {
  const measurements = {
    coverage: new Coverage(machine, program),
    profile: new Profile(machine, program),
    statistics: new Statistics(machine),
  };
  const trace = new Trace(machine, Object.values(measurements));
  return () => {
    trace.catchUp();
    return measurements;
  };
}
