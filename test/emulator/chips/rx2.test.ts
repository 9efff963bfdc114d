import assert from 'node:assert/strict';
import { boot } from '../../support/bench';

/** At 12 MHz a machine cycle is a microsecond. */
const start = (source, chip = 'at89c51ed2', options = {}) => boot(source, { chip, crystal: 12e6, ...options });
const run = (source, chip?, options?) => start(`${source}\ndone: sjmp $`, chip, options).runTo('done');
const near = (value, wanted, margin) => assert.ok(Math.abs(value - wanted) <= margin, `${value}, not ${wanted}`);
const bytes = (bench, count) => Array.from({ length: count }, (_, n) => bench.peek(0x30 + n));
const loopBack = { attachBoard: ({ pins }) => pins.createLink([pins.named('MOSI'), pins.named('MISO')])(true) };

/** The microseconds of the last low and high phases. */
function phases(bench, pin, nanos) {
  const edges = bench.edges(pin);
  bench.runFor(nanos);
  const [a, b, c] = edges.slice(-3);
  const times = [b.nanos - a.nanos, c.nanos - b.nanos].map((time) => Math.round(time / 10) / 100);
  return a.level ? times.reverse() : times;
}

describe('the PCA', () => {
  const PWM = 'mov CCAP0H,#64\n mov CCAPM0,#42h\n setb CR';
  for (const [clock, setup, micros, chip] of [
    ['a twelfth of the crystal', '', 1],
    ['a twelfth of the crystal of a P89V51', '', 1, 'p89v51rd2'],
    ['a quarter of it', 'mov CMOD,#2', 1 / 3],
    ['a sixth in X2 mode', 'mov CKCON0,#1', 0.5],
    ['a twelfth with PCAX2', 'mov CKCON0,#21h', 1],
    ['timer 0', 'mov TMOD,#2\n mov TH0,#-5\n setb TR0\n mov CMOD,#4', 5],
  ] as const) {
    it(`gives PWM from ${clock}`, () => {
      const bench = run(`${setup}\n ${PWM}`, chip);
      const [low, high] = phases(bench, 'P1.3', 6e6);
      near(low, 64 * micros, 0.01);
      near(high, 192 * micros, 0.01);
      assert.deepEqual(bench.findings, []);
    });
  }

  it('takes a new duty only as a period ends, and says what it does', () => {
    const bench = run(`mov CCAP0L,#10\n ${PWM}`);
    assert.deepEqual([bench.runFor(250e3).peek('CCAP0L'), bench.runFor(10e3).peek('CCAP0L')], [10, 64]);
    assert.equal(bench.machine.summaries.get('PCA')(), 'counts at 1 MHz; module 0: PWM 3.906 kHz, 75 % on CEX0');
  });

  it('toggles a pin at each match, and interrupts at 33h', () => {
    const bench = run(`ljmp main\n org 33h\n clr CCF1\n mov A,CCAP1L\n add A,#100\n mov CCAP1L,A
      clr A\n addc A,CCAP1H\n mov CCAP1H,A\n reti\nmain: mov CCAP1L,#50\n mov CCAPM1,#4Dh\n mov IE,#0C0h\n setb CR`);
    assert.deepEqual([phases(bench, 'P1.4', 2e6), bench.findings], [[100, 100], []]);
  });

  it('captures the chosen edge', () => {
    const bench = run('mov CCAPM2,#20h\n setb CR').runFor(100e3);
    bench.drive('P1.5', 0);
    assert.equal(bench.runFor(200e3).bit('CCF2'), 0);
    bench.drive('P1.5', 1);
    bench.runFor(50e3);
    assert.deepEqual([bench.bit('CCF2'), bench.peek('CCAP2H') * 256 + bench.peek('CCAP2L')], [1, 300]);
  });

  it('counts the falling edges of ECI, and overflows', () => {
    const bench = run(`mov CMOD,#6\n mov CH,#255\n mov CL,#254\n setb CR\n${' cpl P1.2\n'.repeat(6)}`);
    assert.deepEqual([bench.peek('CH'), bench.peek('CL'), bench.bit('CF')], [0, 1, 1]);
  });

  it('pauses in Idle only with CIDL', () => {
    const count = (mode) => start(`mov CMOD,#${mode}\n setb CR\n orl PCON,#1`).runFor(1e6).peek('CH');
    assert.deepEqual([count(0), count(0x80)], [3, 0]);
  });

  it('resets the chip at a match of module 4', () => {
    const bench = run('mov CCAP4H,#4\n mov CCAPM4,#48h\n mov CMOD,#40h\n setb CR');
    near(-bench.nanos + bench.runTo(0).nanos, 1024e3, 2e3);
  });

  for (const [source, id] of [
    ['mov CCAPM0,#48h\n mov CCAP0H,#1\n mov CCAP0L,#0\n setb CR', 'pca-misuse'],
    [`clr P1.3\n ${PWM}`, 'pin-not-output'],
  ]) {
    it(`reports ${id}`, () => assert.deepEqual(run(source).runFor(3e6).findingIds, [id]));
  }
});

