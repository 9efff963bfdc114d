/** What the bits of the chips' registers mean, for the SFR view, hovers and the panel. */
import type { Register } from '../description/chip';

/** Neighbouring bits of a register that form one number. */
export interface BitField {
  readonly name: string;
  /** Its lowest bit. */
  readonly bit: number;
  readonly width: number;
  readonly meaning: string;
  /** What its values stand for. A value that is missing from a list that is not empty is reserved. */
  readonly values: Readonly<Record<number, string>>;
}

type Table<Entry> = Readonly<Record<string, Entry>>;

/** Repeats a table for each of several units, whose name replaces `#`. */
function each<Entry>(units: string, table: Table<Entry>): Table<Entry> {
  const text = JSON.stringify(table);
  const copies = [...units].map((unit) => JSON.parse(text.replaceAll('#', unit)) as Table<Entry>);
  return Object.fromEntries(copies.flatMap((copy) => Object.entries(copy)));
}

/** By the stem that follows E in an enable bit's name and P in a priority bit's. */
const INTERRUPT_STEMS: Table<string> = {
  ...each('01', { 'X#': 'external interrupt #' }),
  ...each('012', { 'T#': 'the timer # interrupt' }),
  S: 'the UART interrupt',
  ST: 'the UART transmit interrupt',
  BO: 'the brownout interrupt',
  WDRT: 'the watchdog and RTC interrupt',
  I2C: 'the I2C interrupt',
  KBI: 'the keypad interrupt',
  C: 'the comparator interrupt',
  SPI: 'the SPI interrupt',
  CCU: 'the CCU interrupt',
  AD: 'the ADC interrupt',
  IEE: "the EEPROM interrupt (and the ADC's, if there is one)",
};

/**
 * In `[one|zero]` and `<one|zero>` stand the words for each value. For the bit as such, the first form gives only what
 * 1 means, and the second both. A text with neither holds whatever the value is.
 */
