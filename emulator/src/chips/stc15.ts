/** STC's one-clock STC15F2K60S2, STC15W408AS and STC15W4K32S4 series. Sizes are from stcgal's list of models. */
import type { ChipOutline } from '../description/chip';
import type { DefinedChip, DefinedTables } from './definition';
import { defineChip, deriveChip, describePins } from './describe';
import { STC_Y5_CYCLES } from './stc15-cycles';
import { HIDDEN_FLAGS, stc15Tables } from './stc15-tables';

interface Series {
  readonly xram: number;
  /** The kB that program and EEPROM share. */
  readonly flash: number;
  /** The pins of its largest package, without the functions that `FUNCTIONS` gives them. */
  readonly pins: string;
  readonly without: string;
  readonly leftOut: readonly string[];
}

/** A function with `_2` or `_3` is the place that P_SW1 or P_SW2 can move it to. */
const FUNCTIONS = `
  P0.0/RXD3 P0.1/TXD3 P0.2/RXD4 P0.3/TXD4 P0.4/T3CLKO P0.5/T3 P0.6/T4CLKO P0.7/T4
  P1.0/ADC0/CCP1/RXD2 P1.1/ADC1/CCP0/TXD2 P1.2/ADC2/SS/ECI/CMPO P1.3/ADC3/MOSI P1.4/ADC4/MISO P1.5/ADC5/SCLK
  P1.6/ADC6/RXD_3 P1.7/ADC7/TXD_3
  P2.1/SCLK_2 P2.2/MISO_2 P2.3/MOSI_2 P2.4/SS_2/ECI_3 P2.5/CCP0_3 P2.6/CCP1_3 P2.7/CCP2_3
  P3.0/RXD/INT4/T2CLKO P3.1/TXD/T2 P3.2/INT0 P3.3/INT1 P3.4/T0/T1CLKO/ECI_2 P3.5/T1/T0CLKO/CCP0_2
  P3.6/INT2/RXD_2/CCP1_2 P3.7/INT3/TXD_2/CCP2
  P4.0/MOSI_3 P4.1/MISO_3 P4.2/WR P4.3/SCLK_3 P4.4/RD P4.6/RXD2_2 P4.7/TXD2_2
  P5.0/RXD3_2 P5.1/TXD3_2 P5.2/RXD4_2 P5.3/TXD4_2 P5.4/SS_3/CMPN P5.5/CMPP`;

const EXTERNAL_BUS = 'the longer MOVX of the external bus';
const ONLY_IN_W4K = `UART 3, UART 4, Timers 3 and 4, PWM, RXD3, TXD3, RXD4, TXD4, T3, T4, T3CLKO, T4CLKO, ET3, ET4, ES3, ES4,
  S3_S, S4_S, PPWM, PPWMFD`;

const F2K: Series = {
  xram: 1792,
  flash: 61,
  pins: `P0.5 P0.6 P0.7 P1.0 P1.1 P4.7 P1.2 P1.3 P1.4 P1.5 P1.6 P1.7 P5.4 VDD P5.5 VSS P4.0 P3.0 P3.1 P3.2 P3.3 P3.4
    P3.5 P3.6 P3.7 P4.1 P4.2 P4.3 P4.4 P2.0 P2.1 P2.2 P2.3 P2.4 P2.5 P2.6 P2.7 P4.5 P4.6 P0.0 P0.1 P0.2 P0.3 P0.4`,
  without: `${ONLY_IN_W4K}, Comparator, CMPO, CMPN, CMPP`,
  leftOut: [EXTERNAL_BUS],
};

const W400: Series = {
  xram: 256,
  flash: 13,
  pins: `P2.6 P2.7 P1.0 P1.1 P1.2 P1.3 P1.4 P1.5 P1.6 P1.7 P5.4 VDD P5.5 VSS
    P3.0 P3.1 P3.2 P3.3 P3.4 P3.5 P3.6 P3.7 P2.0 P2.1 P2.2 P2.3 P2.4 P2.5`,
  without: `${ONLY_IN_W4K}, UART 2, RXD2, TXD2, ES2, S2_S, PS2, Timer 1, TL1, TH1, TF1, TR1, T1, T1CLKO, SS_3`,
  leftOut: [],
};

const W4K: Series = {
  xram: 3840,
  flash: 59,
  pins: `P0.5 P0.6 P0.7 P6.0 P6.1 P6.2 P6.3 P1.0 P1.1 P4.7 P1.2 P1.3 P1.4 P1.5 P1.6 P1.7
    P5.4 VDD P5.5 VSS P4.0 P6.4 P6.5 P6.6 P6.7 P3.0 P3.1 P3.2 P3.3 P3.4 P5.0 P5.1
    P3.5 P3.6 P3.7 P7.0 P7.1 P7.2 P7.3 P4.1 P4.2 P4.3 P4.4 P2.0 P2.1 P2.2 P2.3 P2.4
    P2.5 P2.6 P2.7 P7.4 P7.5 P7.6 P7.7 P4.5 P4.6 P0.0 P0.1 P0.2 P0.3 P0.4 P5.2 P5.3`,
  without: '',
  leftOut: [EXTERNAL_BUS, 'the six-channel PWM unit'],
};

