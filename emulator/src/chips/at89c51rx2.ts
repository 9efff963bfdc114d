/** Atmel's AT89C51RB2, RC2, RD2 and ED2. */
import type { Choice } from '../description/chip';
import { PCA_MODULES, PCA_PINS, interruptsWithPca } from './at89c51r-shared';
import { KEYBOARD_LINES, at89c51Registers } from './at89c51rx2-registers';
import { I8052 } from './classic';
import { flaggedInterrupt } from './common';
import type { DefinedChip, Peripheral } from './definition';
import { deriveChip, describeNames, type Differences } from './describe';

const sheet = (section: string): string => `AT89C51RD2/ED2 data sheet (4235K), section ${section}`;

/** X2 doubles the CPU clock, so a peripheral that `slowBit` keeps at its speed takes twice as many of them. */
function withX2<Value>(slowBit: string, choice: Choice<Value>): Choice<Value> {
  const doubled = (value: Value): Value => (typeof value === 'number' ? ((2 * value) as Value) : value);
  return [...choice.map(([bits, value]) => [`X2 ${slowBit} ${bits}`, doubled(value)] as const), ...choice];
}

const clocks = (slowBit: string, count: number): Choice<number> => withX2(slowBit, [['', count]]);

function fromGenerator(selectBit: string): Choice<{ timer: string; overflowsPerBit: number; cure: string }> {
  const source = {
    timer: 'Baud rate generator',
    cure: `${selectBit} chooses the baud rate generator: set BRR in BDRCON`,
  };
  return [
    [`${selectBit} SMOD`, { ...source, overflowsPerBit: 16 }],
    [selectBit, { ...source, overflowsPerBit: 32 }],
  ];
}

/** The 8052's timers and UART, with their further clocks. */
function enhanced(peripheral: Peripheral): Peripheral[] {
  const slowBit = `T${peripheral.title.at(-1)}X2`;
  const clocksPerCount = clocks(slowBit, 12);
  if (peripheral.kind === 'timer') return [{ ...peripheral, clocksPerCount }];
  if (peripheral.kind === 'timer2')
    return [{ ...peripheral, clocksPerCount, generatorClocksPerCount: clocks(slowBit, 2) }];
  if (peripheral.kind !== 'uart') return [];
  return [
    {
      ...peripheral,
      follows: sheet('14'),
      names: describeNames('SM1 SM2 SMOD0 SADDR SADEN'),
      mode0ClocksPerBit: clocks('SIX2', 12),
      mode2ClocksPerBit: withX2('SIX2', peripheral.mode2ClocksPerBit!),
      transmitClock: [...fromGenerator('TBCK'), ...peripheral.transmitClock],
      receiveClock: [...fromGenerator('RBCK'), ...peripheral.receiveClock!],
    },
  ];
}

function peripherals(xram: Choice<number>): Peripheral[] {
  return [
    ...I8052.peripherals.flatMap(enhanced),
    {
      kind: 'system',
      title: 'Power',
      follows: sheet('6, 7 and 18'),
      names: describeNames('POF CKRL'),
      clockFactor: [
        ['X2', 2],
        ['', 1],
      ],
    },
    { kind: 'on-chip-xram', title: 'XRAM', group: 'CPU', follows: sheet('9'), size: xram },
    {
      kind: 'pca',
      title: 'PCA',
      follows: sheet('13'),
      names: describeNames('WDTE'),
      modules: PCA_MODULES,
      clock: withX2<number | 'ECI' | { timer: string }>('PCAX2', [
        ['CPS1 CPS0', 'ECI'],
        ['CPS1', { timer: 'Timer 0' }],
        ['CPS0', 4],
        ['', 12],
      ]),
    },
    {
      kind: 'atmel-baud-generator',
      title: 'Baud rate generator',
      group: 'UART',
      follows: sheet('14.4'),
      clocksPerCount: withX2('SIX2', [
        ['SPD', 2],
        ['', 12],
      ]),
    },
    { kind: 'atmel-keyboard', title: 'Keyboard', group: 'Keypad', follows: sheet('15') },
    {
      kind: 'spi',
      title: 'SPI',
      follows: sheet('16'),
      names: describeNames('SPCTL=SPCON SPSTAT=SPSTA SSIG=SSDIS SPICLK=SCK MODF'),
      lacks: ['DORD'],
      flagsCleared: 'by reading',
      clocksPerBit: withX2('SPIX2', [
        ['SPR2 SPR1', 256],
        ['SPR2 SPR0', 128],
        ['SPR2', 64],
        ['SPR1 SPR0', 32],
        ['SPR1', 16],
        ['SPR0', 8],
        ['', 4],
      ]),
    },
    {
      kind: 'classic-watchdog',
      title: 'Watchdog',
      follows: sheet('19'),
      names: describeNames('WDTPRG'),
      cycles: 16_383,
      clocksPerCount: clocks('WDX2', 12),
    },
  ];
}

