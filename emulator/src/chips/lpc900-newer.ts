/** The P89LPC9321's own generation, with extended SFRs and separate brownout levels. */
import { BYTE, deriveChip, describeRegisters } from './describe';
import {
  CCU,
  CONVERTER_PINS,
  EEPROM,
  converterRegisters,
  converters,
  flashOf,
  interruptWithEeprom,
  interruptWithoutEeprom,
} from './lpc900-parts';
import { P89LPC9321 } from './p89lpc9321';
import { amplifier } from './p89lpc9321-peripherals';

const DATA_SHEET = 'P89LPC9331/9341/9351/9361 data sheet';
/** The reset value is recalled. */
const FACTORY_TRIM = { reset: 0x88, cold: true } as const;

export const P89LPC9351 = deriveChip(
  P89LPC9321,
  {
    name: 'p89lpc9351',
    title: 'P89LPC9351',
    follows: `the ${DATA_SHEET} rev. 5.1, and the user manual UM10310`,
    flash: flashOf(8, 0x2e),
    adcClockRange: [320_000, 8_000_000],
  },
  () => ({
    ...interruptWithEeprom(P89LPC9321),
    pinFunctions: CONVERTER_PINS,
    peripherals: [
      amplifier(0, `${DATA_SHEET}, 8.4`),
      converters(`${DATA_SHEET}, section 8`, 'ADPD INBND0 TSEL1 TSEL0'),
    ],
    registers: [
      ...converterRegisters(),
      // The reset values are from a sibling's documents.
      ...describeRegisters({
        PGA: [
          [0xffca, 'PGACON0', 'PGA0 control', 'ENPGA0 PGASEL01 PGASEL00 PGATRIM0 TSEL1 TSEL0 PGAG01 PGAG00'],
          [0xffce, 'PGACON0B', 'PGA0 control B', '- - - - - - - PGAENOFF0'],
          [0xffcc, 'PGA0TRIM2X4X', 'PGA0 offset trim, gains 4 and 2', BYTE, FACTORY_TRIM],
          [0xffcd, 'PGA0TRIM8X16X', 'PGA0 offset trim, gains 16 and 8', BYTE, FACTORY_TRIM],
        ],
      }),
    ],
  }),
);

export const P89LPC9361 = deriveChip(P89LPC9351, {
  name: 'p89lpc9361',
  title: 'P89LPC9361',
  leftOut: [...P89LPC9351.leftOut, 'the security bytes of sectors 8 to 15'],
  sizes: { code: 0x4000 },
  flash: flashOf(16, 0x39),
});

/** Tables 4 and 5 of the data sheet. */
export const P89LPC9341 = deriveChip(
  P89LPC9351,
  { name: 'p89lpc9341', title: 'P89LPC9341', sizes: { xdata: 0, eeprom: 0 }, flash: flashOf(8, 0x38) },
  () => {
    const { registers, interrupts } = interruptWithoutEeprom(P89LPC9351);
    // The reset values are from this part's own documents.
    const sensor = describeRegisters({
      ADC: [[0xffca, 'TPSCON', 'Temperature sensor control', '- - - - TSEL1 TSEL0 - -']],
    });
    return { without: [...CCU, ...EEPROM, 'PGA'], registers: [...registers, ...sensor], interrupts };
  },
);

export const P89LPC9331 = deriveChip(P89LPC9341, {
  name: 'p89lpc9331',
  title: 'P89LPC9331',
  sizes: { code: 0x1000 },
  flash: flashOf(4, 0x37),
});

export const P89LPC931A1 = deriveChip(
  P89LPC9321,
  {
    name: 'p89lpc931a1',
    title: 'P89LPC931A1',
    follows: "the P89LPC9321's documents; how it differs is recalled",
    sizes: { xdata: 0, eeprom: 0 },
    flash: flashOf(8, 0x3b),
  },
  () => ({ without: [...CCU, ...EEPROM, 'PGA'] }),
);

export const P89LPC9301 = deriveChip(P89LPC931A1, {
  name: 'p89lpc9301',
  title: 'P89LPC9301',
  sizes: { code: 0x1000 },
  flash: flashOf(4, 0x3a),
});
