/** The STC89C51RC/RD+ series. Addresses are from SDCC's stc89.h and STC's EEPROM example; the rest is recalled. */
import { I8052 } from './classic';
import { externalInterrupt, interruptPin } from './common';
import type { DefinedChip } from './definition';
import { BYTE, deriveChip, describeNames, describePins, describeRegisters, type Differences } from './describe';
import { STC_ISP_MEANINGS, STC_WATCHDOG_MEANINGS } from './stc-meanings';

const sheet = (section: string): string => `STC89C51RC/RD+ data sheet, "${section}" (recalled)`;

const FURTHER_INTERRUPTS = [2, 3];

const XICON_MEANINGS = Object.fromEntries(
  FURTHER_INTERRUPTS.flatMap((n) => [
    [`PX${n}`, `Priority of INT${n}`],
    [`EX${n}`, `INT${n} is [enabled|disabled]`],
    [`IE${n}`, `INT${n} is [requested|not requested]`],
    [`IT${n}`, `INT${n} is triggered by <a falling edge|a low level>`],
  ]),
) as Record<string, string>;

function differences(xram: number, eepromStart: number): Differences {
  const high = (n: number): string => `Priority of INT${n}, high bit`;
  return {
    // The reset values are from compilers' headers.
    registers: describeRegisters({
      CPU: [
        [
          0x8e,
          'AUXR',
          'Auxiliary functions',
          '- - - - - - EXTRAM ALEOFF',
          {
            meanings: {
              EXTRAM: 'The lowest XDATA is <external|on the chip>',
              ALEOFF: 'ALE is given <only for MOVX and MOVC|all the time>',
            },
          },
        ],
        [0xa2, 'AUXR1', 'Data pointer select', '- - - - GF2 - - DPS', { meanings: { GF2: 'General-purpose flag' } }],
      ],
      Ports: [[0xe8, 'P4', 'Port 4', BYTE, { reset: 0xff }]],
      Interrupts: [
        [
          0xb7,
          'IPH',
          'Interrupt priority, high bit',
          'PX3H PX2H PT2H PSH PT1H PX1H PT0H PX0H',
          {
            meanings: { PX3H: high(3), PX2H: high(2), PT2H: 'Priority of timer 2, high bit' },
          },
        ],
        [0xc0, 'XICON', 'External interrupts 2 and 3', 'PX3 EX3 IE3 IT3 PX2 EX2 IE2 IT2', { meanings: XICON_MEANINGS }],
      ],
      UART: [
        [0xa9, 'SADDR', 'UART address'],
        [0xb9, 'SADEN', 'UART address mask'],
      ],
      Power: [[0x87, 'PCON', 'Power control', 'SMOD SMOD0 - POF GF1 GF0 PD IDL' /* reset value recalled */]],
      Watchdog: [
        [
          0xe1,
          'WDT_CONTR',
          'Watchdog control',
          '- - EN_WDT CLR_WDT IDLE_WDT PS2 PS1 PS0',
          { meanings: STC_WATCHDOG_MEANINGS },
        ],
      ],
      EEPROM: [
        [0xe2, 'ISP_DATA', 'EEPROM data', BYTE, { reset: 0xff }],
        [0xe3, 'ISP_ADDRH', 'EEPROM address high'],
        [0xe4, 'ISP_ADDRL', 'EEPROM address low'],
        [0xe5, 'ISP_CMD', 'EEPROM command: 1 reads, 2 programs, 3 erases a sector', '- - - - - . . .'],
        [0xe6, 'ISP_TRIG', 'EEPROM trigger: 46h, then B9h'],
        [
          0xe7,
          'ISP_CONTR',
          'EEPROM and reset control',
          'ISPEN SWBS SWRST - - WT2 WT1 WT0',
          { meanings: STC_ISP_MEANINGS },
        ],
      ],
    }),
    spellings: Object.fromEntries(
      ['DATA', 'ADDRH', 'ADDRL', 'CMD', 'TRIG', 'CONTR'].map((name) => [`IAP_${name}`, `ISP_${name}`]),
    ),
    interrupts: [
      ...I8052.interrupts,
      ...FURTHER_INTERRUPTS.map((n) => ({ ...externalInterrupt(n), vector: 0x23 + 8 * n })),
    ].map((source) => ({
      ...source,
      priority: [...source.priority, `${source.priority[0]}H`],
      wakes: source.id.startsWith('int') ? 'power-down' : source.wakes,
    })),
    // The 44-pin package, since the 40-pin one lacks P4.0 to P4.3.
    pins: describePins(`
      P1.5 P1.6 P1.7 RST P3.0/RXD P4.3/INT2 P3.1/TXD P3.2/INT0 P3.3/INT1 P3.4/T0 P3.5/T1
      P3.6/WR P3.7/RD XTAL2 XTAL1 VSS P4.0 P2.0 P2.1 P2.2 P2.3 P2.4
      P2.5 P2.6 P2.7 P4.4 P4.5 P4.1 P4.6 P0.7 P0.6 P0.5 P0.4
      P0.3 P0.2 P0.1 P0.0 VDD P4.2/INT3 P1.0/T2 P1.1/T2EX P1.2 P1.3 P1.4`),
    gpio: [...I8052.gpio, { number: 4, latch: 'P4' }],
    names: { UART: 'SMOD0 SADDR SADEN' },
    peripherals: [
      {
        kind: 'system',
        title: 'Power',
        follows: sheet('Clock, power management and reset'),
        names: describeNames('POF SRST=SWRST'),
        clockFactor: [
          ['CLOCK6', 2],
          ['', 1],
        ],
      },
      ...FURTHER_INTERRUPTS.map((n) => interruptPin(n, sheet('Interrupt system'))),
      {
        kind: 'on-chip-xram',
        title: 'XRAM',
        group: 'CPU',
        follows: sheet('Internal expanded RAM'),
        size: [['', xram]],
      },
      { kind: 'stc-watchdog', title: 'Watchdog', follows: sheet('Watchdog timer') },
      {
        kind: 'stc-eeprom',
        title: 'EEPROM',
        follows: `STC's example for the RC/RD+ series, and ${sheet('IAP and EEPROM')}`,
        start: eepromStart,
        keys: [0x46, 0xb9],
        programNanos: 60_000,
        eraseNanos: 10_000_000,
      },
    ],
  };
}

