export const CHECK_LEVELS = ['off', 'basic', 'all'] as const;
export type CheckLevel = (typeof CHECK_LEVELS)[number];

// prettier-ignore
export const CHECK_IDS = [
  'pin-not-output', 'pin-contention', 'undefined-sfr', 'unmapped-memory', 'runaway-code', 'stack-overflow',
  'missing-handler', 'isr-return', 'isr-clobber', 'uninitialized-read', 'torn-access', 'reentered-function',
  'adc-misuse', 'ccu-misuse', 'clock-misuse', 'comparator-misuse', 'eeprom-misuse', 'flash-misuse', 'hd44780-misuse',
  'i2c-misuse', 'interrupt-misuse', 'keypad-misuse', 'power-misuse', 'rtc-misuse', 'spi-misuse', 'timer-misuse',
  'uart-misuse', 'watchdog-misuse',
] as const;
export type CheckId = (typeof CHECK_IDS)[number];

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
  readonly disabledChecks?: readonly CheckId[];
  readonly accelerate?: boolean;
  readonly sourceMap?: Readonly<Record<string, string>>;
  readonly sources?: readonly string[];
  readonly sdccArgs?: readonly string[];
  readonly dialect?: 'intel' | 'keil' | 'crosside' | 'as31' | 'sdas';
}
