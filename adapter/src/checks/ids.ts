export const CHECK_LEVELS = ['off', 'basic', 'all'] as const;
export type CheckLevel = (typeof CHECK_LEVELS)[number];

// prettier-ignore
export const CHECK_IDS = [
  'pin-not-output', 'pin-contention', 'undefined-sfr', 'unmapped-memory', 'runaway-code', 'stack-overflow',
  'stack-underflow', 'division-by-zero', 'unsent-input',
  'missing-handler', 'isr-return', 'isr-clobber', 'uninitialized-read', 'torn-access', 'reentered-function',
  'adc-misuse', 'ccu-misuse', 'clock-misuse', 'comparator-misuse', 'eeprom-misuse', 'flash-misuse',
  'i2c-misuse', 'interrupt-misuse', 'keypad-misuse', 'pca-misuse', 'power-misuse', 'rtc-misuse', 'spi-misuse', 'timer-misuse',
  'uart-misuse', 'watchdog-misuse', 'missing-peripheral',
] as const;
export type CheckId = (typeof CHECK_IDS)[number];
