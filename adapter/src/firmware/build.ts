import type { Chip } from '@probe51/emulator';
import type { Segment } from './program';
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
  /** It was not built just now, so its sources may have changed or moved. */
  readonly isPrebuilt?: boolean;
}
