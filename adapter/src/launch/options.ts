export const CHECK_LEVELS = ['off', 'basic', 'all'] as const;
export type CheckLevel = (typeof CHECK_LEVELS)[number];

/** What the command line and the launch attributes share, with every value parsed. */
export interface TargetOptions {
  readonly program: string;
  readonly chip?: string;
  /** The crystal, in hertz. */
  readonly clock?: number;
  /** Configuration bytes by upper-case name. */
  readonly config?: Readonly<Record<string, number>>;
  readonly eeprom?: string;
  readonly board?: string;
  readonly baud?: number;
  readonly serialPort?: number;
  readonly checks: CheckLevel;
  readonly accelerate?: boolean;
  readonly sourceMap?: Readonly<Record<string, string>>;
  readonly sources?: readonly string[];
  readonly sdccArgs?: readonly string[];
  readonly dialect?: 'intel' | 'keil' | 'crosside' | 'as31' | 'sdas';
}