const BITS: Table<string> = {
  ...Object.fromEntries(
    Object.entries(INTERRUPT_STEMS).flatMap(([stem, interrupt]) => [
      [`E${stem}`, `[Enables|Disables] ${interrupt}`],
      [`P${stem}`, `Priority of ${interrupt}`],
      [`P${stem}H`, `Priority of ${interrupt}, high bit`],
    ]),
  ),
  EA: '[Enables|Disables] interrupts as a whole',

  CY: '[Carry|No carry]',
  AC: '[Carry|No carry] out of the low four bits',
  ...each('01', { 'F#': 'Free flag #', 'GF#': 'Free flag #' }),
  OV: '[Signed|No signed] overflow',
  P: 'Parity: 1 while ACC has an odd number of ones',
  CLKLP: '[Low-power clock, for up to 8 MHz|Full-power clock]',
  EBRR: 'A UART break [resets|does not reset] the chip into its loader',
  SRST: 'Writing 1 resets the chip',
  DPS: 'Selects the [second|first] data pointer',
  WDIDLE: 'The watchdog [pauses|runs on] in Idle',
  DISRTO: 'A watchdog reset [does not drive|drives] the RST pin',
  DISALE: 'ALE pulses [only for MOVX and MOVC|all the time]',

  ...each('01', {
    'TF#': 'Timer # [has|has not] overflowed',
    'TR#': 'Timer # [runs|is stopped]',
    'IE#': 'External interrupt # [is|is not] requested',
    'IT#': 'INT# reacts to <a falling edge|a low level>',
    'T#GATE': 'Timer # runs [only while INT# is high|whatever the level of INT#]',
    'T#C_T': 'Timer # counts <edges of pin T#|machine cycles>',
    'T#M2': '[Adds 4 to the mode of timer #; mode 6 is 8-bit PWM|Timer # has the mode that TMOD gives]',
    'ENT#': 'Timer # [drives|does not drive] pin T#',
  }),
  TF2: 'Timer 2 [has|has not] overflowed',
  EXF2: '[An|No] edge on T2EX has caused a capture or reload',
  RCLK: "Timer [2|1] clocks the UART's receiver",
  TCLK: "Timer [2|1] clocks the UART's transmitter",
  EXEN2: 'A falling edge on T2EX [captures or reloads|is ignored]',
  TR2: 'Timer 2 [runs|is stopped]',
  C_T2: 'Timer 2 counts <edges of pin T2|machine cycles>',
  CP_RL2: 'Timer 2 <captures|reloads>',
  T2OE: 'Timer 2 puts [a|no] clock on pin T2',
  DCEN: '[T2EX chooses whether timer 2 counts up or down|Timer 2 counts up]',

  SM0: 'UART mode, high bit; the framing error flag while SMOD0 is 1',
  SM1: 'UART mode, low bit',
  SM2: 'Receives [only frames whose ninth bit is 1|every frame]',
  REN: '[Enables|Disables] the receiver',
  TB8: 'The ninth bit to send',
  RB8: 'The ninth bit received; in mode 1 the stop bit',
  TI: '[A|No] byte has been sent',
  RI: '[A|No] byte has been received',
  SMOD: '[Doubles|Does not double] the baud rate from timer 1 and in mode 2',
  SMOD1: '[Doubles|Does not double] the baud rate from timer 1 and in mode 2',
  SMOD0: 'SCON.7 is <the framing error flag|SM0>',
  DBMOD: 'The transmitter [is|is not] double-buffered',
  INTLO: 'TI comes at the <end|start> of the stop bit',
  CIDIS: 'Receiver and transmitter [have separate interrupts|share an interrupt]',
  DBISEL: '[One more|No further] TI follows the last buffered byte',
  FE: '[Framing error: a stop bit was 0|No framing error]',
  BR: '[A|No] break has been received',
  OE: '[Overrun: a byte arrived while RI was set|No overrun]',
  STINT: 'FE, BR and OE [request|do not request] the interrupt',
  SBRGS: 'The baud rate comes from <the generator|timer 1>',
  BRGEN: 'The baud rate generator [runs|is stopped]',

  EEIF: 'The EEPROM operation [has|has not] finished',
  HVERR: "The EEPROM's programming voltage [failed|did not fail]",
  EWERR1: '[A|No] write was blocked because VDD was too low',
  EWERR0: 'VDD [fell|did not fall] too low during a write',
  EADR8: 'EEPROM address bit 8',
  BUSY: 'The flash is [being erased or programmed|ready]',
  HVA: '[An|No] interrupt or brownout aborted the programming voltage',
  HVE: "The flash's programming voltage [failed|did not fail]",
  SV: '[A|No] security bit forbade the operation',
  OI: '[An|No] interrupt or reset aborted the operation',

  RCCLK: 'The CPU runs from [the RC oscillator, whatever FOSC says|the clock that FOSC chooses]',
  ENCLK: 'Puts [half the CPU clock|no clock] on CLKOUT',
  CLKOK: '[No|A] clock switch is under way',
  XTALWD: 'The crystal [clocks|does not clock] the watchdog',
  CLKDBL: '[Doubles|Does not double] the RC oscillator',
  PD: '[Enters|Does not enter] Power-down',
  IDL: '[Enters|Does not enter] Idle',
  BOPD: '[Turns brownout detection off|Leaves brownout detection on]',
  BOI: 'A brownout [requests|does not request] an interrupt',
  RTCPD: 'Powers the RTC [down|up]',
  DEEPD: 'Powers the EEPROM [down|up]',
  VCPD: 'Powers the comparators [down|up]',
  ADPD: 'Powers the ADCs [down|up]',
  I2PD: 'Powers I2C [down|up]',
  SPPD: 'Powers SPI [down|up]',
  SPD: 'Powers the UART [down|up]',
  CCUPD: 'Powers the CCU [down|up]',
  BOIF: 'VDD [has|has not] been below the brownout interrupt level',
  BOF: 'There has been [a|no] brownout',
  POF: 'Power [has come on|has not come on since this was cleared]',
  R_BK: 'A UART break [has|has not] reset the chip',
  R_WD: 'The watchdog [has|has not] reset the chip',
  R_SF: 'Software [has|has not] reset the chip',
  R_EX: 'The RST pin [has|has not] reset the chip',

  RTCF: 'The RTC [has|has not] run out',
  ERTC: 'RTCF [requests|does not request] the interrupt',
  RTCEN: 'The RTC [runs|is stopped]',
  WDRUN: 'The watchdog [runs|is stopped]',
  WDTOF: 'The watchdog [has|has not] run out',
  WDCLK: 'The watchdog counts <its own oscillator|PCLK>',

  PLLEN: '[Starts the PLL; reads 1 once it has locked|The PLL is off, or has not locked yet]',
  HLTRN: 'The PWM outputs [are|are not] halted',
  HLTEN: 'A capture on ICA [halts|does not halt] the PWM outputs',
  ALTCD: 'Outputs C and D [take turns|are independent]',
  ALTAB: 'Outputs A and B [take turns|are independent]',
  TDIR2: 'The CCU counts <down|up>',
  TCOU2: '[Makes new reload and compare values take effect|No update of the reload and compare values is waiting]',
  TOIE2: 'TOIF2 [requests|does not request] the interrupt',
  TOIF2: 'The CCU timer [has|has not] overflowed',
  ...each('ABCD', {
    'TOCIE2#': 'TOCF2# [requests|does not request] the interrupt',
    'TOCF2#': 'Compare channel # [has|has not] matched',
    'FCO#': 'Forces compare output #; its level while PWM is halted',
  }),
  ...each('AB', {
    'TICIE2#': 'TICF2# [requests|does not request] the interrupt',
    'TICF2#': 'Channel # [has|has not] captured the count',
    'ICES#': 'Channel # captures on a <rising|falling> edge',
    'ICNF#': '[Filters|Does not filter] noise on capture input #',
  }),

  I2EN: '[Enables|Disables] I2C',
  STA: 'Sends [a|no] START',
  STO: 'Sends [a|no] STOP',
  SI: 'I2STAT has [a new state; the bus waits until this is cleared|no new state]',
  AA: '[Acknowledges|Does not acknowledge] the own address and received bytes',
  CRSEL: 'SCL comes from <timer 1|I2SCLH and I2SCLL>',
  GC: '[Answers the general call too|Ignores the general call]',

  SSIG: '[Ignores|Obeys] the SS pin',
  SPEN: '[Enables|Disables] SPI',
  DORD: 'The <lowest|highest> bit goes first',
  MSTR: 'SPI is <master|slave>',
  CPOL: 'The level of SPICLK when idle',
  CPHA: 'Samples on the <trailing|leading> clock edge',
  SPIF: 'A transfer [has|has not] finished; writing 1 clears it',
  WCOL: 'SPDAT [was|was not] written during a transfer; writing 1 clears it',

  ...each('12', {
    'CE#': '[Enables|Disables] comparator #',
    'CP#': 'The positive input is <CIN#B|CIN#A>',
    'CN#': 'The negative input is <the internal reference|CMPREF>',
    'OE#': 'Comparator # [drives|does not drive] pin CMP#',
    'CO#': 'The output of comparator #',
    'CMF#': 'The output of comparator # [has|has not] changed',
  }),
  PATN_SEL: 'KBIF is set when port 0 <equals|differs from> the pattern',
  KBIF: 'The keypad condition [has|has not] been met',

  INBND0: 'ADC 0 reports results <inside|outside> its limits',
  ...each('01', {
    'ENPGA#': '[Enables|Disables] PGA#',
    'PGATRIM#': '[Grounds the input of PGA#, for calibration|PGA# has its usual input]',
    'PGAENOFF#': 'Adds [the|no] offset to PGA#',
    'ENBI#': 'BNDI# [requests|does not request] the interrupt',
    'ENADCI#': 'ADCI# [requests|does not request] the interrupt',
    'TMM#': 'Timer 0 [starts ADC # while its start mode is 0|does not start ADC #]',
    'EDGE#': 'A <rising|falling> edge on P1.4 starts ADC #',
    'ADCI#': 'ADC # has [results|no new results]',
    'ENADC#': '[Enables|Disables] ADC #',
    'BNDI#': '[A|No] result of ADC # has met the limit condition',
    'BURST#': 'ADC # [scans|does not scan] its channels continuously',
    'SCC#': 'ADC # [converts|does not convert] one or two channels continuously',
    'SCAN#': 'ADC # [scans|does not scan] its channels once',
    'ENDAC#': '[Enables|Disables] DAC #',
    'BSA#': 'ADC # checks the limits on <all channels|channel 0>',
    ...Object.fromEntries([0, 1, 2, 3].map((k) => [`ADI#${k}`, `ADC # [converts|leaves out] channel ${k}`])),
  }),
};

