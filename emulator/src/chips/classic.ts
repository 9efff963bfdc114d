/** The Intel 8051 and 8052 and their second sources. Addresses are from compiler headers. */
import {
  CPU_REGISTERS,
  STANDARD_CYCLES,
  TIMER_REGISTERS,
  UART_REGISTERS,
  externalInterrupt,
  flaggedInterrupt,
  interruptPin,
  portRegister,
  standardTimer,
  timerInterrupt,
} from './common';
import type { Peripheral } from './definition';
import { defineChip, deriveChip, describeNames, describePins, describeRegisters } from './describe';

const manual = (section: string): string => `MCS-51 user's manual, "${section}" (recalled)`;

const RUN_TIMER_1 = 'Run timer 1 in mode 2 and set TR1';
const FROM_TIMER_1 = [
  ['SMOD', { timer: 'Timer 1', overflowsPerBit: 16, cure: RUN_TIMER_1 }],
  ['', { timer: 'Timer 1', overflowsPerBit: 32, cure: RUN_TIMER_1 }],
] as const;
const FROM_TIMER_2 = { timer: 'Timer 2', overflowsPerBit: 16, cure: 'TCLK chooses timer 2: set TR2' };

const UART_8051 = {
  kind: 'uart',
  title: 'UART',
  follows: manual('Serial interface'),
  names: describeNames('SM1 SM2'),
  mode0ClocksPerBit: [['', 12]],
  mode2ClocksPerBit: [
    ['SMOD', 32],
    ['', 64],
  ],
  transmitClock: FROM_TIMER_1,
} as const satisfies Peripheral;

export const I8051 = defineChip(
  {
    name: '8051',
    title: '8051',
    aliases: ['8031', '80c31', '80c51', '8751', '87c51', '89c51', '89s51', 'at89c51', 'at89s51', 'mcs51'],
    follows: "Intel's MCS-51 user's manual (recalled), with addresses from SDCC's headers",
    leftOut: ['the RST, EA and PSEN pins', 'lock bits and programming'],
    clocksPerCycle: 12,
    cycles: STANDARD_CYCLES,
    defaultCrystal: 11_059_200,
    maxClock: 40_000_000,
    boardVolts: 5,
    // Code may be external, so all of it is there.
    sizes: { code: 0x10000, idata: 128, xdata: 0x10000, eeprom: 0 },
    erasedCode: 0xff,
    xdataPage: 'P2',
    coldResets: ['power-on'],
    resetPinLevel: 1,
  },
  () => ({
    // The reset values are recalled.
    registers: describeRegisters({
      CPU: CPU_REGISTERS,
      Ports: [0, 1, 2, 3].map((port) => portRegister(port)),
      Interrupts: [
        [0xa8, 'IE', 'Interrupt enable', 'EA - - ES ET1 EX1 ET0 EX0'],
        [0xb8, 'IP', 'Interrupt priority', '- - - PS PT1 PX1 PT0 PX0'],
      ],
      Timers: TIMER_REGISTERS,
      UART: UART_REGISTERS,
      Power: [[0x87, 'PCON', 'Power control', 'SMOD - - - GF1 GF0 PD IDL']],
    }),
    spellings: {},
    interrupts: [
      externalInterrupt(0),
      timerInterrupt(0),
      externalInterrupt(1),
      timerInterrupt(1),
      flaggedInterrupt('uart', 'UART', 0x23, 'S', ['RI', 'TI']),
    ],
    pins: describePins(`
    P1.0 P1.1 P1.2 P1.3 P1.4 P1.5 P1.6 P1.7 RST
    P3.0/RXD P3.1/TXD P3.2/INT0 P3.3/INT1 P3.4/T0 P3.5/T1 P3.6/WR P3.7/RD XTAL2 XTAL1 VSS
    P2.0 P2.1 P2.2 P2.3 P2.4 P2.5 P2.6 P2.7 PSEN ALE EA
    P0.7 P0.6 P0.5 P0.4 P0.3 P0.2 P0.1 P0.0 VDD`),
    gpio: [0, 1, 2, 3].map((number) => ({ number, latch: `P${number}`, openDrain: number === 0 ? 0xff : 0 })),
    peripherals: [
      { kind: 'system', title: 'Power', follows: manual('Power-saving modes of operation') },
      ...([0, 1] as const).flatMap((n) => [
        interruptPin(n, manual('Interrupts')),
        standardTimer(n, manual('Timer/counters')),
      ]),
      UART_8051,
    ],
  }),
);

