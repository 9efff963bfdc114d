/** From tables 3-1 to 3-11 of the AT89C51RD2/ED2 data sheet. */
import type { Register } from '../description/chip';
import { AUXR_MEANINGS, UART_ADDRESS_REGISTERS, interruptRegisters, pcaRegisters } from './at89c51r-shared';
import { BYTE, describeRegisters, type RegisterRow } from './describe';

export const KEYBOARD_LINES = [0, 1, 2, 3, 4, 5, 6, 7];

const slow = (what: string): string => `In X2 mode ${what} <keeps its speed|runs twice as fast>`;
const bitsOf = (stem: string, field: string): Record<string, string> =>
  Object.fromEntries([0, 1, 2].map((n) => [`${stem}${n}`, `${field}, bit ${n}`]));

function keyboardRow(address: number, name: string, purpose: string, meaning: string, readOnly = 0): RegisterRow {
  const entries = KEYBOARD_LINES.map((n) => [`${name}${n}`, `P1.${n} ${meaning}`] as const).reverse();
  const meanings = Object.fromEntries(entries);
  return [address, name, purpose, Object.keys(meanings).join(' '), { meanings, readOnly }];
}

export function at89c51Registers(auxrReset: number): Register[] {
  const meanings = {
    ...AUXR_MEANINGS,
    ...bitsOf('XRS', 'Size of the XRAM'),
    ...bitsOf('WTO', 'Watchdog time-out'),
    ...bitsOf('SPR', 'SPI master clock'),
    DPU: 'The weakest pull-ups are [off|on]',
    M0: 'RD and WR last <30|6> clocks',
    ENBOOT: 'The boot ROM is [mapped|not mapped] at F800h',
    GF3: 'General-purpose flag',
    X2: 'A machine cycle takes <6|12> periods of the crystal',
    ...Object.fromEntries([0, 1, 2].map((n) => [`T${n}X2`, slow(`timer ${n}`)])),
    SIX2: slow('the UART'),
    PCAX2: slow('the PCA'),
    WDX2: slow('the watchdog'),
    SPIX2: slow('the SPI'),
    KBD: "[Enables|Disables] the keyboard's interrupt",
    KBDL: 'Priority of the keyboard',
    KBDH: 'Priority of the keyboard, high bit',
    SPIL: 'Priority of the SPI',
    SPIH: 'Priority of the SPI, high bit',
    BRR: 'The baud rate generator is [running|stopped]',
    TBCK: 'The transmitter is clocked by <the baud rate generator|a timer>',
    RBCK: 'The receiver is clocked by <the baud rate generator|a timer>',
    SPD: 'The baud rate generator counts <six times|once> a cycle',
    SRC: 'Mode 0 is clocked by <the baud rate generator|the machine cycle>',
    SSDIS: 'The pin SS is [ignored|heeded]',
    SPIF: 'A transfer [has|has not] ended; reading SPSTA and then SPDAT clears it',
    WCOL: 'SPDAT [was|was not] written during a transfer',
    SSERR: 'SS [rose|did not rise] within a byte',
    MODF: 'SS [was|was not] low while the SPI was a master',
    EEE: 'MOVX reaches <the EEPROM|XRAM>',
    EEBUSY: 'The EEPROM is [being written|ready]',
  };
  const row = (address: number, name: string, purpose: string, bits: string, reset = 0, readOnly = 0): RegisterRow => {
    const own = Object.entries(meanings).filter(([bit]) => bits.split(' ').includes(bit));
    return [address, name, purpose, bits, { reset, readOnly, meanings: Object.fromEntries(own) }];
  };
  // The reset values are from this part's own documents.
  return describeRegisters({
    CPU: [
      row(0x8e, 'AUXR', 'Auxiliary functions', 'DPU - M0 XRS2 XRS1 XRS0 EXTRAM AO', auxrReset),
      row(0xa2, 'AUXR1', 'Data pointer select', '- - ENBOOT - GF3 - - DPS'),
    ],
    Clocks: [
      row(0x8f, 'CKCON0', 'X2 mode', '- WDX2 PCAX2 SIX2 T2X2 T1X2 T0X2 X2'),
      row(0xaf, 'CKCON1', 'X2 mode of the SPI', '- - - - - - - SPIX2'),
      [0x97, 'CKRL', 'Clock prescaler: below FFh it divides by 2 × (255 − CKRL)', BYTE, { reset: 0xff }],
    ],
    Interrupts: [
      ...interruptRegisters('IPH0'),
      row(0xb1, 'IEN1', 'Interrupt enable 1', '- - - - - ESPI - KBD'),
      row(0xb2, 'IPL1', 'Interrupt priority 1', '- - - - - SPIL - KBDL'),
      row(0xb3, 'IPH1', 'Interrupt priority 1, high bit', '- - - - - SPIH - KBDH'),
    ],
    UART: [
      ...UART_ADDRESS_REGISTERS,
      [0x9a, 'BRL', 'Baud rate reload'],
      row(0x9b, 'BDRCON', 'Baud rate control', '- - - BRR TBCK RBCK SPD SRC'),
    ],
    Power: [[0x87, 'PCON', 'Power control', 'SMOD SMOD0 - POF GF1 GF0 PD IDL']],
    PCA: pcaRegisters(),
    SPI: [
      row(0xc3, 'SPCON', 'SPI control', 'SPR2 SPEN SSDIS MSTR CPOL CPHA SPR1 SPR0', 0x14),
      row(0xc4, 'SPSTA', 'SPI status', 'SPIF WCOL SSERR MODF - - - -', 0, 0xff),
      [0xc5, 'SPDAT', 'SPI data'],
    ],
    Keypad: [
      keyboardRow(0x9c, 'KBLS', 'Keyboard levels', 'is detected when <high|low>'),
      keyboardRow(0x9d, 'KBE', 'Keyboard enable', 'is [watched|ignored]'),
      keyboardRow(0x9e, 'KBF', 'Keyboard flags, cleared by reading', '[has|has not] been at its level', 0xff),
    ],
    Watchdog: [
      [0xa6, 'WDTRST', 'Watchdog start and feed'],
      row(0xa7, 'WDTPRG', 'Watchdog time-out', '- - - - - WTO2 WTO1 WTO0'),
    ],
    EEPROM: [row(0xd2, 'EECON', 'EEPROM control', '- - - - - - EEE EEBUSY', 0, 0x01)],
  });
}
