/** A chip that does not exist, with all that a description can state and the 8052 lacks. */
import { requireChip } from '@probe51/emulator';
import { flaggedInterrupt, standardTimer } from '../../../emulator/src/chips/common';
import { BYTE, deriveChip, describeNames, describePins, describeRegisters } from '../../../emulator/src/chips/describe';

const base = requireChip('8052');
const follows = 'nothing';
const cycles = {
  instructions: { 'DJNZ Rn,rel': 4, 'MUL AB': 2, 'DIV AB': 6, 'SJMP rel': 3, RETI: 4 },
  interruptEntry: 5,
};

export const MADE_UP = deriveChip(
  base,
  { name: 'made-up', title: 'Made-up', clocksPerCycle: 1, cycles, defaultCrystal: 12e6 },
  () => ({
    registers: describeRegisters({
      CPU: [
        [0x8e, 'AUXR', '', 'T0X12 T3R T3C_T T3X12 T3OE TF3 X2 SLOW'],
        [0xaf, 'IE2', '', '- - - - PT3 ET3 PS2 ES2'],
        ...['WDCON', 'P0M1', 'CCON', 'SPCTL', 'DEECON', 'DIVM', 'SSTAT', 'TRIM'].map((name, n) => [0xf1 + n, name, '']),
      ],
      Ports: [
        [0xe8, 'P4', '', BYTE, { reset: 0xff }],
        [0xb3, 'P4CFGA', ''],
        [0xb4, 'P4CFGB', ''],
      ],
      Timers: [
        [0xd6, 'T3H', ''],
        [0xd7, 'T3L', ''],
      ],
      'UART 2': [
        [0x9a, 'S2CON', '', 'S2SM0 - - S2REN S2TB8 S2RB8 S2TI S2RI'],
        [0x9b, 'S2BUF', ''],
      ],
    }),
    pins: [...base.pins, ...describePins('P4.0/RXD2 P4.1/TXD2 P4.2/T3 P4.3/T3OUT P4.4 P4.5')],
    gpio: [...base.gpio, { number: 4, latch: 'P4', modes: ['P4CFGA', 'P4CFGB'], inputOnly: 0x10, openDrain: 0x20 }],
    interrupts: [
      ...base.interrupts,
      flaggedInterrupt('uart2', 'UART 2', 0x43, 'S2', ['S2RI', 'S2TI']),
      { ...flaggedInterrupt('timer3', 'Timer 3', 0x4b, 'T3', ['TF3']), acknowledge: { flag: 'TF3' } },
    ],
    peripherals: [
      {
        kind: 'system',
        title: 'Power',
        follows,
        clockFactor: [
          ['X2', 2],
          ['SLOW', 1 / 4],
          ['', 1],
        ],
      },
      {
        ...standardTimer(0, follows),
        clocksPerCount: [
          ['T0X12', 1],
          ['', 12],
        ],
      },
      {
        kind: 'timer',
        title: 'Timer 3',
        group: 'Timers',
        follows,
        names: describeNames('TL=T3L TH=T3H TF=TF3 TR=T3R C_T=T3C_T T=T3 ENT=T3OE OUT=T3OUT'),
        modes: ['16-bit reload'],
        clocksPerCount: [
          ['T3X12', 1],
          ['', 12],
        ],
      },
      {
        kind: 'uart',
        title: 'UART 2',
        follows,
        names: describeNames('SBUF=S2BUF SM0=S2SM0 REN=S2REN TB8=S2TB8 RB8=S2RB8 TI=S2TI RI=S2RI TXD=TXD2 RXD=RXD2'),
        transmitClock: [['', { timer: 'Timer 3', overflowsPerBit: 4, cure: 'Set T3R' }]],
      },
    ],
  }),
);
