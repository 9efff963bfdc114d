/** The registers of the fullest STC15, the STC15W4K32S4. Addresses and most bits are from STC's headers. */
import type { Register } from '../description/chip';
import { CPU_REGISTERS, TIMER_REGISTERS, UART_REGISTERS } from './common';
import { BYTE, describeRegisters, type RegisterRow } from './describe';
import { stc15Meanings } from './stc15-meanings';

/** The latch, PnM1 (which PnM0 follows), and the pins that are input-only after a reset where there is a PWM unit. */
const PORTS = [
  [0x80, 0x93, 0xc0],
  [0x90, 0x91, 0xc0],
  [0xa0, 0x95, 0x8e],
  [0xb0, 0xb1, 0x80],
  [0xc0, 0xb3, 0x34],
  [0xc8, 0xc9, 0],
  [0xe8, 0xcb, 0],
  [0xf8, 0xe1, 0],
];

/** STC's examples set all eight ports up on any part, so each has all their registers. */
function portRows(hasPwm: boolean): RegisterRow[] {
  return PORTS.flatMap(([latch, mode, pwmPins], n): RegisterRow[] => [
    [latch, `P${n}`, `Port ${n}`, BYTE, { reset: 0xff }],
    [mode, `P${n}M1`, `Port ${n} mode: 1 is input-only or open drain`, BYTE, { reset: hasPwm ? pwmPins : 0 }],
    [mode + 1, `P${n}M0`, `Port ${n} mode: 1 is push-pull or open drain`],
  ]);
}

function timerRows(n: number, high: number): RegisterRow[] {
  return [
    [high, `T${n}H`, `Timer ${n} high`],
    [high + 1, `T${n}L`, `Timer ${n} low`],
  ];
}

function uartRows(n: number, control: number): RegisterRow[] {
  const bits = `S#SM0 ${n === 2 ? '.' : 'S#ST#'} S#SM2 S#REN S#TB8 S#RB8 S#TI S#RI`;
  return [
    [control, `S${n}CON`, `UART ${n} control`, bits.replaceAll('#', `${n}`)],
    [control + 1, `S${n}BUF`, `UART ${n} data`],
  ];
}

function pcaModuleRows(n: number): RegisterRow[] {
  const numbered = (bits: string): string => bits.replaceAll('#', `${n}`);
  return [
    [0xda + n, `CCAPM${n}`, `PCA module ${n} mode`, numbered('- ECOM# CAPP# CAPN# MAT# TOG# PWM# ECCF#')],
    [0xea + n, `CCAP${n}L`, `PCA module ${n} compare or capture low`],
    [0xfa + n, `CCAP${n}H`, `PCA module ${n} compare or capture high`],
    [0xf2 + n, `PCA_PWM${n}`, `PCA module ${n} PWM width and top bits`, numbered('EBS#_1 EBS#_0 . . . . EPC#H EPC#L')],
  ];
}

/** Only a register with bits of the STC15's own gets meanings, so that the others keep their fields. */
function withMeanings(register: Register, meanings: Record<string, string>): Register {
  const own = register.bits.flatMap((bit) => (bit && bit in meanings ? [[bit, meanings[bit]] as const] : []));
  return own.length > 0 ? { ...register, meanings: Object.fromEntries(own) } : register;
}

