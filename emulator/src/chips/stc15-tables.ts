/** The interrupts and peripherals of the STC15 series. Each series is the fullest one without some of them. */
import type { InterruptSource } from '../description/chip';
import { externalInterrupt, flaggedInterrupt, interruptPin, standardTimer, timerInterrupt } from './common';
import type { DefinedTables, Peripheral } from './definition';
import { describeNames } from './describe';
import { stc15Registers } from './stc15-registers';

/** What the peripherals of one part depend on. */
export interface Stc15Traits {
  readonly xram: number;
  /** The W parts, which take 2.5 V to 5.5 V. */
  readonly isWideVoltage: boolean;
  readonly volts: number;
  readonly hasTimer1: boolean;
  readonly hasPwm: boolean;
  readonly isProgramFlash: boolean;
}

const sheet = (section: string): string => `STC15 series data sheet, "${section}" (recalled)`;
const numbered = (names: string, n: number): Record<string, string> => describeNames(names.replaceAll('#', `${n}`));

/** The flags that have no address, with the bits that enable them. The names are those of the later STC8. */
export const HIDDEN_FLAGS = { INT2IF: 'EX2', INT3IF: 'EX3', INT4IF: 'EX4', T2IF: 'ET2', T3IF: 'ET3', T4IF: 'ET4' };

function hiddenInterrupt(id: string, title: string, vector: number, flag: keyof typeof HIDDEN_FLAGS): InterruptSource {
  const enable = HIDDEN_FLAGS[flag];
  const wakes = id.startsWith('int') ? 'power-down' : 'idle';
  return { id, title, vector, requests: [[flag, enable]], enable, priority: [], acknowledge: { flag }, wakes };
}

/** Each edge is an event, so entering the handler always clears the flag. */
function edgeInterrupt(n: 0 | 1): InterruptSource {
  return { ...externalInterrupt(n), acknowledge: { flag: `IE${n}` }, wakes: 'power-down' };
}

function interrupts(): InterruptSource[] {
  const uart = (n: number, vector: number): InterruptSource =>
    flaggedInterrupt(`uart${n}`, `UART ${n}`, vector, `S${n}`, [`S${n}RI`, `S${n}TI`]);
  const pcaRequests = ['CF ECF', 'CCF0 ECCF0', 'CCF1 ECCF1', 'CCF2 ECCF2'];
  const comparator = flaggedInterrupt('comparator', 'Comparator', 0xab, '', ['CMPIF PIE', 'CMPIF NIE'], 'power-down');
  return [
    edgeInterrupt(0),
    timerInterrupt(0),
    edgeInterrupt(1),
    timerInterrupt(1),
    flaggedInterrupt('uart', 'UART', 0x23, 'S', ['RI', 'TI']),
    flaggedInterrupt('adc', 'ADC', 0x2b, 'ADC', ['ADC_FLAG']),
    flaggedInterrupt('brownout', 'Low voltage', 0x33, 'LVD', ['LVDF'], 'power-down'),
    // It has no enable bit but those of their flags.
    { ...flaggedInterrupt('pca', 'PCA', 0x3b, 'PCA', pcaRequests), enable: 'EA' },
    uart(2, 0x43),
    flaggedInterrupt('spi', 'SPI', 0x4b, 'SPI', ['SPIF']),
    hiddenInterrupt('int2', 'External 2', 0x53, 'INT2IF'),
    hiddenInterrupt('int3', 'External 3', 0x5b, 'INT3IF'),
    hiddenInterrupt('timer2', 'Timer 2', 0x63, 'T2IF'),
    hiddenInterrupt('int4', 'External 4', 0x83, 'INT4IF'),
    { ...uart(3, 0x8b), priority: [] },
    { ...uart(4, 0x93), priority: [] },
    hiddenInterrupt('timer3', 'Timer 3', 0x9b, 'T3IF'),
    hiddenInterrupt('timer4', 'Timer 4', 0xa3, 'T4IF'),
    { ...comparator, enable: 'CMPEN', priority: [] },
  ];
}

