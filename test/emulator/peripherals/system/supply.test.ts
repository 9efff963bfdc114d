import assert from 'node:assert/strict';
import { boot } from '../../../support/bench';
import { MS, US, assertNear, itReports, once, resetsOf, run, setVdd, statusOf } from './helpers';
import { summaryOf, withHandler, writeXdata } from './helpers';

const modeAt = (chip, volts) => statusOf(setVdd(chip, volts).runFor(MS)).powerMode;
const INTERRUPT_ON = 'mov RSTSRC,#0 \n orl PCON,#10h \n setb EBO \n setb EA';

describe('supply', () => {
  for (const [name, UCFG1, trip, release] of [
    ['p89lpc9321', 0x4b, 2.2, 2.3],
    ['p89lpc9321', 0x63, 2.4, 2.5],
    ['p89lpc9321', 0x6b, 3.0, 3.1],
    ['p89lpc935', 0x63, 2.5, 2.6],
  ] as const) {
    it(`holds the ${name} in reset from below ${trip} V until ${release} V`, () => {
      const chip = run(once('mov RSTSRC,#0'), { chip: name, config: { UCFG1 } });
      const modes = [trip, trip - 0.01, release - 0.01, release].map((volts) => modeAt(chip, volts));
      assert.deepEqual(modes, ['normal', 'reset', 'reset', 'normal']);
      assert.deepEqual([chip.peek('RSTSRC'), chip.machine.cpu.pc], [0x20, chip.symbols.get('AGAIN')]);
    });
  }

  for (const [code, trip] of [
    [1, 2.4],
    [2, 2.7],
    [3, 3.2],
  ]) {
    it(`interrupts below ${trip} V with BODCFG = ${code}`, () => {
      const main = `${writeXdata('BODCFG', code)} \n ${INTERRUPT_ON}`;
      const chip = boot(withHandler(0x2b, 'nop', main), { config: { UCFG1: 0x4b } });
      assert.equal(setVdd(chip, trip).runFor(MS).bit('BOIF'), 0);
      assert.equal(
        setVdd(chip, trip - 0.01)
          .runTo('handler', 2 * US)
          .bit('BOIF'),
        1,
      );
    });
  }

  for (const [name, flag, volts] of [
    ['p89lpc9321', 'BOIF', 2.6],
    ['p89lpc935', 'BOF', 2.45],
  ] as const) {
    it(`lets ${flag} end Power-down, and be cleared only once VDD is back`, () => {
      const chip = boot(withHandler(0x2b, 'mov RSTSRC,#0', `${INTERRUPT_ON} \n orl PCON,#2`), { chip: name });
      const resets = resetsOf(chip.runFor(MS));
      assert.equal(setVdd(chip, volts).runTo('handler').runFor(MS).bit(flag), 1);
      assert.equal(setVdd(chip, 3.3).runFor(MS).bit(flag), 0);
      assert.deepEqual([resets, chip.findings], [[], []]);
    });
  }

  it('sets no flag without BOI', () => assert.equal(setVdd(run('nop'), 2.6).bit('BOIF'), 0));

  it('has no detector in Total power-down, until it ends', () => {
    assert.equal(modeAt(run('orl PCON,#2'), 2), 'reset');
    const chip = run('setb EKBI \n setb EA \n orl PCON,#3');
    assert.equal(modeAt(chip, 2), 'total-power-down');
    chip.machine.apply({ kind: 'raise', source: 'keypad' });
    assert.equal(statusOf(chip.runFor(MS)).lastReset, 'brownout');
  });

  it('has no detector on an older part with BOE = 0 or BOPD = 1, nor on an 8051', () => {
    assert.equal(modeAt(run('nop', { chip: 'p89lpc922', config: { UCFG1: 0x43 } }), 2), 'normal');
    assert.equal(modeAt(run('orl PCON,#20h', { chip: 'p89lpc922' }), 2), 'normal');
    assert.equal(modeAt(run('nop', { chip: '8051' }), 2), 'normal');
  });

  it('keeps BODCFG through all resets but power-on', () => {
    const chip = run(once(writeXdata('BODCFG', 3)));
    chip.machine.apply({ kind: 'reset', cause: 'watchdog' });
    assert.equal(chip.peek('BODCFG'), 3);
    chip.machine.apply({ kind: 'reset', cause: 'power-on' });
    assert.equal(chip.peek('BODCFG'), 2);
  });

  for (const [name, delay] of [
    ['p89lpc9321', 250 * US],
    ['8051', 0],
  ] as const) {
    it(`stops the ${name} without power, and starts it afresh when power returns`, () => {
      const chip = run('inc 30h', { chip: name });
      assert.equal(modeAt(chip, 0), 'off');
      const { cycles } = chip;
      const { nanos } = chip.runFor(MS);
      assert.equal(chip.cycles, cycles);
      assertNear(setVdd(chip, 3.3).runTo(0).nanos - nanos, delay, 1100);
      assert.deepEqual([chip.peek(0x30), statusOf(chip).lastReset], [0, 'power-on']);
    });
  }

  it('stays in reset while VDD rises slowly', () => {
    const chip = run('nop');
    const resets = resetsOf(chip);
    const modes = [2, 0.4, 1, 2, 2.45, 2.5].map((volts) => modeAt(chip, volts));
    assert.deepEqual(modes, ['reset', 'off', 'off', 'reset', 'reset', 'normal']);
    assert.deepEqual([resets.map(({ cause }) => cause), chip.peek('RSTSRC')], [['brownout', 'power-on'], 0x30]);
  });

  it('sums up its levels', () => {
    assert.equal(
      summaryOf(run('orl PCON,#11h'), 'Power'),
      'idle, VDD 3.3 V, brownout reset below 2.4 V, brownout interrupt below 2.7 V, last reset: power-on',
    );
  });

  describe('mistakes', () => {
    const rule = (title, message, scene) => itReports('power-misuse', title, message, scene);
    const level = (code) => run(`${writeXdata('BODCFG', code)} \n orl PCON,#10h`);

    rule('an interrupt level that is not above the reset level', /not above/, (wrong) => level(wrong ? 1 : 2));
    rule('the reserved interrupt level', /reserved level code/, (wrong) => level(wrong ? 0 : 3));
    rule('the reserved reset level', /reserved brownout code/, (wrong) =>
      run('nop', { chip: wrong ? 'p89lpc9321' : 'p89lpc935', config: { UCFG1: 0x43 } }),
    );
    rule('18 MHz below 3 V', /needs a VDD of 3 V/, (wrong) =>
      setVdd(run('nop', { crystal: 18e6, config: { UCFG1: wrong ? 0x60 : 0x68 } }), 2.9).runFor(MS),
    );
    rule('the doubler below 2.7 V', /needs a VDD of 2.7 V/, (wrong) =>
      setVdd(run('nop', { config: { UCFG2: 0x80 } }), wrong ? 2.69 : 2.7).runFor(MS),
    );
  });
});
