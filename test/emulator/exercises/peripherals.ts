/**
 * What puts each kind of peripheral to work, which random writes to its registers would seldom do. An exercise gets the
 * snippets for the peripheral's roles, its description and the chip. It gives `start`, the `steps` that a program
 * strings together at random, and perhaps `boards`: lists of parts to choose from.
 */
import { pinName } from '@probe51/emulator';

/** Where a program has a subroutine whose first byte may be reprogrammed. */
export const SUBROUTINE = 0xc0;
const [INC_A, RL_A] = [0x04, 0x23];

const wire = (s, ...roles) => [{ type: 'wire', pins: roles.map((role) => pinName(s.pinOf(role))) }];
const numbered = (count, each) => Array.from({ length: count }, (_, n) => each(n));
const IDLE = 'orl PCON,#1';
const POWER_DOWN = 'orl PCON,#2';

/** A timer that overflows often enough to clock a UART. */
function fastTimer(s) {
  const reloadsEight = [s.set('M1'), s.clear('M0'), s.write('TH', [0xff, 0xff, 0xfe]), s.write('TL', 0xf8)];
  return [reloadsEight, s.set('TR')];
}

function uart(s, { transmitClock }, chip, snippetsOf) {
  const timers = chip.peripherals.filter(
    ({ kind, title }) => kind === 'timer' && transmitClock.some(([, clock]) => clock.timer === title),
  );
  const send = [s.clear('TI'), s.write('SBUF', 'A'), s.poll('TI')];
  const mode0 = [s.clear('SM0', 'SM1', 'SM2', 'REN'), s.releasePin('RXD')];
  const framed = [s.shuffle('SM0', 'TB8'), s.set('SM1', 'REN')];
  const lamps = numbered(8, (n) => `q${n}`);
  const shiftRegister = { type: '74hc164', data: pinName(s.pinOf('RXD')), clock: pinName(s.pinOf('TXD')) };
  return {
    start: [timers.map((timer) => fastTimer(snippetsOf(timer))), s.shuffle('SMOD', 'SMOD1'), s.set('SM1', 'REN', 'TI')],
    steps: [
      s.repeat(3, send),
      [s.clear('ES'), s.repeat(3, send), s.set('ES')],
      [s.poll('RI'), s.read('SBUF'), s.clear('RI')],
      [s.clear('ES'), mode0, s.repeat(4, send), framed, s.set('ES')],
      [
        s.clear('ES'),
        mode0,
        s.set('REN'),
        s.repeat(4, s.clear('RI'), s.poll('RI'), s.read('SBUF')),
        framed,
        s.set('ES'),
      ],
      [s.write('SBUF', 'A'), s.repeat(40, s.samplePin('TXD'))],
      [s.set('SM0'), s.shuffle('SM1', 'SM2'), s.write('SADDR'), s.write('SADEN'), send, s.clear('SM2'), framed],
      [s.shuffle('DBMOD', 'INTLO', 'DBISEL', 'CIDIS', 'STINT'), s.write('SBUF', 'A'), send],
      [s.clear('BRGEN'), s.write('BRGR0', [0, 9, 48]), s.set('BRGEN'), s.toggle('SBRGS'), send],
      [s.set('CIDIS'), send],
      s.pulse('RXD'),
    ],
    boards: [
      [],
      wire(s, 'TXD', 'RXD'),
      [
        { ...shiftRegister, outputs: lamps },
        { type: 'led', pin: lamps },
      ],
    ],
  };
}

function spi(s) {
  const [sck, mosi, miso, cs] = ['SPICLK', 'MOSI', 'MISO', 'SS'].map((role) => pinName(s.pinOf(role)));
  const takeFlags = [s.read('SPSTAT', 'SPDAT'), s.write('SPSTAT', [0xc0, 0xc0, 0])];
  const master = [s.shuffle('CPOL', 'CPHA', 'DORD', 'SPR0'), s.set('SSIG', 'MSTR', 'SPEN', 'SPIE')];
  return {
    start: [master, s.write('SPDAT')],
    steps: [
      [master, s.repeat(3, s.write('SPDAT', 'A'), s.poll('SPIF'), takeFlags)],
      [s.write('SPDAT', 'A'), s.repeat(9, s.samplePin('SPICLK')), s.write('SPDAT', 'A')],
      [s.clear('SSIG', 'MSTR'), s.write('SPDAT', 'A'), s.poll('SPIF'), takeFlags],
      [s.clear('SSIG'), s.togglePin('SS'), s.repeat(20, s.togglePin('SPICLK'), s.wait(3)), s.releasePin('SS')],
    ],
    boards: [wire(s, 'MOSI', 'MISO'), [{ type: 'spi-master', sck, mosi, miso, cs }]],
  };
}