describe('the AT89C51ED2', () => {
  it('has X2, a prescaler, and timers that may keep their speed', () => {
    const bench = run('mov CKCON0,#3\n mov TMOD,#11h\n mov TCON,#50h').runFor(100e3);
    near(bench.peek('TL0'), 100, 1);
    near(bench.peek('TL1'), 200, 1);
    // Section 6.2.1: Fosc/1020, in periods of which a cycle has six.
    near(run('mov CKRL,#0').machine.scheduler.hertz / 2, 12e6 / 1020, 0.01);
  });

  // Tables 14-5 and 14-6, for 24 MHz; each is 0.16 % fast.
  for (const [baud, setup] of [
    [115200, 'mov CKCON0,#1\n orl PCON,#80h\n mov BRL,#243\n mov BDRCON,#1Eh'],
    [600, 'mov BRL,#152\n mov BDRCON,#1Ch'],
  ] as const) {
    it(`sends at ${baud} baud from its generator`, () => {
      const bench = run(`${setup}\n mov SCON,#50h\n mov SBUF,#55h`, undefined, { crystal: 24e6 });
      near(1e6 / phases(bench, 'TXD', 30e6)[0] / baud, 1.0016, 0.001);
    });
  }

  for (const [chip, auxr, size] of [
    ['at89c51ed2', 'AUXR', 768],
    ['at89c51rd2', '#10h', 1792],
    ['at89c51rc2', 'AUXR', 256],
    ['at89c51rc2', '#0Ch', 1024],
    ['p89v51rd2', 'AUXR', 768],
  ] as const) {
    it(`and its kin: the ${chip} has ${size} bytes of XRAM, and two data pointers`, () => {
      const bench = run(
        `mov AUXR,${auxr}\n mov A,#7\n mov DPTR,#${size - 1}\n movx @DPTR,A\n inc AUXR1\n mov DPTR,#${size}\n movx @DPTR,A
        orl AUXR,#2\n movx A,@DPTR\n mov 30h,A\n inc AUXR1\n movx A,@DPTR\n mov 31h,A`,
        chip,
      );
      assert.deepEqual(bytes(bench, 2), [7, 0]);
    });
  }

  const WRITE = 'mov DPTR,#7FFh\n mov A,#5Ah\n mov EECON,#2\n movx @DPTR,A\n';
  it('reaches its EEPROM by MOVX while EEE is set', () => {
    const bench = run(`${WRITE}wait: mov A,EECON\n jb ACC.0,wait\n movx A,@DPTR\n mov 30h,A
      mov EECON,#0\n movx A,@DPTR\n mov 31h,A`);
    assert.deepEqual([...bytes(bench, 2), bench.machine.memory.eeprom[0x7ff], bench.findings], [0x5a, 0, 0x5a, []]);
    assert.deepEqual(run(`${WRITE} movx @DPTR,A`).findingIds, ['eeprom-misuse']);
  });

  it('has its EEPROM mapped as it was when a snapshot was taken', () => {
    const source = 'mov DPTR,#7FFh\n mov EECON,#2\nmapped: movx A,@DPTR\ndone: sjmp $';
    const snapshot = start(source).runTo('mapped').machine.state.save();
    const bench = start(source);
    bench.machine.state.restore(snapshot);
    // Erased, where XRAM has 0.
    assert.equal(bench.runTo('done').peek('ACC'), 0xff);
  });

  it('clears SPIF by a read of SPSTA and then SPDAT', () => {
    const source = `mov SPCON,#73h\n mov SPDAT,#0A5h\n mov R7,#20\n djnz R7,$\n mov 30h,SPDAT\n mov SPSTA,#0
      mov 31h,SPSTA\n mov A,SPDAT\n mov 32h,SPSTA\ndone: sjmp $`;
    const bench = start(source, undefined, loopBack);
    assert.deepEqual(phases(bench, 'SCK', 100e3), [1.33, 1.33]);
    assert.deepEqual([...bytes(bench, 3), bench.findings], [0xa5, 0x80, 0, []]);
  });

  it('switches a master off when SS falls', () => {
    const bench = run('mov SPCON,#50h\n clr P1.1\n mov 30h,SPCON\n mov 31h,SPSTA\n mov SPCON,#70h\n mov 32h,SPSTA');
    assert.deepEqual([...bytes(bench, 3), bench.findingIds], [0, 0x10, 0, ['spi-misuse']]);
  });

  for (const [setup, cycles] of [
    ['', 16383],
    ['mov WDTPRG,#3\n mov CKCON0,#41h', 131071],
  ] as const) {
    it(`is reset by its watchdog after ${cycles} microseconds`, () => {
      const bench = run(`${setup}\n mov WDTRST,#1Eh\n mov WDTRST,#0E1h`);
      near(-bench.nanos + bench.runTo(0).nanos, cycles * 1e3, 2e3);
    });
  }

  it('is woken by a key, at 3Bh', () => {
    const bench = start(`ljmp main\n org 3Bh\n mov KBE,#0\n mov 30h,KBF\n mov 31h,KBF\n reti
      main: mov KBE,#0Ch\n mov IEN1,#1\n setb EA\n orl PCON,#2\n nop\ndone: sjmp $`).runFor(1e6);
    bench.drive('P1.2', 0);
    assert.deepEqual(bytes(bench.runTo('done'), 2), [4, 0]);
  });

  it('serves the PCA before the UART, unless that has a higher level', () => {
    const first = (high) =>
      run(`ljmp main\n org 23h\n mov A,#1\n sjmp done\n org 33h\n mov A,#2\n sjmp done
        main: mov IP,#40h\n xrl IP,#10h\n mov IPH0,#${high}\n setb TI\n setb CF\n mov CMOD,#1\n mov IE,#0D0h\n sjmp $`).peek(
        'ACC',
      );
    assert.deepEqual([first(0), first(0x10)], [2, 1]);
  });
});

describe('the P89V51RD2', () => {
  it("interrupts for SPIF at the UART's vector, whatever SS is", () => {
    const source = `ljmp main\n org 23h\n inc 30h\n mov 31h,SPDAT\n mov SPCFG,#0\n reti
      main: clr P1.4\n mov IE,#90h\n mov SPCTL,#0D1h\n mov SPDAT,#3Ch\n sjmp $`;
    const bench = start(source, 'p89v51rd2', loopBack);
    assert.deepEqual([phases(bench, 'P1.7', 100e3), bytes(bench, 2), bench.findings], [[0.67, 0.67], [1, 0x3c], []]);
  });

  it('is reset (255 - WDTD) × 344064 clocks after a feed, and keeps WDTS', () => {
    const bench = run('mov WDTD,#253\n mov WDTC,#9\n mov R7,#0\n djnz R7,$\n setb WDT', 'p89v51rd2');
    near(-bench.nanos + bench.runTo(0).nanos, (2 * 344064e3) / 12, 2e3);
    assert.equal(bench.peek('WDTC'), 4);
  });
});
