import type { TargetOptions } from '../../launch/options';

export interface RunOptions extends TargetOptions {
  readonly speed: number;
  /** In nanoseconds. */
  readonly time?: number;
  readonly until?: string;
  readonly input?: string;
  readonly strict?: boolean;
  readonly report?: string;
  readonly vcd?: string;
  readonly coverage?: string;
  readonly profile?: string;
  readonly stats?: boolean;
}
