/** Atmel's 20-pin 8051s: no port 0, no port 2, no external bus, and a comparator. */
import { I8051 } from './classic';
import { deriveChip, describeNames, describePins, describeRegisters } from './describe';

export const AT89C2051 = deriveChip(
  I8051,
  {
    name: 'at89c2051',
    title: 'AT89C2051',
    aliases: ['89c2051'],
    follows: "Atmel's AT89C2051 data sheet, rev. 0368E",
    leftOut: ['the RST pin', 'lock bits and programming', "the comparator's offset and delay"],
    maxClock: 24_000_000,
    sizes: { code: 0x800, xdata: 0 },
    xdataPage: undefined,
  },
  () => ({
    without: ['P0', 'P2'],
    // The reset values are from this part's own documents.
    registers: describeRegisters({
      Ports: [
        [
          0xb0,
          'P3',
          'Port 3',
          '. AOUT . . . . . .',
          { reset: 0xff, meanings: { AOUT: 'AIN0 is [above|not above] AIN1' } },
        ],
      ],
    }),
    spellings: { P3_6: 'AOUT' },
    pins: describePins(`
    RST P3.0/RXD P3.1/TXD XTAL2 XTAL1 P3.2/INT0 P3.3/INT1 P3.4/T0 P3.5/T1 VSS
    P3.7 P1.0/AIN0 P1.1/AIN1 P1.2 P1.3 P1.4 P1.5 P1.6 P1.7 VDD`),
    gpio: [
      { number: 1, latch: 'P1', openDrain: 0x03 },
      { number: 3, latch: 'P3' },
    ],
    peripherals: [
      {
        kind: 'port-comparator',
        title: 'Comparator',
        group: 'Ports',
        follows: 'AT89C2051 data sheet, "Pin description"',
        names: describeNames('AIN0 AIN1 AOUT'),
      },
    ],
  }),
);

export const AT89C4051 = deriveChip(AT89C2051, {
  name: 'at89c4051',
  title: 'AT89C4051',
  aliases: ['89c4051'],
  follows: `${AT89C2051.follows}; how it differs is recalled`,
  leftOut: [...AT89C2051.leftOut, 'brownout detection'],
  sizes: { code: 0x1000 },
});
