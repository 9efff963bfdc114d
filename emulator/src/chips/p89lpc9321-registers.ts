/** Addresses and bit positions are from compiler headers and the P89LPC9351 data sheet, which agree. */
import type { Register } from '../description/chip';
import { CPU_REGISTERS, TIMER_REGISTERS, UART_REGISTERS, portRegister } from './common';
import { BYTE, describeRegisters, type RegisterRow } from './describe';

const P1_MODES = '. . - . . . . .';
const TWO_BITS = '- - - - - - . .';
const READ_ONLY = { readOnly: 0xff };
const COLD = { cold: true };

/** The low and high byte of a 16-bit register, named by replacing `?` with L and H. */
function pair(low: number, name: string, purpose: string, traits?: RegisterRow[4]): RegisterRow[] {
  return [
    [low, name.replace('?', 'L'), `${purpose} low`, BYTE, traits],
    [low + 1, name.replace('?', 'H'), `${purpose} high`, BYTE, traits],
  ];
}

export const p89lpc9321Registers = (): Register[] =>
  // The reset values are from a sibling's documents.
  describeRegisters({
    CPU: [...CPU_REGISTERS, [0xa2, 'AUXR1', 'Auxiliary functions', 'CLKLP EBRR ENT1 ENT0 SRST - . DPS']],
    Ports: [
      portRegister(0),
      [0x84, 'P0M1', 'Port 0 mode 1', BYTE, { reset: 0xff }],
      [0x85, 'P0M2', 'Port 0 mode 2'],
      portRegister(1),
      [0x91, 'P1M1', 'Port 1 mode 1', P1_MODES, { reset: 0xd3 }],
      [0x92, 'P1M2', 'Port 1 mode 2', P1_MODES],
      portRegister(2),
      [0xa4, 'P2M1', 'Port 2 mode 1', BYTE, { reset: 0xff }],
      [0xa5, 'P2M2', 'Port 2 mode 2'],
      portRegister(3, TWO_BITS, 0x03),
      [0xb1, 'P3M1', 'Port 3 mode 1', TWO_BITS, { reset: 0x03 }],
      [0xb2, 'P3M2', 'Port 3 mode 2', TWO_BITS],
      [0xf6, 'PT0AD', 'Port 0 digital input disable', '- - . . . . . -'],
    ],
    Interrupts: [
      [0xa8, 'IEN0', 'Interrupt enable 0', 'EA EWDRT EBO ES ET1 EX1 ET0 EX0'],
      [0xe8, 'IEN1', 'Interrupt enable 1', 'EIEE EST - ECCU ESPI EC EKBI EI2C'],
      [0xb8, 'IP0', 'Priority 0, low bit', '- PWDRT PBO PS PT1 PX1 PT0 PX0'],
      [0xb7, 'IP0H', 'Priority 0, high bit', '- PWDRTH PBOH PSH PT1H PX1H PT0H PX0H'],
      [0xf8, 'IP1', 'Priority 1, low bit', 'PIEE PST - PCCU PSPI PC PKBI PI2C'],
      [0xf7, 'IP1H', 'Priority 1, high bit', 'PIEEH PSTH - PCCUH PSPIH PCH PKBIH PI2CH'],
    ],
    Timers: [...TIMER_REGISTERS, [0x8f, 'TAMOD', 'Timer 0/1 auxiliary mode', '- - - T1M2 - - - T0M2']],
    UART: [
      ...UART_REGISTERS,
      [0xba, 'SSTAT', 'UART extended status', 'DBMOD INTLO CIDIS DBISEL FE BR OE STINT'],
      [0xbd, 'BRGCON', 'Baud generator control', '- - - - - - SBRGS BRGEN'],
      [0xbe, 'BRGR0', 'Baud generator rate low'],
      [0xbf, 'BRGR1', 'Baud generator rate high'],
      [0xa9, 'SADDR', 'UART address' /* reset value from UM10310 */],
      [0xb9, 'SADEN', 'UART address mask' /* reset value from UM10310 */],
    ],
    EEPROM: [
      [0xf1, 'DEECON', 'EEPROM control', 'EEIF HVERR ECTL1 ECTL0 - EWERR1 EWERR0 EADR8', { reset: 0x80 }],
      [0xf2, 'DEEDAT', 'EEPROM data'],
      [0xf3, 'DEEADR', 'EEPROM address'],
    ],
    Clocks: [
      [0x95, 'DIVM', 'CPU clock divider'],
      [
        0x96,
        'TRIM',
        'RC oscillator trim',
        'RCCLK ENCLK . . . . . .',
        { reset: 0x20, cold: true } /* reset value recalled */,
      ],
      [0xffde, 'CLKCON', 'Clock control', 'CLKOK - - XTALWD CLKDBL FOSC2 FOSC1 FOSC0', { reset: 0x83, readOnly: 0x80 }],
    ],
    Power: [
      [0x87, 'PCON', 'Power control', 'SMOD1 SMOD0 - BOI GF1 GF0 PMOD1 PMOD0' /* reset value from UM10310 */],
      [0xb5, 'PCONA', 'Peripheral power control', 'RTCPD DEEPD VCPD - I2PD SPPD SPD CCUPD'],
      [0xdf, 'RSTSRC', 'Reset source', '- BOIF BOF POF R_BK R_WD R_SF R_EX', { reset: 0x30, cold: true }],
      [0xffc8, 'BODCFG', 'Brownout interrupt level', '- - - - - - BOICFG1 BOICFG0', { reset: 0x02, cold: true }],
    ],
    RTC: [
      [0xd1, 'RTCCON', 'RTC control', 'RTCF RTCS1 RTCS0 - - - ERTC RTCEN', { reset: 0x60, cold: true }],
      [0xd2, 'RTCH', 'RTC reload high', BYTE, COLD],
      [0xd3, 'RTCL', 'RTC reload low', BYTE, COLD],
      ...pair(0xffbe, 'RTCDAT?', 'RTC count', READ_ONLY),
    ],
    Watchdog: [
      [0xa7, 'WDCON', 'Watchdog control', 'PRE2 PRE1 PRE0 - - WDRUN WDTOF WDCLK', { reset: 0xe5 }],
      [0xc1, 'WDL', 'Watchdog load', BYTE, { reset: 0xff }],
      [0xc2, 'WFEED1', 'Watchdog feed 1' /* reset value recalled */],
      [0xc3, 'WFEED2', 'Watchdog feed 2' /* reset value recalled */],
    ],
    CCU: [
      [0xc8, 'TCR20', 'CCU control 0', 'PLLEN HLTRN HLTEN ALTCD ALTAB TDIR2 TMOD21 TMOD20'],
      [0xf9, 'TCR21', 'CCU control 1', 'TCOU2 - - - PLLDV3 PLLDV2 PLLDV1 PLLDV0'],
      [0xc9, 'TICR2', 'CCU interrupt enables', 'TOIE2 TOCIE2D TOCIE2C TOCIE2B TOCIE2A - TICIE2B TICIE2A'],
      [
        0xe9,
        'TIFR2',
        'CCU interrupt flags',
        'TOIF2 TOCF2D TOCF2C TOCF2B TOCF2A - TICF2B TICF2A' /* reset value from UM10310 */,
      ],
      [0xde, 'TISE2', 'CCU interrupt encode', '- - - - - ENCINT2 ENCINT1 ENCINT0', READ_ONLY],
      [0xca, 'TPCR2L', 'CCU prescaler low'],
      [0xcb, 'TPCR2H', 'CCU prescaler high', TWO_BITS],
      ...pair(0xcc, 'T?2', 'CCU timer'),
      ...pair(0xce, 'TOR2?', 'CCU reload'),
      [0xea, 'CCCRA', 'Capture/compare A control', 'ICECA2 ICECA1 ICECA0 ICESA ICNFA FCOA OCMA1 OCMA0'],
      [0xeb, 'CCCRB', 'Capture/compare B control', 'ICECB2 ICECB1 ICECB0 ICESB ICNFB FCOB OCMB1 OCMB0'],
      [0xec, 'CCCRC', 'Compare C control', '- - - - - FCOC OCMC1 OCMC0'],
      [0xed, 'CCCRD', 'Compare D control', '- - - - - FCOD OCMD1 OCMD0'],
      ...pair(0xee, 'OCRA?', 'Output compare A'),
      ...pair(0xfa, 'OCRB?', 'Output compare B'),
      ...pair(0xfc, 'OCRC?', 'Output compare C'),
      ...pair(0xfe, 'OCRD?', 'Output compare D'),
      ...pair(0xaa, 'ICRA?', 'Input capture A', READ_ONLY),
      ...pair(0xae, 'ICRB?', 'Input capture B', READ_ONLY),
    ],
    I2C: [
      [0xd8, 'I2CON', 'I2C control', '- I2EN STA STO SI AA - CRSEL'],
      [0xd9, 'I2STAT', 'I2C status', BYTE, { reset: 0xf8, readOnly: 0xff }],
      [0xda, 'I2DAT', 'I2C data' /* reset value recalled */],
      [0xdb, 'I2ADR', 'I2C own address', '. . . . . . . GC'],
      [0xdc, 'I2SCLL', 'SCL low time'],
      [0xdd, 'I2SCLH', 'SCL high time'],
    ],
    SPI: [
      [0xe2, 'SPCTL', 'SPI control', 'SSIG SPEN DORD MSTR CPOL CPHA SPR1 SPR0', { reset: 0x04 }],
      [0xe1, 'SPSTAT', 'SPI status', 'SPIF WCOL - - - - - -'],
      [0xe3, 'SPDAT', 'SPI data'],
    ],
    Comparators: [
      [0xac, 'CMP1', 'Comparator 1', '- - CE1 CP1 CN1 OE1 CO1 CMF1', { readOnly: 0x02 }],
      [0xad, 'CMP2', 'Comparator 2', '- - CE2 CP2 CN2 OE2 CO2 CMF2', { readOnly: 0x02 }],
    ],
    PGA: [
      [0xffe1, 'PGACON1', 'PGA1 control', 'ENPGA1 PGASEL11 PGASEL10 PGATRIM1 - - PGAG11 PGAG10'],
      [0xffe4, 'PGACON1B', 'PGA1 control B', '- - - - - - - PGAENOFF1'],
      [
        0xffe2,
        'PGA1TRIM2X4X',
        'PGA1 offset trim, gains 4 and 2',
        BYTE,
        { reset: 0x88, cold: true } /* reset value recalled */,
      ],
      [
        0xffe3,
        'PGA1TRIM8X16X',
        'PGA1 offset trim, gains 16 and 8',
        BYTE,
        { reset: 0x88, cold: true } /* reset value recalled */,
      ],
    ],
    Keypad: [
      [0x94, 'KBCON', 'Keypad control', '- - - - - - PATN_SEL KBIF'],
      [0x86, 'KBMASK', 'Keypad mask'],
      [0x93, 'KBPATN', 'Keypad pattern', BYTE, { reset: 0xff }],
    ],
    Flash: [
      [0xe4, 'FMCON', 'Flash status and command', 'BUSY - - - HVA HVE SV OI', { reset: 0x70, readOnly: 0xff }],
      [0xe5, 'FMDATA', 'Flash data'],
      ...pair(0xe6, 'FMADR?', 'Flash address'),
    ],
  });
