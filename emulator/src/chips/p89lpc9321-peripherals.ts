import { interruptPin, standardTimer } from './common';
import type { Peripheral } from './definition';
import { describeNames } from './describe';

const RUN_A_SOURCE =
  'Run timer 1 in mode 2 and set TR1, or set SBRGS and BRGEN in BRGCON to use the baud rate generator';
const RUN_GENERATOR = 'SBRGS chooses the baud rate generator: set BRGEN in BRGCON';

function documents(manual: string, dataSheet: string): string {
  return `UM10310 ${manual}; P89LPC9331/9341/9351/9361 data sheet, ${dataSheet}`;
}

function timer(n: 0 | 1): Peripheral {
  const standard = standardTimer(n, documents('pp. 40-43', '7.20'), 'M2=T#M2 ENT=ENT#');
  return { ...standard, modes: [...standard.modes, 'reserved', 'reserved', 'pwm', 'reserved'] };
}

export function amplifier(n: 0 | 1, follows: string): Peripheral {
  const names = 'PGACON=PGACON# PGACONB=PGACON#B TRIM2X4X=PGA#TRIM2X4X TRIM8X16X=PGA#TRIM8X16X PGATRIM=PGATRIM#';
  return {
    kind: 'lpc900-amplifier',
    title: `PGA${n}`,
    group: 'PGA',
    follows,
    names: describeNames(names.replaceAll('#', `${n}`)),
  };
}

function comparator(n: 1 | 2): Peripheral {
  const names = 'CMP=CMP# CE=CE# CP=CP# CN=CN# OE=OE# CO=CO# CMF=CMF# CINA=CIN#A CINB=CIN#B OUT=CMP# CMPREF EC VCPD';
  return {
    kind: 'lpc900-comparator',
    title: `Comparator ${n}`,
    group: 'Comparators',
    follows: documents('chapter 13', '7.26'),
    names: describeNames(names.replaceAll('#', `${n}`)),
    amplifier: 'PGA1',
  };
}

export const p89lpc9321Peripherals = (): Peripheral[] => [
  {
    kind: 'system',
    title: 'Power',
    follows: documents('pp. 22-25 and 33-39', '7.3 to 7.12 and 7.17 to 7.19'),
    names: describeNames(`
      DIVM TRIM CLKCON RCCLK CLKLP PMOD1 BODCFG BOI BOIF RSTSRC POF BOF R_EX R_SF R_WD R_BK SRST RST`),
  },
  {
    kind: 'lpc900-clock-pins',
    title: 'Clock output',
    group: 'Clocks',
    follows: documents('pp. 22-25', '7.5'),
    names: describeNames('XTALWD'),
  },
  {
    kind: 'lpc900-eeprom',
    title: 'EEPROM',
    follows: documents('pp. 110-111', '7.29.3'),
    names: describeNames('EWERR1 EWERR0 DEEPD'),
  },
  {
    kind: 'lpc900-rtc',
    title: 'RTC',
    follows: documents('pp. 44-46', '7.21'),
    names: describeNames('RTCDATL RTCDATH RTCPD'),
  },
  {
    kind: 'lpc900-watchdog',
    title: 'Watchdog',
    follows: documents('pp. 102-107', '7.28'),
    names: describeNames('XTALWD'),
  },
  { kind: 'lpc900-flash', title: 'Flash programming', group: 'Flash', follows: documents('pp. 113-130', '7.30') },
  ...([0, 1] as const).flatMap((n) => [interruptPin(n, documents('pp. 26-27', '7.15')), timer(n)]),
  {
    kind: 'uart',
    title: 'UART',
    follows: documents('chapter 10', '7.23'),
    names: describeNames('SM1 SM2 SMOD0 EBRR DBMOD INTLO DBISEL FE BR OE SADDR SADEN BRGR0 BRGR1 BRGEN SPD'),
    isLpc900: true,
    mode0ClocksPerBit: [['', 16]],
    mode2ClocksPerBit: [
      ['SMOD1', 16],
      ['', 32],
    ],
    transmitClock: [
      ['SBRGS', { generator: true, cure: RUN_GENERATOR }],
      ['SMOD1', { timer: 'Timer 1', overflowsPerBit: 16, cure: RUN_A_SOURCE }],
      ['', { timer: 'Timer 1', overflowsPerBit: 32, cure: RUN_A_SOURCE }],
    ],
  },
  {
    kind: 'spi',
    title: 'SPI',
    follows: documents('chapter 12', '7.25'),
    names: describeNames('SPPD'),
    clocksPerBit: [
      ['SPR1 SPR0', 128],
      ['SPR1', 64],
      ['SPR0', 16],
      ['', 4],
    ],
  },
  {
    kind: 'lpc900-i2c',
    title: 'I2C',
    follows: documents('chapter 11', '7.24'),
    names: describeNames('I2PD'),
    timer: 'Timer 1',
  },
  { kind: 'lpc900-ccu', title: 'CCU', follows: documents('chapter 9', '7.22'), names: describeNames('CCUPD') },
  amplifier(1, documents('chapter 13', '8.4')),
  comparator(1),
  comparator(2),
  { kind: 'lpc900-keypad', title: 'Keypad', follows: documents('chapter 14', '7.27') },
];
