import assert from 'node:assert/strict';
import { boot } from '../../../support/bench';
import { MS, US, assertNear, itReports, once, resetsOf, run, statusOf } from './helpers';

const NO_RESET_PIN = { config: { UCFG1: 0x23 } };
const BOOT_CODE = 'sjmp $ \n org 1F00h \n loader: sjmp $';

function pulse(chip, nanos) {
  chip.machine.apply({ kind: 'pin', pin: 13, level: 0 });
  chip.runFor(nanos).drive('P1.5', 'z');
  return chip;
}

function poweredUpWithResetLow(source, options?) {
  const chip = boot(source, options);
  chip.machine.apply({ kind: 'vdd', volts: 0 });
  chip.runFor(MS).drive('P1.5', 0);
  chip.machine.apply({ kind: 'vdd', volts: 3.3 });
  return chip;
}

describe('resets', () => {
  it('starts with the first instruction at time 0', () => {
    const chip = boot('nop \n next: sjmp $').runTo('next');
    assert.deepEqual([chip.cycles, chip.nanos, chip.peek('RSTSRC')], [1, 272, 0x30]);
  });

  it('adds up the flags in RSTSRC', () => {
    assert.equal(run(once('orl AUXR1,#8')).peek('RSTSRC'), 0x32);
    const chip = run(once('mov RSTSRC,#0 \n orl AUXR1,#8'));
    assert.deepEqual([chip.peek('RSTSRC'), chip.peek('AUXR1'), statusOf(chip).lastReset], [0x02, 0, 'software']);
    assert.equal(pulse(chip, US).peek('RSTSRC'), 0x03);
  });

  it('lets software clear flags but not set them', () => {
    assert.equal(run('mov RSTSRC,#5Fh').peek('RSTSRC'), 0x10);
  });

  it('never resets for 256 increments of AUXR1', () => {
    assert.equal(run('next: inc AUXR1 \n djnz r7,next').peek('RSTSRC'), 0x30);
  });

  it('holds the chip, and its watchdog, while the pin is low', () => {
    const chip = run('inc 30h \n mov P0M1,#0', { config: { UCFG1: 0xe3 } });
    const resets = resetsOf(chip);
    chip.drive('P1.5', 0);
    chip.runFor(5000 * MS);
    assert.deepEqual([statusOf(chip).powerMode, chip.peek('P0M1'), chip.peek(0x30)], ['reset', 0xff, 1]);
    chip.drive('P1.5', 'z');
    assert.deepEqual([chip.runFor(US).peek(0x30), resets.length, chip.pin('P1.5')], [2, 1, 1]);
  });

  it('rejects a 50 ns pulse and accepts one of 125 ns', () => {
    const asleep = () => run(once('orl PCON,#2'));
    assert.equal(pulse(asleep(), 50).runFor(MS).bit('R_EX'), 0);
    assert.equal(pulse(asleep(), 125).runFor(MS).bit('R_EX'), 1);
  });

  it('leaves P1.5 a plain input with RPE = 0', () => {
    const chip = pulse(run('nop', NO_RESET_PIN), MS);
    assert.deepEqual([chip.bit('R_EX'), chip.pin('P1.5')], [0, 'z']);
  });

  itReports('power-misuse', 'P1.5 low at power-up with RPE = 0', /P1.5 is low/, (wrong) => {
    const chip = poweredUpWithResetLow('inc 30h \n sjmp $', wrong ? NO_RESET_PIN : {}).runFor(MS);
    assert.equal(chip.peek(0x30), 0);
    chip.drive('P1.5', 1);
    assert.deepEqual([chip.runFor(MS).peek(0x30), chip.peek('RSTSRC')], [1, 0x31]);
    return chip;
  });

  it("sets the AT89S52's POF at power-on only", () => {
    const afterReset = (code) => {
      const chip = run(once(code), { chip: 'at89s52' });
      chip.machine.apply({ kind: 'reset', cause: 'external' });
      return chip.peek('PCON');
    };
    assert.deepEqual([afterReset('nop'), afterReset('mov PCON,#0')], [0x10, 0]);
  });

  describe('boot address', () => {
    it('is used with BSB, and follows BOOTVEC', () => {
      assert.equal(boot(BOOT_CODE).machine.cpu.pc, 0);
      assert.equal(boot(BOOT_CODE, { config: { BOOTSTAT: 1 } }).machine.cpu.pc, 0x1f00);
      assert.equal(boot(BOOT_CODE, { config: { BOOTSTAT: 1, BOOTVEC: 0x12 } }).machine.cpu.pc, 0x1200);
      assert.equal(boot(BOOT_CODE, { chip: 'p89lpc936', config: { BOOTSTAT: 1 } }).machine.cpu.pc, 0x3f00);
    });

    it('is used after a break reset', () => {
      const chip = boot(BOOT_CODE);
      chip.machine.apply({ kind: 'reset', cause: 'break' });
      assert.deepEqual([chip.machine.cpu.pc, chip.peek('RSTSRC')], [0x1f00, 0x38]);
    });

    for (const [pulses, wait, high, start] of [
      [3, 100, 16, 0x1f00],
      [3, 1000, 32, 0x1f00],
      [2, 100, 16, 0],
      [4, 100, 16, 0],
      [3, 40, 16, 0],
      [3, 1000, 40, 0],
    ]) {
      it(`is ${start ? '' : 'not '}used after ${pulses} pulses, ${high} µs apart, from ${wait} µs on`, () => {
        const chip = poweredUpWithResetLow(BOOT_CODE).runFor(wait * US);
        chip.drive('P1.5', 1);
        for (let n = 0; n < pulses; n++) pulse(chip.runFor(high * US), 48 * US);
        assert.equal(chip.runFor(MS).machine.cpu.pc, start);
      });
    }
  });

  it('has the wake-up delay at a later power-on', () => {
    const chip = run('nop');
    const { nanos } = chip;
    chip.machine.apply({ kind: 'reset', cause: 'power-on' });
    assertNear(chip.runTo(0).nanos - nanos, 250 * US, 300);
  });
});
