import type { Chip } from '@probe51/emulator';
import type { BuildProblem } from '../files/errors';
import type { Segment } from './image';
import type { DebugInfo } from './symbols';

export interface ChipChoice {
  readonly chip: Chip;
  /** Completes "chosen because ...". */
  readonly reason: string;
  /** Nothing named or implied a chip. */
  readonly isGuess?: boolean;
}

/** What each kind of firmware file yields. */
export interface Build {
  readonly segments: readonly Segment[];
  readonly debug: DebugInfo;
  readonly choice: ChipChoice;
  readonly warnings: readonly string[];
  /** Warnings that have a place in a source. */
  readonly problems?: readonly BuildProblem[];
  /** What was chosen on the way, for the user to see. */
  readonly notes?: readonly string[];
  /** The sources and headers that it is known to come from. */
  readonly files?: readonly string[];
  /** Whether the source relies on names that only an LPC900 has. It is asked only when that matters. */
  readonly needsLpc900?: () => boolean;
}
