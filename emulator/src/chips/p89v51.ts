/** NXP's P89V51RB2, RC2 and RD2, which differ only in their flash. */
import type { Register } from '../description/chip';
import {
  AUXR_MEANINGS,
  PCA_MODULES,
  PCA_PINS,
  UART_ADDRESS_REGISTERS,
  interruptRegisters,
  interruptsWithPca,
  pcaRegisters,
} from './at89c51r-shared';
import { I8052 } from './classic';
import type { DefinedChip } from './definition';
import { deriveChip, describeNames, describeRegisters, type Differences } from './describe';

const sheet = (section: string): string => `P89V51RD2 data sheet (rev. 01), section ${section}`;

function registers(): Register[] {
  const flash = {
    SWR: 'Setting it resets the chip',
    BSEL: 'The lowest 8 KB of code are <the program|the boot block>',
    SB: 'The flash is [locked|not locked]',
    EDC: 'A machine cycle takes <6|12> periods of the crystal',
  };
  const spi = {
    SPIE: 'SPIF [requests|does not request] the interrupt of the UART',
    SPR1: 'SPI master clock, bit 1',
    SPR0: 'SPI master clock, bit 0',
    SPIF: 'A transfer [has|has not] ended; writing 0 clears it',
    WCOL: 'SPDAT [was|was not] written during a transfer',
  };
  const watchdog = {
    WDOUT: 'A watchdog reset [drives|does not drive] the pin RST',
    WDRE: 'An overflow [resets|does not reset] the chip',
    WDTS: 'The watchdog [has|has not] overflowed; writing 1 clears it',
    WDT: 'Writing 1 feeds the watchdog',
    SWDT: 'The watchdog is [running|stopped]',
  };
  // The reset values are from this part's own documents.
  return describeRegisters({
    CPU: [
      [0x8e, 'AUXR', 'Auxiliary functions', '- - - - - - EXTRAM AO', { meanings: AUXR_MEANINGS }],
      [0xa2, 'AUXR1', 'Data pointer select', '- - - - GF2 - - DPS', { meanings: { GF2: 'General-purpose flag' } }],
    ],
    Flash: [
      [
        0xb1,
        'FCF',
        'Flash configuration',
        '- - - - - - SWR BSEL',
        { meanings: flash, reset: 0x01 } /* reset value recalled */,
      ],
      [0xb6, 'FST', 'Flash status', '- SB - - EDC - - -', { meanings: flash, readOnly: 0xff }],
    ],
    Interrupts: [
      ...interruptRegisters('IP0H'),
      [0xe8, 'IEN1', 'Interrupt enable 1', '- - - - EBO - - -'],
      [0xf8, 'IP1', 'Interrupt priority 1', '- - - - PBO - - -'],
      [0xf7, 'IP1H', 'Interrupt priority 1, high bit', '- - - - PBOH - - -'],
    ],
    UART: UART_ADDRESS_REGISTERS,
    Power: [[0x87, 'PCON', 'Power control', 'SMOD SMOD0 BOF POF GF1 GF0 PD IDL']],
    PCA: pcaRegisters(),
    SPI: [
      [0xd5, 'SPCTL', 'SPI control', 'SPIE SPEN DORD MSTR CPOL CPHA SPR1 SPR0', { meanings: spi }],
      [0xaa, 'SPCFG', 'SPI status', 'SPIF WCOL - - - - - -', { meanings: spi }],
      [0x86, 'SPDAT', 'SPI data'],
    ],
    Watchdog: [
      [0xc0, 'WDTC', 'Watchdog control', '- - - WDOUT WDRE WDTS WDT SWDT', { meanings: watchdog }],
      [0x85, 'WDTD', 'Watchdog reload'],
    ],
  });
}

function differences(): Differences {
  return {
    registers: registers(),
    spellings: describeNames('IEN0=IE IP0=IP SMOD1=SMOD SPCR=SPCTL SPSR=SPCFG SPDR=SPDAT SPE=SPEN'),
    interrupts: interruptsWithPca().map((source) =>
      source.id === 'uart' ? { ...source, requests: [...source.requests, ['SPIF', 'SPIE']] } : source,
    ),
    pinFunctions: { ...PCA_PINS, 'P1.4': 'CEX1/SS', 'P1.5': 'CEX2/MOSI', 'P1.6': 'CEX3/MISO', 'P1.7': 'CEX4/SPICLK' },
    names: { UART: 'SMOD0 SADDR SADEN' },
    peripherals: [
      {
        kind: 'system',
        title: 'Power',
        follows: sheet('7.10 to 7.12'),
        names: describeNames('POF SRST=SWR'),
        clockFactor: [
          ['CLOCK6', 2],
          ['', 1],
        ],
      },
      { kind: 'on-chip-xram', title: 'XRAM', group: 'CPU', follows: sheet('7.1.3'), size: [['', 768]] },
      {
        kind: 'spi',
        title: 'SPI',
        follows: sheet('7.6'),
        names: describeNames('SPSTAT=SPCFG ESPI=SPIE'),
        lacks: ['SSIG'],
        flagsCleared: 'by writing 0',
        clocksPerBit: [
          ['SPR1 SPR0', 128],
          ['SPR1', 64],
          ['SPR0', 16],
          ['', 4],
        ],
      },
      {
        kind: 'p89v51-watchdog',
        title: 'Watchdog',
        follows: sheet('7.7'),
        clocksPerCount: [
          ['CLOCK6', 2 * 344_064],
          ['', 344_064],
        ],
      },
      {
        kind: 'pca',
        title: 'PCA',
        follows: `${sheet('7.8')}, whose rates are taken for those of the 6-clock mode`,
        names: describeNames('WDTE'),
        modules: PCA_MODULES,
        clock: [
          ['CPS1 CPS0', 'ECI'],
          ['CPS1', { timer: 'Timer 0' }],
          ['CPS0', 4],
          ['', 12],
        ],
      },
    ],
  };
}

export const P89V51_CHIPS: readonly DefinedChip[] = ['rb2', 'rc2', 'rd2'].map((ending) =>
  deriveChip(
    I8052,
    {
      name: `p89v51${ending}`,
      title: `P89V51${ending.toUpperCase()}`,
      aliases: [`89v51${ending}`, `p89lv51${ending}`],
      follows: "Philips's P89V51RD2 data sheet (rev. 01)",
      leftOut: [
        'the boot block, flash programming and the bits of FST',
        'the RST pin',
        'brownout',
        ...(ending === 'rd2' ? [] : ['the limit of its own flash']),
      ],
      xdataPageWhen: 'EXTRAM',
      secondDataPointer: { select: 'DPS' },
      programmingOptions: { CLOCK6: 'six clocks a machine cycle' },
    },
    differences,
  ),
);