const XRAM_1024: Choice<number> = [
  ['XRS1 XRS0', 1024],
  ['XRS1', 768],
  ['XRS0', 512],
  ['', 256],
];

function differences(size: 'RC2' | 'RD2' | 'ED2'): Differences {
  const functions: Record<string, string> = {
    ...PCA_PINS,
    'P1.1': 'SS',
    'P1.5': 'CEX2/MISO',
    'P1.6': 'CEX3/SCK',
    'P1.7': 'CEX4/MOSI',
  };
  const keys = KEYBOARD_LINES.map((n) => `KBF${n} KBE${n}`);
  const eeprom = { kind: 'atmel-eeprom', title: 'EEPROM', follows: sheet('23'), writeNanos: 10_000_000 } as const;
  return {
    without: size === 'RC2' ? ['XRS2'] : [],
    registers: at89c51Registers(size === 'RC2' ? 0 : 0x08).filter(({ group }) => group !== 'EEPROM' || size === 'ED2'),
    spellings: {
      ...describeNames('IEN0=IE IPL0=IP IPH=IPH0 CKCON=CKCON0 SMOD1=SMOD'),
      ...Object.fromEntries(['PPC', 'PT2', 'PS', 'PT1', 'PX1', 'PT0', 'PX0'].map((name) => [`${name}L`, name])),
    },
    interrupts: [
      ...interruptsWithPca(),
      {
        ...flaggedInterrupt('keyboard', 'Keyboard', 0x3b, '', keys, 'power-down'),
        enable: 'KBD',
        priority: ['KBDL', 'KBDH'],
      },
      { ...flaggedInterrupt('spi', 'SPI', 0x4b, 'SPI', ['SPIF', 'MODF !SSDIS']), priority: ['SPIL', 'SPIH'] },
    ],
    pinFunctions: Object.fromEntries(
      KEYBOARD_LINES.map((n) => [`P1.${n}`, [functions[`P1.${n}`], `KB${n}`].filter(Boolean).join('/')]),
    ),
    peripherals: [
      ...peripherals(size === 'RC2' ? XRAM_1024 : [['XRS2', 1792], ...XRAM_1024]),
      ...(size === 'ED2' ? [eeprom] : []),
    ],
  };
}

function at89c51(ending: string, size: 'RC2' | 'RD2' | 'ED2'): DefinedChip {
  return deriveChip(
    I8052,
    {
      name: `at89c51${ending}`,
      title: `AT89C51${ending.toUpperCase()}`,
      follows: `Atmel's AT89C51RD2/ED2 data sheet (4235K)${size === 'RC2' ? ', with its smaller XRAM recalled' : ''}`,
      leftOut: [
        'the boot ROM, flash programming and the hardware security byte',
        'the RST pin',
        ...(size === 'RC2' ? ['the limit of its own flash'] : ['ports 4 and 5 of the large packages']),
        'stretched MOVX (M0)',
        "the baud rate generator in the UART's mode 0 (SRC)",
        "the SPI's SSERR",
      ],
      maxClock: 60_000_000,
      sizes: { eeprom: size === 'ED2' ? 2048 : 0 },
      xdataPageWhen: 'EXTRAM',
      secondDataPointer: { select: 'DPS' },
    },
    () => differences(size),
  );
}

export const AT89C51RX2_CHIPS: readonly DefinedChip[] = [
  at89c51('rb2', 'RC2'),
  at89c51('rc2', 'RC2'),
  at89c51('rd2', 'RD2'),
  at89c51('ed2', 'ED2'),
];