const I2C_STATES: Readonly<Record<number, string>> = {
  0x00: 'bus error',
  0x08: 'START sent',
  0x10: 'repeated START sent',
  0x18: 'address for writing sent, ACK',
  0x20: 'address for writing sent, NACK',
  0x28: 'byte sent, ACK',
  0x30: 'byte sent, NACK',
  0x38: 'arbitration lost',
  0x40: 'address for reading sent, ACK',
  0x48: 'address for reading sent, NACK',
  0x50: 'byte received, ACK',
  0x58: 'byte received, NACK',
  0x60: 'slave: addressed for writing',
  0x68: 'slave: addressed for writing after losing arbitration',
  0x70: 'slave: general call',
  0x78: 'slave: general call after losing arbitration',
  0x80: 'slave: byte received, ACK',
  0x88: 'slave: byte received, NACK',
  0x90: 'slave: general call byte received, ACK',
  0x98: 'slave: general call byte received, NACK',
  0xa0: 'slave: STOP or repeated START',
  0xa8: 'slave: addressed for reading',
  0xb0: 'slave: addressed for reading after losing arbitration',
  0xb8: 'slave: byte sent, ACK',
  0xc0: 'slave: byte sent, NACK',
  0xc8: 'slave: last byte sent, ACK',
  0xf8: 'nothing to report',
};