function timer(n: number): Peripheral {
  const follows = sheet('Timer/counter');
  const clocksPerCount = [
    [`T${n}X12`, 1],
    ['', 12],
  ] as const;
  const shared = { kind: 'timer', title: `Timer ${n}`, follows, clocksPerCount } as const;
  const output = 'ENT=T#CLKO OUT=T#CLKO';
  if (n === 0 || n === 1) {
    const { group, names } = standardTimer(n, follows, output);
    const modes = ['16-bit reload', '16-bit', '8-bit reload', n === 0 ? '16-bit reload' : 'held'] as const;
    return { ...shared, group, names, modes };
  }
  const names = numbered(`TL=T#L TH=T#H TF=T#IF TR=T#R C_T=T#_C_T T=T# ${output}`, n);
  return { ...shared, group: n === 2 ? 'Timers' : 'Timers 3 and 4', names, modes: ['16-bit reload'] };
}

function baudFrom(n: number, overflowsPerBit = 4): { timer: string; overflowsPerBit: number; cure: string } {
  return { timer: `Timer ${n}`, overflowsPerBit, cure: `Load timer ${n} and set ${n === 1 ? 'TR1' : `T${n}R`}` };
}

function firstUart(hasTimer1: boolean): Peripheral {
  const cure = 'S1ST2 in AUXR chooses timer 2, as it does after a reset: set T2R, or clear S1ST2 to use timer 1';
  return {
    kind: 'uart',
    title: 'UART',
    follows: sheet('Serial port 1'),
    names: describeNames('SM1 SM2 SMOD0 SADDR SADEN'),
    mode0ClocksPerBit: [
      ['UART_M0X6', 2],
      ['', 12],
    ],
    mode2ClocksPerBit: [
      ['SMOD', 32],
      ['', 64],
    ],
    transmitClock: hasTimer1
      ? [
          ['S1ST2', { ...baudFrom(2), cure }],
          ['T1M1 SMOD', baudFrom(1, 16)],
          ['T1M1', baudFrom(1, 32)],
          ['', baudFrom(1)],
        ]
      : [['', baudFrom(2)]],
  };
}

function furtherUart(n: number): Peripheral {
  const bits = ['SM0', 'SM2', 'REN', 'TB8', 'RB8', 'TI', 'RI'].map((role) => `${role}=S#${role}`);
  return {
    kind: 'uart',
    title: `UART ${n}`,
    follows: sheet(`Serial port ${n}`),
    names: numbered(`SBUF=S#BUF TXD=TXD# RXD=RXD# ${bits.join(' ')}`, n),
    transmitClock: [...(n > 2 ? [[`S${n}ST${n}`, baudFrom(n)] as const] : []), ['', baudFrom(2)]],
  };
}

/** A `Choice` by the code in the bits `stem`0 and up. */
function byCode<Value>(stem: string, values: readonly Value[]): [string, Value][] {
  const bitsOf = (code: number): string => [0, 1, 2].flatMap((n) => ((code >> n) & 1 ? `${stem}${n}` : [])).join(' ');
  return values.map((value, code): [string, Value] => [bitsOf(code), value]).reverse();
}

