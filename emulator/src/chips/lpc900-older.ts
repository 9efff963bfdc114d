/** The LPC900s before the P89LPC9321, with no extended SFRs and one brownout detector. */
import { deriveChip, describePins, describeRegisters } from './describe';
import {
  CCU,
  CONVERTER_PINS,
  EEPROM,
  OLDER_FLASH,
  changeInterrupt,
  converterRegisters,
  converters,
  flashOf,
  interruptWithEeprom,
  interruptWithoutEeprom,
} from './lpc900-parts';
import { P89LPC9321 } from './p89lpc9321';

const DATA_SHEET = 'P89LPC933/934/935/936 data sheet';

export const P89LPC932A1 = deriveChip(
  P89LPC9321,
  {
    name: 'p89lpc932a1',
    title: 'P89LPC932A1',
    aliases: ['p89lpc932'],
    follows: "its siblings' documents, compilers' headers and published firmware",
    flash: flashOf(8, 0x1f, OLDER_FLASH),
    coldResets: ['power-on'],
    brownout: 'single',
    wakeUpClocks: { crystal: 992, other: 224 },
  },
  () => ({
    names: { Power: 'BOPD' },
    without: ['PGA', 'RTCDATL', 'RTCDATH', 'BODCFG', 'CLKCON', 'XTALWD', 'BOIF', 'EWERR1', 'EWERR0'],
    // The reset values are from a sibling's documents.
    registers: describeRegisters({
      Power: [[0x87, 'PCON', 'Power control', 'SMOD1 SMOD0 BOPD BOI GF1 GF0 PMOD1 PMOD0']],
      EEPROM: [[0xf1, 'DEECON', 'EEPROM control', 'EEIF HVERR ECTL1 ECTL0 - - - EADR8', { reset: 0x0e }]],
    }),
    interrupts: changeInterrupt(P89LPC9321, 'brownout', { requests: [['BOF', 'BOI']] }),
  }),
);

export const P89LPC935 = deriveChip(
  P89LPC932A1,
  {
    name: 'p89lpc935',
    title: 'P89LPC935',
    follows: `the ${DATA_SHEET} rev. 06, and the user manual UM10310`,
    flash: flashOf(8, 0x1e, OLDER_FLASH),
    adcClockRange: [500_000, 3_300_000],
  },
  () => ({
    ...interruptWithEeprom(P89LPC932A1),
    without: ['INBND0'],
    registers: converterRegisters(),
    pinFunctions: CONVERTER_PINS,
    peripherals: [converters(`${DATA_SHEET}, section 9`, 'ADPD')],
  }),
);

export const P89LPC936 = deriveChip(P89LPC935, {
  name: 'p89lpc936',
  title: 'P89LPC936',
  sizes: { code: 0x4000 },
  flash: flashOf(16, 0x24, { ...OLDER_FLASH, sectorSize: 0x800 }),
});

/** Table 5 of the data sheet. Of converter 0 only the DAC is left. */
export const P89LPC934 = deriveChip(
  P89LPC935,
  { name: 'p89lpc934', title: 'P89LPC934', sizes: { xdata: 0, eeprom: 0 }, flash: flashOf(8, 0x1d, OLDER_FLASH) },
  () => ({
    ...interruptWithoutEeprom(P89LPC935),
    without: [
      ...CCU,
      ...EEPROM,
      ...'AD0BH AD0BL AD0DAT0 AD0DAT1 AD0DAT2 AD00 AD01 AD02 AD03 ADI00 ADI01 ADI02 ADI03'.split(' '),
      ...'ENBI0 ENADCI0 TMM0 EDGE0 ADCI0 ADCS01 ADCS00 BNDI0 BURST0 SCC0 SCAN0 BSA0'.split(' '),
    ],
    peripherals: [{ ...converters(`${DATA_SHEET}, section 9`, 'ADPD'), onlyDac0: true }],
  }),
);

export const P89LPC933 = deriveChip(P89LPC934, {
  name: 'p89lpc933',
  title: 'P89LPC933',
  sizes: { code: 0x1000 },
  flash: flashOf(4, 0xa0, OLDER_FLASH),
});

export const P89LPC931 = deriveChip(
  P89LPC932A1,
  { name: 'p89lpc931', title: 'P89LPC931', sizes: { xdata: 0, eeprom: 0 }, flash: flashOf(8, 0x09, OLDER_FLASH) },
  () => ({ without: [...CCU, ...EEPROM] }),
);

export const P89LPC930 = deriveChip(P89LPC931, {
  name: 'p89lpc930',
  title: 'P89LPC930',
  sizes: { code: 0x1000 },
  flash: flashOf(4, 0x19, OLDER_FLASH),
});

export const P89LPC922 = deriveChip(
  P89LPC932A1,
  { name: 'p89lpc922', title: 'P89LPC922', sizes: { xdata: 0, eeprom: 0 }, flash: flashOf(8, 0x0c, OLDER_FLASH) },
  () => ({
    without: [...CCU, ...EEPROM, 'P2', 'P2M1', 'P2M2', 'SPI', 'SPPD', 'ESPI', 'PSPI', 'PSPIH'],
    pins: describePins(`
    P0.0/CMP2/KBI0 P1.7 P1.6 P1.5/RST VSS P3.1/XTAL1 P3.0/XTAL2/CLKOUT P1.4/INT1 P1.3/INT0/SDA P1.2/T0/SCL
    P1.1/RXD P1.0/TXD P0.7/T1/KBI7 P0.6/CMP1/KBI6 VDD
    P0.5/CMPREF/KBI5 P0.4/CIN1A/KBI4 P0.3/CIN1B/KBI3 P0.2/CIN2A/KBI2 P0.1/CIN2B/KBI1`),
  }),
);

export const P89LPC921 = deriveChip(P89LPC922, {
  name: 'p89lpc921',
  title: 'P89LPC921',
  sizes: { code: 0x1000 },
  flash: flashOf(4, 0x0b, OLDER_FLASH),
});

export const P89LPC920 = deriveChip(P89LPC922, {
  name: 'p89lpc920',
  title: 'P89LPC920',
  sizes: { code: 0x800 },
  flash: flashOf(2, 0x1a, OLDER_FLASH),
});