/** `size` is as in its name, such as `52` and `RC`. As on the 8052, code may be external, so all of it is there. */
function stc89(size: string, series: 'RC' | 'RD+', eepromStart: number, eepromEnd: number): DefinedChip {
  const stems = ['stc89c', 'stc89le', 'stc90c', 'stc90le'].map((stem) => stem + size);
  const endings = [series.toLowerCase(), ...(series === 'RD+' ? ['rd'] : []), ''];
  const [name, ...aliases] = stems.flatMap((stem) => endings.map((ending) => stem + ending));
  return deriveChip(
    I8052,
    {
      name,
      title: name.toUpperCase(),
      aliases,
      follows: "STC's STC89C51RC/RD+ data sheet (recalled), with addresses from SDCC's headers",
      leftOut: ['the ISP monitor', 'the RST pin', 'the limit of its own flash'],
      maxClock: 80_000_000,
      sizes: { eeprom: eepromEnd - eepromStart },
      xdataPageWhen: 'EXTRAM',
      secondDataPointer: { select: 'DPS' },
      programmingOptions: { CLOCK6: 'six clocks a machine cycle' },
    },
    () => differences(series === 'RC' ? 256 : 1024, eepromStart),
  );
}

export const STC89_CHIPS: readonly DefinedChip[] = [
  stc89('51', 'RC', 0x2000, 0x3000),
  stc89('52', 'RC', 0x2000, 0x3000),
  stc89('53', 'RC', 0, 0),
  stc89('54', 'RD+', 0x4000, 0xf400),
  stc89('58', 'RD+', 0x8000, 0xf400),
  stc89('516', 'RD+', 0, 0),
];
