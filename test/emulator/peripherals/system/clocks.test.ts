import assert from 'node:assert/strict';
import { boot } from '../../../support/bench';
import { MS, US, assertNear, itReports, once, run, statusOf, summaryOf, writeXdata } from './helpers';

const RC_WITH_CRYSTAL = { crystal: 12e6, config: { UCFG1: 0x63 } };
const WAIT_FOR_SWITCH = 'movx a,@dptr \n jnb ACC.7,$-1';

/** CCLK, from the time that 100 NOPs take. */
function measuredHertz(setUp, options?) {
  const chip = boot(`${setUp} \n from: ${'nop \n'.repeat(100)} to: sjmp $`, options);
  const { nanos } = chip.runTo('from');
  return (200 * 1e9) / (chip.runTo('to').nanos - nanos);
}

function assertRate(setUp, options, hertz) {
  assertNear(measuredHertz(setUp, options), hertz, hertz / 10_000);
}

describe('clocks', () => {
  for (const [divm, hertz] of [
    [0, 7_372_800],
    [1, 3_686_400],
    [4, 921_600],
    [255, 14_456.47],
  ]) {
    it(`runs at ${hertz} Hz with DIVM = ${divm}`, () => assertRate(`mov DIVM,#${divm}`, {}, hertz));
  }

  it('loads CLKCON and BODCFG from the configuration bytes', () => {
    const chip = run('nop');
    assert.deepEqual([chip.peek('CLKCON'), chip.peek('BODCFG')], [0x83, 0x02]);
    assert.equal(run('nop', { config: { UCFG2: 0x80 } }).peek('CLKCON'), 0x8b);
    assertRate('', { config: { UCFG2: 0x80 } }, 14_745_600);
  });

  it('has no doubler on the older parts, nor for a crystal', () => {
    assertRate('', { chip: 'p89lpc932a1', config: { UCFG2: 0x80 } }, 7_372_800);
    assertRate('', { crystal: 6e6, config: { UCFG2: 0x80 } }, 6e6);
  });

  for (const [crystal, clkcon, source] of [
    [12e6, 0x80, 'high-speed crystal'],
    [1e6, 0x81, 'medium-speed crystal'],
    [32_768, 0x82, 'low-speed crystal'],
  ] as const) {
    it(`selects a ${source} when UCFG1 is not given`, () => {
      const chip = run('nop', { crystal });
      assert.deepEqual([chip.peek('CLKCON'), statusOf(chip).clockSource], [clkcon, source]);
      assertRate('', { crystal }, crystal);
    });
  }

  it('follows UCFG1 where it is given', () => {
    assertRate('', RC_WITH_CRYSTAL, 7_372_800);
    assertRate('', { config: { UCFG1: 0x64 } }, 400_000);
    assertRate('', { crystal: 5e6, config: { UCFG1: 0x67 } }, 5e6);
  });

  it('switches after the wake-up delay of the new source, and back at a reset', () => {
    const chip = boot(`${writeXdata('CLKCON', 0)} \n asked: ${WAIT_FOR_SWITCH} \n done: sjmp $`, RC_WITH_CRYSTAL);
    const { nanos } = chip.runTo('asked');
    assert.equal(summaryOf(chip, 'Clocks'), 'CCLK 7.3728 MHz from the RC oscillator, switching');
    assertNear(chip.runTo('done').nanos - nanos, 165.3 * US, 1.5 * US);
    assert.equal(summaryOf(chip, 'Clocks'), 'CCLK 12 MHz from the high-speed crystal');
    chip.machine.apply({ kind: 'reset', cause: 'external' });
    assert.deepEqual([chip.peek('CLKCON'), chip.machine.scheduler.hertz], [0x83, 7_372_800]);
  });

  it('doubles the RC oscillator while running', () => assertRate(writeXdata('CLKCON', 0x0b), {}, 14_745_600));

  it('runs from the RC oscillator with RCCLK', () => assertRate('orl TRIM,#80h', { crystal: 12e6 }, 7_372_800));

  it('runs slower with a larger TRIM', () => {
    assert.ok(measuredHertz('inc TRIM') < 7_360_000);
    assert.ok(measuredHertz('dec TRIM') > 7_385_000);
  });

  for (const [name, cause, trim] of [
    ['p89lpc9321', 'external', 0x21],
    ['p89lpc9321', 'watchdog', 0x20],
    ['p89lpc935', 'watchdog', 0x21],
  ] as const) {
    it(`${trim === 0x20 ? 'reloads' : 'keeps'} TRIM at a ${cause} reset of the ${name}`, () => {
      const chip = run(once('inc TRIM'), { chip: name });
      chip.machine.apply({ kind: 'reset', cause });
      assert.equal(chip.peek('TRIM'), trim);
    });
  }

  describe('pins', () => {
    const OUTPUTS = 'mov P3M1,#0 \n mov P3M2,#3';
    const levels = (chip) => [chip.pin('P3.1'), chip.pin('P3.0'), chip.peek('P3')];

    it('takes both for a crystal, and one for an external clock', () => {
      assert.deepEqual(levels(run(OUTPUTS)), [1, 1, 3]);
      assert.deepEqual(levels(run(OUTPUTS, { crystal: 12e6 })), ['z', 'z', 0]);
      assert.deepEqual(levels(run(OUTPUTS, { crystal: 12e6, config: { UCFG1: 0x67 } })), ['z', 1, 1]);
    });

    it('takes both for a crystal that only the RTC or the watchdog uses', () => {
      assert.deepEqual(levels(run(`${OUTPUTS} \n mov RTCCON,#1`, RC_WITH_CRYSTAL)), ['z', 'z', 0]);
      assert.deepEqual(levels(run(`${OUTPUTS} \n ${writeXdata('CLKCON', 0x13)}`, RC_WITH_CRYSTAL)), ['z', 'z', 0]);
      assert.deepEqual(levels(run(`${OUTPUTS} \n mov RTCCON,#61h`, RC_WITH_CRYSTAL)), [1, 1, 3]);
    });

    for (const [mode, pcon, periods] of [
      ['Idle', 1, 3686.4],
      ['Power-down', 2, 0],
    ] as const) {
      it(`gives ${periods} periods of CLKOUT a millisecond in ${mode}`, () => {
        const chip = boot(`orl TRIM,#40h \n ${OUTPUTS} \n clr P3.0 \n orl PCON,#${pcon} \n sjmp $`).runFor(10 * US);
        const edges = chip.edges('P3.0');
        chip.runFor(MS);
        assertNear(edges.length / 2, periods, 1);
      });
    }
  });

  describe('mistakes', () => {
    const rule = (title, message, scene) => itReports('clock-misuse', title, message, scene);

    rule('CLKLP above 8 MHz', /CLKLP/, (wrong) => run('orl AUXR1,#80h', { crystal: wrong ? 8_000_001 : 8e6 }));
    rule('doubling the clock under CLKLP', /14.7456 MHz/, (wrong) =>
      run(`mov DIVM,#${wrong ? 0 : 1} \n orl AUXR1,#80h \n ${writeXdata('CLKCON', 0x0b)}`),
    );
    rule('a write to CLKCON during a switch', /under way/, (wrong) => {
      const chip = run(`${writeXdata('CLKCON', 4)} \n ${wrong ? '' : WAIT_FOR_SWITCH} \n ${writeXdata('CLKCON', 3)}`);
      assert.equal(chip.peek('CLKCON'), wrong ? 0x84 : 0x83);
      return chip;
    });
    rule('an undefined source in CLKCON', /does not exist/, (wrong) => run(writeXdata('CLKCON', wrong ? 5 : 4)));
    rule('an undefined source in UCFG1', /does not exist/, (wrong) =>
      run('nop', { config: { UCFG1: wrong ? 0x66 : 0x64 } }),
    );
    rule('a switch to a crystal that is not there', /CLKOK stays 0/, (wrong) => {
      const chip = run(writeXdata('CLKCON', 0), wrong ? {} : RC_WITH_CRYSTAL);
      assert.equal(chip.bit('CLKOK'), wrong ? 0 : 1);
      return chip;
    });
    rule('starting from a crystal of unknown frequency', /assumes 7.3728 MHz/, (wrong) =>
      run('nop', { config: { UCFG1: 0x60 }, crystal: wrong ? undefined : 12e6 }),
    );
    rule('a wiped calibration', /TRIM\[5:0\]/, (wrong) => run(`${wrong ? 'mov' : 'orl'} TRIM,#40h`));
    rule('CLKOUT with a crystal', /XTAL2/, (wrong) =>
      run('orl TRIM,#40h', wrong ? { crystal: 12e6 } : RC_WITH_CRYSTAL),
    );
  });
});
