import assert from 'node:assert/strict';
import { boot } from '../../../support/bench';
import { FEED, MS, SECOND, US, assertNear, itReports, once, resetsOf, run } from './helpers';
import { summaryOf, withHandler, writeXdata } from './helpers';

const RESETTING = { config: { UCFG1: 0xe3 } };
const LOCKED = { config: { UCFG1: 0xf3 } };
const setUp = (load, control) => `mov WDL,#${load} \n mov WDCON,#${control} \n ${FEED}`;

/** From the end of `code` to the watchdog's reset. */
function timeout(code, options, pcon = 1) {
  const chip = boot(once(`${code} \n fed: nop \n nop \n orl PCON,#${pcon}`), options).runTo('fed');
  const [{ nanos }, resets] = [chip, resetsOf(chip)];
  chip.runFor(2.7 * SECOND);
  return resets.length > 0 ? resets[0].nanos - nanos : Infinity;
}

describe('watchdog', () => {
  for (const [pre, load, clocks] of [
    [0, 0, 33],
    [0, 255, 8193],
    [3, 99, 25_601],
    [6, 0, 2049],
    [6, 255, 524_289],
    [7, 0, 4097],
    [7, 255, 1_048_577],
  ]) {
    it(`resets after ${clocks} clocks with PRE = ${pre} and WDL = ${load}`, () => {
      assert.equal(timeout(setUp(load, (pre << 5) | 5), RESETTING), clocks * 2500);
      const onPclk = timeout(setUp(load, (pre << 5) | 4), { crystal: 12e6, config: { UCFG1: 0xe0 } });
      assertNear(onPclk, (clocks * 1000) / 6, 1);
    });
  }

  it('runs from reset, and marks its own reset', () => {
    const chip = run(once('mov RSTSRC,#0 \n orl PCON,#1'), RESETTING);
    assert.equal(summaryOf(chip, 'Watchdog'), 'resets the chip, 2.611 s left of 2.621 s');
    assertNear(chip.runTo('again', 3 * SECOND).nanos, 2_621_442_500, US);
    assert.deepEqual([chip.peek('RSTSRC'), chip.peek('WDCON'), chip.findings], [0x34, 0xe7, []]);
    chip.machine.apply({ kind: 'reset', cause: 'external' });
    assert.equal(chip.peek('WDCON'), 0xe7);
  });

  it('only adds R_WD on the older parts', () => {
    const chip = run(once(`mov RSTSRC,#0 \n ${setUp(0, 5)}`), { chip: 'p89lpc922', ...RESETTING });
    assert.equal(chip.peek('RSTSRC'), 0x04);
  });

  it('never resets while it is fed, with SFR reads and calls between the steps', () => {
    const feed = 'mov WFEED1,#0A5h \n mov a,P0 \n add a,#1 \n mov WFEED2,#5Ah \n ret';
    const chip = run(`mov WDL,#0 \n mov WDCON,#7 \n next: acall feed \n sjmp next \n feed: ${feed}`, RESETTING);
    assert.deepEqual([chip.bit('R_WD'), chip.bit('WDTOF'), chip.findings], [0, 0, []]);
  });

  it('can be stopped', () => assert.equal(timeout(setUp(0, 1), RESETTING), Infinity));

  it('runs in power-down on its own oscillator or the crystal, but not on PCLK', () => {
    assert.equal(timeout(setUp(0, 5), RESETTING, 3), 82_500);
    assert.equal(timeout(setUp(0, 4), RESETTING, 2), Infinity);
    const onCrystal = `${writeXdata('CLKCON', 0x13)} \n ${setUp(0, 4)}`;
    assertNear(timeout(onCrystal, { ...RESETTING, crystal: 32_768 }, 2), (33 * SECOND) / 32_768, 1);
  });

  it('still notices a broken feed after a snapshot is restored', () => {
    const source = once('mov WFEED1,#0A5h \n between: mov B,#0 \n mov WFEED2,#5Ah');
    const other = boot(source, RESETTING);
    other.machine.state.restore(boot(source, RESETTING).runTo('between').machine.state.save());
    assert.equal(other.runFor(MS).bit('R_WD'), 1);
  });

  describe('timer mode', () => {
    it('does not keep a halted firmware alive, and books nothing once WDTOF is set', () => {
      const chip = run('orl PCON,#1');
      assert.equal(chip.machine.outlook, 'halted');
      assert.deepEqual([chip.runFor(3 * SECOND).bit('WDTOF'), chip.bit('R_WD')], [1, 0]);
      assert.ok(!chip.machine.scheduler.hasAlarm(() => true));
    });

    it('wakes the chip at each underflow', () => {
      const main = `${setUp(255, 5)} \n mov IEN0,#0C0h \n sleep: orl PCON,#3 \n sjmp sleep`;
      const chip = boot(withHandler(0x53, 'anl WDCON,#0FDh', main));
      const first = chip.runTo('handler').nanos;
      assert.equal(chip.runFor(MS).runTo('handler').nanos - first, 20_482_500);
      assert.deepEqual(chip.findings, []);
    });

    it('takes WDCON without a feed, and WDL at the next underflow', () => {
      const main = 'mov WDL,#9 \n mov WDCON,#5 \n mov IEN0,#0C0h \n sleep: orl PCON,#1 \n sjmp sleep';
      const chip = boot(withHandler(0x53, 'anl WDCON,#0FDh', main));
      const first = chip.runTo('handler').nanos;
      assertNear(first, 20_482_500, 5 * US);
      assertNear(chip.runFor(10 * US).runTo('handler').nanos - first, 321 * 2500, 300);
      assert.equal(
        run('anl WDCON,#0FBh \n orl PCON,#1')
          .runFor(3 * SECOND)
          .bit('WDTOF'),
        0,
      );
    });

    it('ignores a wrong feed', () => {
      const chip = run('mov WDL,#0 \n mov WFEED1,#0A5h \n mov B,#0 \n mov WFEED2,#5Ah').runFor(20 * MS);
      assert.deepEqual([chip.peek('WDCON'), chip.bit('R_WD'), chip.findings], [0xe5, 0, []]);
    });
  });

  describe('mistakes', () => {
    const rule = (title, message, scene) => itReports('watchdog-misuse', title, message, scene);

    for (const [title, message, code] of [
      ['an SFR write in a feed', /P0 was written between the two/, 'mov WFEED1,#0A5h \n clr P0.1 \n mov WFEED2,#5Ah'],
      ['WDCON without a feed', /WDL was written between the write to WDCON/, 'mov WDCON,#0E5h \n mov WDL,#3'],
      ['a wrong first key', /5Ah was written to WFEED1/, 'mov WFEED1,#5Ah'],
      ['a wrong second key', /00h was written to WFEED2/, 'mov WFEED1,#0A5h \n mov WFEED2,#0'],
      ['a feed in the wrong order', /without A5h/, 'mov WFEED2,#5Ah'],
    ] as const) {
      rule(title, message, (wrong) => {
        const chip = run(once(wrong ? code : `${FEED} \n clr P0.1`), RESETTING);
        assert.equal(chip.bit('R_WD'), Number(wrong));
        return chip;
      });
    }
    rule('a handler that writes an SFR within a feed', /P0 was written/, (wrong) => {
      const main = `mov IEN0,#${wrong ? 0x82 : 2} \n setb TF0 \n ${FEED}`;
      return boot(withHandler(0x0b, 'clr P0.0', main), RESETTING).runFor(10 * US);
    });
    rule('a longer WDL that was never fed in', /no feed followed/, (wrong) =>
      run(once(`${setUp(0, 5)} \n mov WDL,#9 \n ${wrong ? '' : FEED}`), RESETTING),
    );
    rule('stopping it under WDSE', /change of WDCON is ignored/, (wrong) => {
      const chip = run(setUp(255, wrong ? 0xc0 : 0xc5), LOCKED);
      assert.equal(chip.peek('WDCON'), 0xc5);
      return chip;
    });
    rule('a second WDL under WDSE', /change of WDL is ignored/, (wrong) => {
      const chip = run(`${setUp(200, 0xc5)} \n ${setUp(wrong ? 100 : 200, 0xc5)}`, LOCKED);
      assert.equal(chip.peek('WDL'), 200);
      return chip;
    });
    rule('a second WDCON under WDSE', /change of WDCON/, (wrong) =>
      run(`${setUp(200, 0xc5)} \n ${setUp(200, 0xa5)}`, wrong ? LOCKED : RESETTING),
    );
    rule('Power-down straight after leaving PCLK', /within 4 clocks/, (wrong) =>
      run(`${setUp(255, 0xe4)} \n ${setUp(255, 0xe5)} \n ${wrong ? '' : 'nop \n nop'} \n orl PCON,#2`, RESETTING),
    );
    rule('PCLK as the only way out of Power-down', /counts PCLK/, (wrong) =>
      run(`${setUp(255, 0xe4)} \n mov IEN0,#${wrong ? 0xc0 : 0xc1} \n orl PCON,#2`),
    );
    rule('XTALWD without a crystal', /XTALWD/, (wrong) =>
      run(`${writeXdata('CLKCON', 0x13)} \n ${FEED}`, { ...RESETTING, crystal: wrong ? undefined : 32_768 }),
    );
    rule('an RTC handler that leaves WDTOF set', /shares this interrupt/, (wrong) => {
      const handler = `anl RTCCON,#7Fh \n ${wrong ? '' : 'anl WDCON,#0FDh'}`;
      return boot(withHandler(0x53, handler, `${setUp(0, 5)} \n mov RTCCON,#63h \n mov IEN0,#0C0h`)).runFor(200 * US);
    });
  });
});

describe("the AT89S52's watchdog", () => {
  const ATMEL = { chip: 'at89s52', crystal: 12e6 };
  const START = 'mov WDTRST,#1Eh \n mov WDTRST,#0E1h';

  it('resets the chip 16 383 cycles after a feed, and is off afterwards', () => {
    assert.equal(timeout(`${START} \n djnz r7,$ \n ${START}`, ATMEL), 16_383 * US);
    const chip = boot(once(START), ATMEL);
    const resets = resetsOf(chip);
    assert.deepEqual([summaryOf(chip.runFor(100 * MS), 'Watchdog'), resets.length], ['stopped', 1]);
  });

  it('is not started by one key', () => assert.equal(timeout('mov WDTRST,#0E1h', ATMEL), Infinity));

  it('pauses in Idle with WDIDLE, and in Power-down', () => {
    assert.equal(timeout(`mov AUXR,#10h \n ${START}`, ATMEL), Infinity);
    assert.equal(timeout(START, ATMEL, 2), Infinity);
  });
});