/** `lowest` names the field's lowest bit, or is `REGISTER.n` where that has no name. */
type FieldRow = readonly [lowest: string, width: number, meaning: string, values?: BitField['values']];

const eight = (describe: (value: number) => string): string[] => Array.from({ length: 8 }, (_, n) => describe(n));

const FIELDS: Table<FieldRow> = {
  RS: ['RS0', 2, 'Register bank', ['R0 at 00h', 'R0 at 08h', 'R0 at 10h', 'R0 at 18h']],
  T0M: ['T0M0', 2, 'Timer 0 mode', ['13-bit', '16-bit', '8-bit with reload', 'two 8-bit timers']],
  T1M: ['T1M0', 2, 'Timer 1 mode', ['13-bit', '16-bit', '8-bit with reload', 'stopped']],
  SM: ['SM1', 2, 'UART mode', ['shift register', '8-bit UART', '9-bit UART, fixed rate', '9-bit UART']],
  ECTL: ['ECTL0', 2, 'EEPROM operation', { 0: 'byte', 2: 'row fill', 3: 'block fill' }],
  TRIMVAL: ['TRIM.0', 6, 'RC oscillator trim; larger is slower'],
  FOSC: [
    'FOSC0',
    3,
    'Clock source',
    {
      ...['fast crystal', 'medium crystal', 'slow crystal', 'RC oscillator', 'watchdog oscillator'],
      7: 'external clock',
    },
  ],
  PMOD: ['PMOD0', 2, 'Power mode', ['running', 'Idle', 'Power-down', 'Total power-down']],
  BOICFG: ['BOICFG0', 2, 'Brownout interrupt level', { 1: '2.4 V', 2: '2.7 V', 3: '3.2 V' }],
  RTCS: ['RTCS0', 2, 'RTC clock', ['XTAL1', 'XTAL1', 'XTAL1', 'CPU clock']],
  PRE: ['PRE0', 3, 'Watchdog prescaler', eight((n) => `divides by ${32 << n}`)],
  TMOD2: ['TMOD20', 2, 'CCU mode', ['stopped', 'basic timer', 'asymmetrical PWM', 'symmetrical PWM']],
  PLLDV: ['PLLDV0', 4, "The PLL's input is PCLK divided by this plus 1"],
  ENCINT: [
    'ENCINT0',
    3,
    'The most urgent CCU request',
    ['none', 'compare D', 'compare C', 'compare B', 'compare A', 'capture B', 'capture A', 'overflow'],
  ],
  ...each<FieldRow>('AB', {
    'ICEC#': ['ICEC#0', 3, 'Capture # delay', [0, 1, 2, 3, 4, 5, 7, 15].map((edges) => `skips ${edges} edges`)],
  }),
  ...each<FieldRow>('ABCD', {
    'OCM#': ['OCM#0', 2, 'Compare # output', { 0: 'off', 1: 'clear on match, or PWM', 3: 'toggle, or inverted PWM' }],
  }),
  STATUS: ['I2STAT.0', 8, 'I2C state', I2C_STATES],
  ADDRESS: ['I2ADR.1', 7, 'Own slave address'],
  SPR: ['SPR0', 2, 'SPI master clock', ['CCLK/4', 'CCLK/16', 'CCLK/64', 'CCLK/128']],
  CLK: ['CLK0', 3, 'ADC clock', eight((n) => `CCLK/${n + 1}`)],
  TSEL: ['TSEL0', 2, 'Source of ADC 0 channel 3', ['pin', 'reference', 'temperature sensor', 'pin']],
  PGASEL0: ['PGASEL00', 2, 'Input of PGA0', ['AD00', 'AD01', 'AD02', 'AD03']],
  PGASEL1: ['PGASEL10', 2, 'Input of PGA1', ['P0.1', 'P0.2', 'P0.3', 'P0.4']],
  ...each<FieldRow>('01', {
    'PGAG#': ['PGAG#0', 2, 'Gain of PGA#', ['gain 2', 'gain 4', 'gain 8', 'gain 16']],
    'ADCS#': ['ADCS#0', 2, 'Start of ADC #', ['none, or timer 0', 'at once', 'edge on P1.4', 'both ADCs together']],
  }),
};