export const I8052 = deriveChip(
  I8051,
  {
    name: '8052',
    title: '8052',
    aliases: ['8032', '80c32', '80c52', '8752', '87c52', '89c52', 'at89c52', 'at89c55'],
    sizes: { idata: 256 },
  },
  () => ({
    // The reset values are recalled.
    registers: describeRegisters({
      Interrupts: [
        [0xa8, 'IE', 'Interrupt enable', 'EA - ET2 ES ET1 EX1 ET0 EX0'],
        [0xb8, 'IP', 'Interrupt priority', '- - PT2 PS PT1 PX1 PT0 PX0'],
      ],
      'Timer 2': [
        [0xc8, 'T2CON', 'Timer 2 control', 'TF2 EXF2 RCLK TCLK EXEN2 TR2 C_T2 CP_RL2'],
        [0xc9, 'T2MOD', 'Timer 2 mode', '- - - - - - T2OE DCEN'],
        [0xca, 'RCAP2L', 'Timer 2 reload or capture low'],
        [0xcb, 'RCAP2H', 'Timer 2 reload or capture high'],
        [0xcc, 'TL2', 'Timer 2 low'],
        [0xcd, 'TH2', 'Timer 2 high'],
      ],
    }),
    interrupts: [...I8051.interrupts, flaggedInterrupt('timer2', 'Timer 2', 0x2b, 'T2', ['TF2', 'EXF2 !DCEN'])],
    pinFunctions: { 'P1.0': 'T2', 'P1.1': 'T2EX' },
    peripherals: [
      {
        kind: 'timer2',
        title: 'Timer 2',
        follows: 'AT89S52 data sheet, sections 10 to 12',
        names: describeNames('T2OE DCEN'),
      },
      {
        ...UART_8051,
        transmitClock: [['TCLK', FROM_TIMER_2], ...FROM_TIMER_1],
        receiveClock: [['RCLK', FROM_TIMER_2], ...FROM_TIMER_1],
      },
    ],
  }),
);

export const AT89S52 = deriveChip(
  I8052,
  {
    name: 'at89s52',
    title: 'AT89S52',
    aliases: ['89s52'],
    follows: "Atmel's AT89S52 data sheet, and the MCS-51 user's manual (recalled)",
    maxClock: 33_000_000,
    secondDataPointer: { select: 'DPS', low: 'DP1L' },
  },
  () => ({
    // The reset values are recalled.
    registers: describeRegisters({
      CPU: [
        [0x84, 'DP1L', 'Second data pointer low'],
        [0x85, 'DP1H', 'Second data pointer high'],
        [0x8e, 'AUXR', 'Auxiliary functions', '- - - WDIDLE DISRTO - - DISALE'],
        [0xa2, 'AUXR1', 'Data pointer select', '- - - - - - - DPS'],
      ],
      Power: [[0x87, 'PCON', 'Power control', 'SMOD - - POF GF1 GF0 PD IDL']],
      Watchdog: [[0xa6, 'WDTRST', 'Watchdog start and feed']],
    }),
    spellings: { DP0L: 'DPL', DP0H: 'DPH' },
    interrupts: I8052.interrupts.map((source) =>
      source.id.startsWith('int') ? { ...source, wakes: 'power-down' } : source,
    ),
    names: { Power: 'POF' },
    peripherals: [
      {
        kind: 'classic-watchdog',
        title: 'Watchdog',
        follows: 'AT89S52 data sheet, section 7',
        names: describeNames('WDIDLE'),
        cycles: 16_383,
      },
    ],
  }),
);