function i2c(s) {
  const goOn = (control) => [s.write('I2CON', control), s.poll('SI'), s.read('I2STAT', 'I2DAT')];
  const send = (value) => [s.write('I2DAT', value), goOn(0x44)];
  const lines = { scl: 'SCL', sda: 'SDA' };
  const bus = [
    { type: 'pullup', pin: ['SCL', 'SDA'] },
    { type: '24c02', ...lines },
  ];
  return {
    start: [s.write('I2SCLH', [4, 9]), s.write('I2SCLL', [4, 12]), s.write('I2ADR', 0x85), s.write('I2CON', 0x64)],
    steps: [
      [
        s.clear('EI2C'),
        goOn(0x64),
        send([0xa0, 0xa0, 0x30]),
        send('A'),
        send('A'),
        s.write('I2CON', 0x54),
        s.set('EI2C'),
      ],
      [s.clear('EI2C'), goOn(0x64), send(0xa1), goOn(0x44), goOn(0x40), s.write('I2CON', 0x54), s.set('EI2C')],
      s.repeat(3, goOn(0x44)),
      s.pulse('SDA', 'SCL'),
    ],
    boards: [bus, [...bus, { type: 'i2c-master', address: '0x42', ...lines }]],
  };
}

function ccu(s) {
  const channel = (name) => [
    s.write(`OCR${name}H`, 0),
    s.write(`OCR${name}L`),
    s.write(`CCCR${name}`, [1, 2, 3, 0x11, 0x39]),
    s.set('TCOU2'),
  ];
  return {
    start: [s.write('TOR2H', [0xff, 1]), s.write('TH2', 0xff), s.write('TICR2'), s.set('TOIE2'), s.write('TCR20', 1)],
    steps: [
      ...[...'ABCD'].map(channel),
      [
        s.write('TOR2H', 3),
        s.write('TCR21', 0x83),
        s.set('PLLEN'),
        s.poll('PLLEN'),
        s.write('TCR20', [0x82, 0x83, 0xae]),
      ],
      [
        s.write('TCR20', [1, 5]),
        s.write('TPCR2L', [0, 3]),
        s.write('TH2', 0xff),
        s.write('TL2', 0xc0),
        s.poll('TOIF2'),
      ],
      [s.pulse('ICA', 'ICB'), s.read('ICRAL', 'ICRAH', 'TISE2')],
      s.repeat(9, s.read('TL2', 'TH2'), s.samplePin('OCA')),
    ],
  };
}

function pca(s) {
  const MODES = [0x42, 0x49, 0x4d, 0x21, 0x11, 0x31, 0x63];
  const module = (n) => [s.write(`CCAPM${n}`, MODES), s.write(`CCAP${n}L`), s.write(`CCAP${n}H`, [0, 0xff, 0x80])];
  return {
    start: [s.write('CMOD', [1, 3]), s.write('CH', 0xff), module(0), s.set('CR')],
    steps: [
      ...numbered(5, (n) => [module(n), s.pulse(`CEX${n}`)]),
      [s.write('CH', 0xff), s.write('CL', 0xd0), s.poll('CF')],
      [s.write('CMOD', [1, 3, 5, 7, 9, 0x83]), s.pulse('ECI')],
      s.repeat(9, s.read('CL', 'CH', 'CCON'), s.samplePin('CEX0')),
    ],
  };
}

function flash(s) {
  const address = [s.write('FMADRH', 0), s.write('FMADRL', SUBROUTINE)];
  const load = [s.write('FMCON', 0), address, s.write('FMDATA', [INC_A, RL_A])];
  const readId = ['mov a,#3', 'mov r7,#10h', 'lcall 0FF03h', 'mov a,r7', s.addUp];
  return {
    steps: [
      [s.clear('EA'), load, s.write('FMCON', 0x68), s.set('EA'), s.read('FMCON'), `lcall ${SUBROUTINE}`],
      [load, s.wait(), s.write('FMCON', 0x68), s.read('FMCON')],
      [load, s.write('FMDATA', 'A'), s.wait()],
      [s.write('FMCON', 0x08), s.write('FMDATA', 0x96), s.write('FMCON', [0x6c, 0x0b]), s.read('FMDATA')],
      readId,
    ],
  };
}

function stcEeprom(s, { start, keys }, { sizes }) {
  const address = start + sizes.eeprom - 1;
  const command = (code) => [
    [s.set('ISPEN'), s.write('ISP_CMD', code), s.write('ISP_ADDRH', (address >> 8) & 0xff), s.write('ISP_ADDRL', 'A')],
    [s.write('ISP_DATA'), s.write('ISP_TRIG', keys[0]), s.write('ISP_TRIG', keys[1]), s.read('ISP_DATA')],
  ];
  return { steps: [command(1), command(2), command(2), command([2, 3])] };
}