const switched = (functions: string, bits: string): [string, string[]][] =>
  functions.split(' ').map((name) => [name, bits.split(' ')]);

const FAMILY = {
  follows: "STC's STC15 series data sheet (recalled), with registers from STC's headers and examples",
  clocksPerCycle: 1,
  cycles: STC_Y5_CYCLES,
  defaultCrystal: 11_059_200,
  hasTrimmedOscillator: true,
  maxClock: 35_000_000,
  erasedCode: 0xff,
  secondDataPointer: { select: 'DPS' },
  hiddenFlags: Object.keys(HIDDEN_FLAGS),
  pinSwitches: Object.fromEntries([
    ...switched('RXD TXD', 'S1_S0 S1_S1'),
    ...switched('ECI CCP0 CCP1 CCP2', 'CCP_S0 CCP_S1'),
    ...switched('SS MOSI MISO SCLK', 'SPI_S0 SPI_S1'),
    ...[2, 3, 4].flatMap((n) => switched(`RXD${n} TXD${n}`, `S${n}_S`)),
  ]),
  // STC's examples clear the latches of SCLK and T0CLKO, and then use them.
  overridingOutputs: ['SCLK', 'MOSI', 'MISO', 'CMPO', 'T0CLKO', 'T1CLKO', 'T2CLKO', 'T3CLKO', 'T4CLKO'],
  coldResets: ['power-on'],
  resetPinLevel: 1,
} as const satisfies Partial<ChipOutline>;

const LEFT_OUT = [
  'the ISP monitor and its options (RST pin, low-voltage reset, watchdog at power-on)',
  'the chip ID',
  "the unmaskable interrupt of timer 0's mode 3",
  'the master clock output',
  "the UART's relay mode",
  'waking by a CCP pin',
];

function tablesOf(chip: ChipOutline, series: Series): DefinedTables {
  const without = series.without.split(/,\s+/);
  const full = stc15Tables({
    xram: series.xram,
    isWideVoltage: series !== F2K,
    volts: chip.name.includes('15l') ? 3.3 : 5,
    hasTimer1: series !== W400,
    hasPwm: series === W4K,
    isProgramFlash: !chip.name.startsWith('stc'),
  });
  const functions = describePins(FUNCTIONS);
  const pins = describePins(series.pins).map((pin) => functions.find(({ name }) => name === pin.name) ?? pin);
  return deriveChip(
    defineChip(chip, () => full),
    chip,
    () => ({
      without,
      pins,
      gpio: full.gpio.filter(({ latch }) => pins.some(({ name }) => name.startsWith(latch))),
      interrupts: full.interrupts.filter(({ enable }) => !without.includes(enable)),
    }),
  );
}

/** `kilobytes` is the program's share of the flash. In the IAP and IRC parts the EEPROM is that same memory. */
function part(series: Series, name: string, kilobytes: number): DefinedChip {
  const isIap = !name.startsWith('stc');
  const code = kilobytes * 1024;
  const hasBus = series !== W400;
  const outline: ChipOutline = {
    ...FAMILY,
    name,
    title: name.toUpperCase(),
    aliases: [],
    leftOut: [...series.leftOut, ...LEFT_OUT, ...(isIap ? [] : ['reading the EEPROM with MOVC'])],
    sizes: {
      code,
      idata: 256,
      xdata: hasBus ? 0x10000 : series.xram,
      eeprom: isIap ? code : series.flash * 1024 - code,
    },
    ...(hasBus && { xdataPage: 'P2', xdataPageWhen: 'EXTRAM' }),
  };
  return defineChip(outline, () => tablesOf(outline, series));
}

export const STC15_CHIPS: readonly DefinedChip[] = [
  ...['f', 'l'].flatMap((supply) => [
    ...[8, 16, 24, 32, 40, 48, 56, 60].map((size) =>
      part(F2K, `stc15${supply}2k${`${size}`.padStart(2, '0')}s2`, size),
    ),
    part(F2K, `iap15${supply}2k61s2`, 61),
  ]),
  part(F2K, 'irc15f2k63s2', 63.5),
  ...[1, 2, 4, 8].map((size) => part(W400, `stc15w40${size}as`, size)),
  part(W400, 'iap15w413as', 13),
  part(W400, 'irc15w415as', 15.5),
  ...[16, 32, 40, 48, 56].map((size) => part(W4K, `stc15w4k${size}s4`, size)),
  ...[58, 61].map((size) => part(W4K, `iap15w4k${size}s4`, size)),
  part(W4K, 'irc15w4k63s4', 63.5),
];