export function stc15Registers(hasPwm: boolean): Register[] {
  const meanings = stc15Meanings();
  // The reset values are recalled.
  return describeRegisters({
    CPU: [
      ...CPU_REGISTERS,
      [0x8e, 'AUXR', 'Timer clocks and XRAM', 'T0X12 T1X12 UART_M0X6 T2R T2_C_T T2X12 EXTRAM S1ST2', { reset: 0x01 }],
      [0xa1, 'BUS_SPEED', 'External bus timing', BYTE, { reset: 0x02 }],
      [0xa2, 'P_SW1', 'Pin switch 1, and data pointer select', 'S1_S1 S1_S0 CCP_S1 CCP_S0 SPI_S1 SPI_S0 - DPS'],
      [0xba, 'P_SW2', 'Pin switch 2', 'EAXSFR . . . - S4_S S3_S S2_S'],
    ],
    Ports: portRows(hasPwm),
    Interrupts: [
      [0xa8, 'IE', 'Interrupt enable', 'EA ELVD EADC ES ET1 EX1 ET0 EX0'],
      [0xaf, 'IE2', 'Interrupt enable 2', '- ET4 ET3 ES4 ES3 ET2 ESPI ES2'],
      [0xb8, 'IP', 'Interrupt priority', 'PPCA PLVD PADC PS PT1 PX1 PT0 PX0'],
      [0xb5, 'IP2', 'Interrupt priority 2', '- - - PX4 PPWMFD PPWM PSPI PS2'],
      [0x8f, 'INT_CLKO', 'INT2 to INT4, and clock outputs', '- EX4 EX3 EX2 MCKO_S2 T2CLKO T1CLKO T0CLKO'],
    ],
    Timers: [...TIMER_REGISTERS, ...timerRows(2, 0xd6)],
    'Timers 3 and 4': [
      [0xd1, 'T4T3M', 'Timer 3/4 control', 'T4R T4_C_T T4X12 T4CLKO T3R T3_C_T T3X12 T3CLKO'],
      ...timerRows(3, 0xd4),
      ...timerRows(4, 0xd2),
    ],
    UART: [...UART_REGISTERS, [0xa9, 'SADDR', 'UART address'], [0xb9, 'SADEN', 'UART address mask']],
    'UART 2': uartRows(2, 0x9a),
    'UART 3': uartRows(3, 0xac),
    'UART 4': uartRows(4, 0x84),
    SPI: [
      [0xce, 'SPCTL', 'SPI control', 'SSIG SPEN DORD MSTR CPOL CPHA SPR1 SPR0', { reset: 0x04 }],
      [0xcd, 'SPSTAT', 'SPI status', 'SPIF WCOL - - - - - -'],
      [0xcf, 'SPDAT', 'SPI data'],
    ],
    ADC: [
      [0xbc, 'ADC_CONTR', 'ADC control', 'ADC_POWER SPEED1 SPEED0 ADC_FLAG ADC_START CHS2 CHS1 CHS0'],
      [0xbd, 'ADC_RES', 'ADC result high'],
      [0xbe, 'ADC_RESL', 'ADC result low'],
      [0x9d, 'P1ASF', 'The pins of port 1 that are analog inputs'],
    ],
    PCA: [
      [0xd8, 'CCON', 'PCA control', 'CF CR - - - CCF2 CCF1 CCF0'],
      [0xd9, 'CMOD', 'PCA mode', 'CIDL - - - CPS2 CPS1 CPS0 ECF'],
      [0xe9, 'CL', 'PCA counter low'],
      [0xf9, 'CH', 'PCA counter high'],
      ...[0, 1, 2].flatMap(pcaModuleRows),
    ],
    Comparator: [
      [0xe6, 'CMPCR1', 'Comparator control 1', 'CMPEN CMPIF PIE NIE PIS NIS CMPOE CMPRES', { readOnly: 0x01 }],
      [0xe7, 'CMPCR2', 'Comparator control 2, with its delay in clocks', 'INVCMPO DISFLT . . . . . .', { reset: 0x09 }],
    ],
    PWM: [
      [0xf1, 'PWMCFG', 'PWM starting levels'],
      [0xf5, 'PWMCR', 'PWM control', 'ENPWM . . . . . . .'],
      [0xf6, 'PWMIF', 'PWM flags'],
      [0xf7, 'PWMFDCR', 'PWM fault detection'],
    ],
    Clocks: [[0x97, 'CLK_DIV', 'Clock divider', 'MCKO_S1 MCKO_S0 ADRJ TX_RX MCLKO_2 CLKS2 CLKS1 CLKS0']],
    Power: [
      [0x87, 'PCON', 'Power control', 'SMOD SMOD0 LVDF POF GF1 GF0 PD IDL'],
      [0xaa, 'WKTCL', 'Wake-up timer low', BYTE, { reset: 0xff }],
      [0xab, 'WKTCH', 'Wake-up timer high', 'WKTEN . . . . . . .', { reset: 0x7f }],
    ],
    Watchdog: [[0xc1, 'WDT_CONTR', 'Watchdog control', 'WDT_FLAG - EN_WDT CLR_WDT IDLE_WDT WDT_PS2 WDT_PS1 WDT_PS0']],
    EEPROM: [
      [0xc2, 'IAP_DATA', 'EEPROM data', BYTE, { reset: 0xff }],
      [0xc3, 'IAP_ADDRH', 'EEPROM address high'],
      [0xc4, 'IAP_ADDRL', 'EEPROM address low'],
      [0xc5, 'IAP_CMD', 'EEPROM command: 1 reads, 2 programs, 3 erases a sector', '- - - - - - . .'],
      [0xc6, 'IAP_TRIG', 'EEPROM trigger: 5Ah, then A5h'],
      [0xc7, 'IAP_CONTR', 'EEPROM and reset control', 'IAPEN SWBS SWRST CMD_FAIL - WT2 WT1 WT0'],
    ],
  }).map((register) => withMeanings(register, meanings));
}