function lpc900Watchdog(s) {
  const feed = [s.write('WFEED1', 0xa5), s.write('WFEED2', 0x5a)];
  const setUp = [s.clear('EA'), s.write('WDL', [1, 4]), s.write('WDCON', [4, 5, 0x24]), feed, s.set('EA')];
  return { start: setUp, steps: [setUp, feed, s.poll('WDTOF'), [feed[0], s.repeat(9, 'inc 30h'), 'inc b', feed[1]]] };
}

export const PERIPHERAL_EXERCISES = {
  system: (s) => ({
    steps: [
      IDLE,
      [s.write('DIVM', [0, 1, 3]), s.write('CKRL', [0xff, 0xfe]), s.write('CLK_DIV', [0, 1]), s.toggle('X2')],
      [s.toggle('RCCLK', 'CLKDBL'), s.poll('CLKOK'), s.set('BOI'), s.read('RSTSRC')],
      [s.write('PCONA'), s.wait(), s.write('PCONA', 0)],
      s.pick([POWER_DOWN, s.set('SRST'), [], []]),
    ],
  }),
  'lpc900-clock-pins': (s) => ({ steps: [[s.set('ENCLK'), s.repeat(9, s.samplePin('CLKOUT')), s.clear('ENCLK')]] }),
  'lpc900-eeprom': (s) => ({
    steps: [
      [s.write('DEECON', [0, 0, 0x20]), s.write('DEEDAT'), s.write('DEEADR', 'A'), s.poll('EEIF')],
      [s.write('DEECON', 0), s.write('DEEADR', 'A'), s.poll('EEIF'), s.read('DEEDAT')],
    ],
  }),
  'lpc900-rtc': (s) => {
    const start = [s.write('RTCCON', 0x60), s.write('RTCH', 0), s.write('RTCL', [1, 4]), s.write('RTCCON', 0x63)];
    return { start, steps: [start, s.poll('RTCF'), s.repeat(9, s.read('RTCDATL', 'RTCDATH'))] };
  },
  'lpc900-watchdog': lpc900Watchdog,
  'classic-watchdog': (s) => ({
    steps: [[s.write('WDTRST', 0x1e), s.write('WDTRST', 0xe1)], s.toggle('WDIDLE'), IDLE],
  }),
  'stc-watchdog': (s) => ({ steps: [s.set('EN_WDT'), s.set('CLR_WDT'), s.toggle('IDLE_WDT'), IDLE] }),
  'stc-eeprom': stcEeprom,
  'on-chip-xram': (s) => ({ steps: [s.repeat(5, s.toggle('EXTRAM'), s.movx(s.pick([1, 0xff, 0x3ff])))] }),
  'lpc900-flash': flash,
  'interrupt-pin': (s) => ({
    start: s.set('IT'),
    steps: [s.pulse('INT'), [s.toggle('IT'), s.pulse('INT'), s.releasePin('INT'), s.set('IT')], s.poll('IE')],
  }),
  timer: (s) => ({
    start: [s.write('TH', [0xfe, 0xff]), s.write('TL', 0), s.set('TR')],
    steps: [
      [s.shuffle('M0', 'M1'), s.write('TH', [0xff, 0xfe, 0x80]), s.write('TL'), s.set('TR'), s.poll('TF')],
      [s.set('C_T'), s.pulse('T'), s.read('TL'), s.clear('C_T')],
      [s.set('GATE'), s.pulse('INT'), s.read('TL'), s.clear('GATE')],
      [s.toggle('ENT'), s.repeat(30, s.samplePin('OUT'), s.samplePin('T'))],
      [s.set('ENT', 'M2', 'M1'), s.clear('M0'), s.pollPin('T'), s.clear('M2')],
      s.repeat(9, s.read('TL', 'TH')),
      [s.clear('TR'), s.wait(), s.set('TR')],
    ],
  }),
  timer2: (s) => ({
    start: [s.write('RCAP2H', [0xff, 0xfe]), s.write('TH2', 0xff), s.set('TR2')],
    steps: [
      [s.shuffle('EXEN2', 'CP_RL2', 'DCEN'), s.pulse('T2EX'), s.read('RCAP2L')],
      [s.set('C_T2'), s.pulse('T2'), s.clear('C_T2')],
      [
        s.write('RCAP2H', 0xff),
        s.write('RCAP2L', 0xfd),
        s.set('TCLK', 'RCLK'),
        s.write('SBUF'),
        s.poll('TI'),
        s.write('RCAP2L', 0),
        s.clear('TCLK', 'RCLK'),
      ],
      [s.toggle('T2OE'), s.repeat(30, s.samplePin('T2'))],
      [s.write('TH2', 0xff), s.poll('TF2'), s.read('TL2', 'TH2')],
    ],
  }),
  'atmel-baud-generator': (s) => ({
    start: [s.write('BRL', [0xff, 0xfd]), s.write('BDRCON', 0x1e), s.write('SCON', 0x52)],
    steps: [[s.clear('TI'), s.write('SBUF', 'A'), s.poll('TI')], s.write('BRL', [0xff, 0xfe]), s.toggle('SPD', 'BRR')],
  }),
  uart,
  spi,
  'lpc900-i2c': i2c,
  'lpc900-ccu': ccu,
  pca,
  'atmel-eeprom': (s) => ({
    steps: [[s.set('EEE'), s.movx(5), s.pollClear('EEBUSY')], s.repeat(5, s.toggle('EEE'), s.movx(1))],
  }),
  'atmel-keyboard': (s) => ({
    start: s.write('KBE', [0x01, 0x81, 0xff]),
    steps: [[s.pulse('KB0', 'KB7'), s.read('KBF')], s.write('KBLS', [0, 0, 1])],
  }),
  'p89v51-watchdog': (s) => ({ steps: [[s.write('WDTD', 254), s.write('WDTC', [1, 9])], s.set('WDT'), IDLE] }),
  'lpc900-amplifier': (s) => ({
    steps: [[s.write('PGACON', [0x80, 0xe1, 0xa3, 0x90]), s.write('CMP1', 0x28), s.pulse('CIN1A'), s.read('CMP1')]],
  }),
  'lpc900-comparator': (s) => ({
    start: [s.write('CMP', [0x28, 0x2c]), s.wait()],
    steps: [
      [s.pulse('CINA', 'CINB', 'CMPREF'), s.read('CMP')],
      s.shuffle('CP', 'CN', 'OE'),
      s.repeat(9, s.togglePin('CINA'), s.wait(4), s.samplePin('OUT')),
    ],
  }),
  'lpc900-adc': (s) => ({
    start: [s.write('ADMODB', [0x40, 0xe0]), s.write('ADINS', [0x11, 0xff, 0x82])],
    steps: [
      ...numbered(2, (n) => [
        [
          s.write(`ADCON${n}`, 0x04),
          s.write('ADMODA', [0x11, 0x22, 0x44, 0]),
          s.write(`AD${n}BH`),
          s.write(`ADCON${n}`, [0x45, 0xc5, 0x64, 0x46]),
        ],
        [s.pulse('INT1'), s.poll(`ADCI${n}`), s.read(`AD${n}DAT0`, `AD${n}DAT3`)],
      ]),
      [s.toggle('ENDAC1'), s.write('AD1DAT3', 'A'), s.samplePin('DAC1')],
    ],
  }),
  'port-comparator': (s) => ({
    steps: [s.repeat(9, s.togglePin('AIN0'), s.samplePin('AOUT')), s.pulse('AIN1', 'AOUT')],
  }),
  'lpc900-keypad': (s) => ({
    start: [s.write('KBPATN', 0xff), s.write('KBMASK', [1, 0x81])],
    steps: [
      [s.pulse('KBI0', 'KBI7'), s.read('KBCON')],
      [s.toggle('PATN_SEL'), s.write('PT0AD', [0, 2])],
    ],
  }),
  'stc15-supply': (s) => ({ steps: [s.clear('LVDF'), s.poll('LVDF')] }),
  'stc15-wake-up': (s) => ({
    steps: [[s.write('WKTCL', [0, 1]), s.write('WKTCH', 0x80), POWER_DOWN, s.read('WKTCL')]],
  }),
  'stc15-hidden-flags': (s, { enables }) => ({
    start: [s.write('T2H', 0xff), s.set('T2R')],
    steps: Object.values(enables).map((enable) => [s.clear(enable), s.pulse('INT2', 'INT4'), s.set(enable)]),
  }),
  'stc15-adc': (s) => ({
    start: s.write('P1ASF', [0x0f, 0xff]),
    steps: [
      [s.shuffle('ADRJ'), s.write('ADC_CONTR', [0xe8, 0xe9, 0x8a]), s.poll('ADC_FLAG'), s.read('ADC_RES', 'ADC_RESL')],
    ],
  }),
  'stc15-comparator': (s) => ({
    start: s.set('CMPEN', 'PIE', 'NIE'),
    steps: [
      [s.pulse('CMPP', 'CMPN'), s.read('CMPCR1')],
      [s.shuffle('PIS', 'NIS', 'CMPOE', 'INVCMPO'), s.pulse('ADC0'), s.samplePin('CMPO')],
    ],
  }),
  'stc15-pwm': (s) => ({ steps: [s.toggle('ENPWM')] }),
};
