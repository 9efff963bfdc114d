/** What Atmel's and NXP's "Rx2" chips have in common, all of them heirs of Intel's 8XC51FA. */
import type { InterruptSource } from '../description/chip';
import { I8052 } from './classic';
import { flaggedInterrupt } from './common';
import type { RegisterRow } from './describe';

export const PCA_MODULES = 5;
const MODULES = [0, 1, 2, 3, 4];

export function pcaRegisters(): RegisterRow[] {
  const control = {
    CF: 'The PCA counter [has|has not] overflowed',
    CR: 'The PCA counter is [running|stopped]',
    ...Object.fromEntries(MODULES.map((n) => [`CCF${n}`, `Module ${n} [has|has not] matched or captured`])),
  };
  const mode = {
    CIDL: 'In Idle the PCA <pauses|counts on>',
    WDTE: 'A match of module 4 [resets|does not reset] the chip',
    CPS1: 'The PCA counts <timer 0 or ECI|the clock>',
    CPS0: 'The PCA counts <three times a cycle, or ECI|once a cycle, or timer 0>',
    ECF: '[Enables|Disables] the interrupt for CF',
  };
  const moduleRows = (n: number): RegisterRow[] => {
    const meanings = {
      [`ECOM${n}`]: 'The comparator is [on|off]',
      [`CAPP${n}`]: `Rising edges of CEX${n} are [captured|ignored]`,
      [`CAPN${n}`]: `Falling edges of CEX${n} are [captured|ignored]`,
      [`MAT${n}`]: `A match [sets|does not set] CCF${n}`,
      [`TOG${n}`]: `A match [toggles|does not toggle] CEX${n}`,
      [`PWM${n}`]: `PWM on CEX${n} is [on|off]`,
      [`ECCF${n}`]: `[Enables|Disables] the interrupt for CCF${n}`,
    };
    return [
      [0xda + n, `CCAPM${n}`, `PCA module ${n} mode`, `- ${Object.keys(meanings).join(' ')}`, { meanings }],
      [0xea + n, `CCAP${n}L`, `PCA module ${n} compare or capture low`],
      [0xfa + n, `CCAP${n}H`, `PCA module ${n} compare or capture high`],
    ];
  };
  return [
    [0xd8, 'CCON', 'PCA control', 'CF CR - CCF4 CCF3 CCF2 CCF1 CCF0', { meanings: control }],
    [0xd9, 'CMOD', 'PCA mode', 'CIDL WDTE - - - CPS1 CPS0 ECF', { meanings: mode }],
    [0xe9, 'CL', 'PCA counter low'],
    [0xf9, 'CH', 'PCA counter high'],
    ...MODULES.flatMap(moduleRows),
  ];
}

export const PCA_PINS = { 'P1.2': 'ECI', 'P1.3': 'CEX0', 'P1.4': 'CEX1' };

export const UART_ADDRESS_REGISTERS: readonly RegisterRow[] = [
  [0xa9, 'SADDR', 'UART address'],
  [0xb9, 'SADEN', 'UART address mask'],
];

export const AUXR_MEANINGS = {
  EXTRAM: 'The lowest XDATA is <external|on the chip>',
  AO: 'ALE is given <only for MOVX and MOVC|all the time>',
};

/** They keep the 8052's names for the first two, which their makers' headers have too. */
export function interruptRegisters(high: string): RegisterRow[] {
  const enable = { EC: "[Enables|Disables] the PCA's interrupt" };
  const meanings = { PPC: 'Priority of the PCA', PPCH: 'Priority of the PCA, high bit' };
  return [
    [0xa8, 'IE', 'Interrupt enable', 'EA EC ET2 ES ET1 EX1 ET0 EX0', { meanings: enable }],
    [0xb8, 'IP', 'Interrupt priority', '- PPC PT2 PS PT1 PX1 PT0 PX0', { meanings }],
    [0xb7, high, 'Interrupt priority, high bit', '- PPCH PT2H PSH PT1H PX1H PT0H PX0H', { meanings }],
  ];
}

/** The 8052's and the PCA's, which is polled before the UART's, on four levels. */
export function interruptsWithPca(): InterruptSource[] {
  const requests = [...MODULES.map((n) => `CCF${n} ECCF${n}`), 'CF ECF'];
  const pca = { ...flaggedInterrupt('pca', 'PCA', 0x33, 'C', requests), priority: ['PPC'] };
  return I8052.interrupts
    .flatMap((source) => (source.id === 'uart' ? [pca, source] : source))
    .map((source) => ({
      ...source,
      priority: [...source.priority, `${source.priority[0]}H`],
      wakes: source.id.startsWith('int') ? 'power-down' : source.wakes,
    }));
}
