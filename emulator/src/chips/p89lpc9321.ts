import type { FlashLayout, InterruptSource, Port } from '../description/chip';
import { STANDARD_CYCLES, externalInterrupt, flaggedInterrupt, timerInterrupt } from './common';
import { defineChip, describePins } from './describe';
import { p89lpc9321Peripherals } from './p89lpc9321-peripherals';
import { p89lpc9321Registers } from './p89lpc9321-registers';

const CCU_REQUESTS = [
  'TOIF2 TOIE2',
  ...['A', 'B'].map((channel) => `TICF2${channel} TICIE2${channel}`),
  ...['A', 'B', 'C', 'D'].map((channel) => `TOCF2${channel} TOCIE2${channel}`),
];
const UART_REQUESTS = ['RI', 'TI !CIDIS', 'FE STINT', 'BR STINT', 'OE STINT'];

/** The order is recalled, not confirmed. */
const INTERRUPTS: readonly InterruptSource[] = [
  { ...externalInterrupt(0), wakes: 'total-power-down' },
  flaggedInterrupt('brownout', 'Brownout', 0x2b, 'BO', ['BOIF BOI'], 'power-down'),
  flaggedInterrupt('watchdog-rtc', 'Watchdog/RTC', 0x53, 'WDRT', ['WDTOF', 'RTCF ERTC'], 'total-power-down'),
  timerInterrupt(0),
  flaggedInterrupt('i2c', 'I2C', 0x33, 'I2C', ['SI']),
  flaggedInterrupt('ccu', 'CCU', 0x5b, 'CCU', CCU_REQUESTS),
  { ...externalInterrupt(1), wakes: 'total-power-down' },
  flaggedInterrupt('keypad', 'Keypad', 0x3b, 'KBI', ['KBIF'], 'total-power-down'),
  timerInterrupt(1),
  flaggedInterrupt('comparators', 'Comparators', 0x43, 'C', ['CMF1', 'CMF2'], 'power-down'),
  flaggedInterrupt('uart-tx', 'UART transmit', 0x6b, 'ST', ['TI CIDIS']),
  flaggedInterrupt('uart', 'UART', 0x23, 'S', UART_REQUESTS),
  flaggedInterrupt('spi', 'SPI', 0x4b, 'SPI', ['SPIF']),
  flaggedInterrupt('eeprom', 'EEPROM', 0x73, 'IEE', ['EEIF']),
];

export const P89LPC9321_FLASH: FlashLayout = {
  sectorSize: 0x400,
  pageSize: 64,
  loader: 0x1e00,
  signature: [0x15, 0xdd, 0x2f],
  factoryConfig: { UCFG1: 0x63, UCFG2: 0x00, BOOTVEC: 0x1f, BOOTSTAT: 0x01 },
  watchdogLockMask: 0x10,
};

function port(number: number, traits?: Partial<Port>): Port {
  return { number, latch: `P${number}`, modes: [`P${number}M1`, `P${number}M2`], ...traits };
}

export const P89LPC9321 = defineChip(
  {
    name: 'p89lpc9321',
    title: 'P89LPC9321',
    aliases: [],
    follows: 'the user manual UM10310 rev. 01, and the P89LPC9331/9341/9351/9361 data sheet rev. 5.1',
    leftOut: ['programming through ICP', 'the tolerances of oscillators and analog parts'],
    clocksPerCycle: 2,
    cycles: STANDARD_CYCLES,
    maxClock: 18_000_000,
    sizes: { code: 0x2000, idata: 256, xdata: 512, eeprom: 512 },
    erasedCode: 0x00,
    secondDataPointer: { select: 'DPS' },
    coldResets: ['power-on', 'watchdog'],
    resetPinLevel: 0,
    brownout: 'levels',
    flash: P89LPC9321_FLASH,
  },
  () => ({
    registers: p89lpc9321Registers(),
    spellings: { IE: 'IEN0', IP: 'IP0', ESR: 'ES', PSR: 'PS', PSRH: 'PSH', PLEEN: 'PLLEN', PB0: 'PBO', SMOD: 'SMOD1' },
    interrupts: INTERRUPTS.map((source) => ({ ...source, priority: [...source.priority, `${source.priority[0]}H`] })),
    pins: describePins(`
    P2.0/ICB P2.1/OCD P0.0/CMP2/KBI0 P1.7/OCC P1.6/OCB P1.5/RST VSS
    P3.1/XTAL1 P3.0/XTAL2/CLKOUT P1.4/INT1 P1.3/INT0/SDA P1.2/T0/SCL P2.2/MOSI P2.3/MISO
    P2.4/SS P2.5/SPICLK P1.1/RXD P1.0/TXD P0.7/T1/KBI7 P0.6/CMP1/KBI6 VDD
    P0.5/CMPREF/KBI5 P0.4/CIN1A/KBI4 P0.3/CIN1B/KBI3 P0.2/CIN2A/KBI2 P0.1/CIN2B/KBI1 P2.6/OCA P2.7/ICA`),
    gpio: [port(0, { analogInputs: 'PT0AD' }), port(1, { inputOnly: 0x20, openDrain: 0x0c }), port(2), port(3)],
    peripherals: p89lpc9321Peripherals(),
  }),
);