/** The register's fields of several bits, highest first. */
export function fieldsOf(register: Register): BitField[] {
  if (register.meanings) return [];
  const names = register.bits.map((name, bit) => name ?? `${register.name}.${bit}`);
  return Object.entries(FIELDS)
    .map(([name, [lowest, width, meaning, values = {}]]) => ({
      name,
      bit: names.indexOf(lowest),
      width,
      meaning,
      values,
    }))
    .filter(({ bit }) => bit >= 0)
    .sort((a, b) => b.bit - a.bit);
}

function wording(text: string, level: number | undefined): string {
  return text.replace(/([[<])(.*?)\|(.*?)[\]>]/, (_, bracket: string, one: string, zero: string) => {
    if (level === undefined && bracket === '<') return `${one} (1) or ${zero} (0)`;
    return level === 0 ? zero : one;
  });
}

/** What a named bit of the register means, or what it means at this `level`; undefined for a bit without a name. */
export function bitMeaning(register: Register, bit: number, level?: number): string | undefined {
  const name = register.bits[bit];
  if (name === undefined) return undefined;
  const text = register.meanings?.[name] ?? (Object.hasOwn(BITS, name) ? BITS[name] : undefined);
  if (text !== undefined) return wording(text, level);
  const field = fieldsOf(register).find((field) => bit >= field.bit && bit < field.bit + field.width);
  return field && `${field.meaning}, bit ${bit - field.bit}`;
}
