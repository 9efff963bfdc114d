import type { CheckLevel } from '../checks/ids';
import type { LoadOptions } from '../firmware/load';

export const BUILD_MODES = ['auto', 'never', 'keil', 'sdcc'] as const;
export const DIALECTS = ['intel', 'keil', 'crosside', 'as31', 'sdas'] as const;

export type ProgramOptions = Omit<LoadOptions, 'expectsLpc900' | 'startOf'>;

/** What the command line and the launch attributes share, with every value parsed. */
export interface TargetOptions extends ProgramOptions {
  readonly program: string;
  /** A label, or an address as it was typed. */
  readonly start?: string;
  /** The crystal, in hertz. */
  readonly clock?: number;
  /** Configuration bytes by upper-case name. */
  readonly config?: Readonly<Record<string, number>>;
  readonly eeprom?: string;
  readonly board?: string;
  readonly baud?: number;
  readonly serialPort?: number;
  readonly checks: CheckLevel;
  readonly disabledChecks?: readonly string[];
  readonly accelerate?: boolean;
}