function peripherals(traits: Stc15Traits): Peripheral[] {
  const { xram, isWideVoltage, volts, hasTimer1, isProgramFlash } = traits;
  const iapNames = ['DATA', 'ADDRH', 'ADDRL', 'CMD', 'TRIG'].map((name) => `ISP_${name}=IAP_${name}`);
  return [
    {
      kind: 'system',
      title: 'Power',
      follows: sheet('Clock, reset and power management'),
      names: describeNames('POF SRST=SWRST R_WD=WDT_FLAG'),
      clockFactor: byCode('CLKS', [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64, 1 / 128]),
    },
    {
      kind: 'stc15-supply',
      title: 'Low-voltage detector',
      group: 'Power',
      follows: sheet('Low-voltage detection'),
      volts,
      lowVolts: isWideVoltage || volts < 5 ? 2.4 : 3.8,
    },
    {
      kind: 'stc15-wake-up',
      title: 'Wake-up timer',
      group: 'Power',
      follows: `STC's example for the wake-up timer, and ${sheet('Power-down mode')}`,
      pins: { RXD: 'ES', T0: 'ET0', T1: 'ET1', T2: 'ET2', RXD2: 'ES2', RXD3: 'ES3', RXD4: 'ES4', T3: 'ET3', T4: 'ET4' },
    },
    {
      kind: 'stc15-hidden-flags',
      title: 'Hidden flags',
      group: 'Interrupts',
      follows: sheet('Interrupt system'),
      enables: HIDDEN_FLAGS,
    },
    ...[0, 1].map((n) => ({ ...interruptPin(n, sheet('Interrupt system')), trigger: 'both edges' as const })),
    ...[2, 3, 4].map((n) => ({
      ...interruptPin(n, sheet('Interrupt system')),
      names: numbered('INT=INT# IE=INT#IF EX=EX#', n),
      trigger: 'falling edge' as const,
    })),
    ...[0, 1, 2, 3, 4].map(timer),
    firstUart(hasTimer1),
    ...[2, 3, 4].map(furtherUart),
    {
      kind: 'spi',
      title: 'SPI',
      follows: sheet('SPI'),
      names: describeNames('SPICLK=SCLK'),
      clocksPerBit: byCode('SPR', isWideVoltage ? [4, 8, 16, 32] : [4, 16, 64, 128]),
    },
    {
      kind: 'pca',
      title: 'PCA',
      follows: sheet('CCP/PCA/PWM'),
      names: describeNames('CEX0=CCP0 CEX1=CCP1 CEX2=CCP2 PCA_PWM0 PCA_PWM1 PCA_PWM2'),
      modules: 3,
      clock: byCode('CPS', [12, 2, { timer: 'Timer 0' }, 'ECI', 1, 4, 6, 8] as const),
      pwmWidths: [8, 7, 6, traits.hasPwm ? 10 : 8],
      flagsPwmEdges: true,
    },
    { kind: 'stc15-adc', title: 'ADC', follows: `STC's examples for the ADC, and ${sheet('A/D converter')}` },
    { kind: 'stc15-comparator', title: 'Comparator', follows: sheet('Comparator') },
    { kind: 'stc15-pwm', title: 'PWM', follows: sheet('Enhanced PWM waveform generator') },
    { kind: 'on-chip-xram', title: 'XRAM', group: 'CPU', follows: sheet('On-chip expanded RAM'), size: [['', xram]] },
    { kind: 'stc-watchdog', title: 'Watchdog', follows: sheet('Watchdog timer') },
    {
      kind: 'stc-eeprom',
      title: 'EEPROM',
      follows: `STC's examples for the EEPROM, and ${sheet('EEPROM')}`,
      names: describeNames(`${iapNames.join(' ')} ISPEN=IAPEN CMD_FAIL`),
      start: 0,
      keys: [0x5a, 0xa5],
      isProgramFlash,
      programNanos: 55_000,
      eraseNanos: 21_000_000,
    },
  ];
}

/** Without pins, which each series has for itself. */
export function stc15Tables(traits: Stc15Traits): DefinedTables {
  const timerNames = [2, 3, 4].map((n) => numbered('TH#=T#H TL#=T#L', n));
  const iapNames = ['DATA', 'ADDRH', 'ADDRL', 'CMD', 'TRIG', 'CONTR'].map((name) => `ISP_${name}=IAP_${name}`);
  const others = 'AUXR1=P_SW1 AUXR2=INT_CLKO WAKE_CLKO=INT_CLKO PCON2=CLK_DIV T3T4M=T4T3M';
  return {
    registers: stc15Registers(traits.hasPwm),
    spellings: Object.assign(describeNames(`${iapNames.join(' ')} ${others}`), ...timerNames) as Record<string, string>,
    interrupts: interrupts(),
    pins: [],
    gpio: [0, 1, 2, 3, 4, 5, 6, 7].map((n) => ({ number: n, latch: `P${n}`, modes: [`P${n}M1`, `P${n}M0`] })),
    peripherals: peripherals(traits),
  };
}
