import assert from 'node:assert/strict';
import { boot } from '../../../support/bench';
import { MS, SECOND, US, assertNear, itReports, statusOf, withHandler } from './helpers';

const raise = (chip, source) => chip.machine.apply({ kind: 'raise', source });

/** Sleeps with INT0 enabled, level-triggered unless `setUp` says otherwise. */
function asleep(pcon, options?, setUp = '') {
  const main = `${setUp} \n mov IE,#81h \n orl PCON,#${pcon} \n after: nop`;
  return boot(withHandler(0x03, 'clr EX0', main), options).runFor(10 * MS);
}

describe('Idle and power-down', () => {
  for (const name of ['p89lpc9321', '8051']) {
    it(`stops the ${name} in Idle until an interrupt, whose handler runs first`, () => {
      const main = 'mov TMOD,#1 \n setb TR0 \n mov IE,#82h \n orl PCON,#1 \n after: inc 30h';
      const chip = boot(withHandler(0x0b, 'clr TR0', main), { chip: name }).runFor(MS);
      assert.deepEqual([statusOf(chip).powerMode, chip.machine.cpu.instructions], ['idle', 5]);
      assertNear(chip.runTo('handler').cycles, 65_536 + 5 + 3, 1);
      assert.deepEqual([chip.peek(0x30), chip.peek('PCON')], [0, 0]);
      assert.equal(chip.runTo('done').peek(0x30), 1);
    });
  }

  it('does not sleep on when a request already waits', () => {
    boot(withHandler(0x0b, 'nop', 'setb TF0 \n mov IE,#82h \n orl PCON,#1')).runTo('done', 10 * US);
  });

  it('is not woken by a request that cannot pre-empt the running handler', () => {
    const chip = boot(withHandler(0x0b, 'setb TF1 \n orl PCON,#1', 'mov IE,#8Ah \n setb TF0 \n nop')).runFor(MS);
    assert.deepEqual([statusOf(chip).powerMode, chip.machine.outlook], ['idle', 'halted']);
  });

  it('stops the clock and the timers in Power-down', () => {
    const chip = asleep(2, {}, 'setb TR0');
    const before = [chip.cycles, chip.peek('TL0')];
    assert.deepEqual([chip.runFor(SECOND).cycles, chip.peek('TL0')], before);
  });

  for (const [source, options, micros, hertz] of [
    ['the RC oscillator', {}, 250, 7_372_800],
    ['a 12 MHz crystal', { crystal: 12e6 }, 85.33 + 80, 12e6],
    ['the watchdog oscillator', { config: { UCFG1: 0x64 } }, 80, 400e3],
    ['an external clock', { crystal: 1e6, config: { UCFG1: 0x67 } }, 32, 1e6],
    ["an older part's crystal", { chip: 'p89lpc922', crystal: 10e6 }, 99.2 + 80, 10e6],
    ["an older part's RC oscillator", { chip: 'p89lpc922' }, 30.38 + 80, 7_372_800],
  ] as const) {
    it(`wakes after ${micros.toFixed(1)} µs with ${source}`, () => {
      const chip = asleep(2, options);
      const { nanos } = chip;
      chip.drive('INT0', 0);
      const entry = (3 * 2e9) / hertz;
      assertNear(chip.runTo('handler').nanos - nanos, micros * US + entry, entry / 3 + 10);
      assert.equal(chip.runTo('after').peek('PCON'), 0);
      assert.deepEqual(chip.findings, []);
    });
  }

  for (const [source, fromPowerDown, fromTotal] of [
    ['watchdog-rtc', true, true],
    ['keypad', true, true],
    ['comparators', true, false],
    ['timer0', false, false],
    ['uart', false, false],
    ['eeprom', false, false],
  ] as const) {
    it(`knows which modes the ${source} interrupt ends`, () => {
      const woke = [2, 3].map((pcon) => {
        const chip = boot(`mov DEECON,#0 \n mov IEN1,#0FFh \n mov IEN0,#0FFh \n orl PCON,#${pcon}`).runFor(MS);
        raise(chip, source);
        return statusOf(chip.runFor(250.1 * US)).powerMode === 'normal';
      });
      assert.deepEqual(woke, [fromPowerDown, fromTotal]);
    });
  }

  it('waits for the clock when a reset ends Power-down', () => {
    const chip = asleep(3);
    const { nanos } = chip;
    chip.machine.apply({ kind: 'reset', cause: 'external' });
    assert.equal(statusOf(chip).powerMode, 'reset');
    assertNear(chip.runTo(0).nanos - nanos, 250 * US, 300);
  });

  for (const [name, setUp, mode] of [
    ['8052', '', 'power-down'],
    ['at89s52', '', 'normal'],
    ['at89s52', 'setb IT0', 'power-down'],
  ]) {
    it(`lets PD win over IDL on the ${name}, and is ${mode} after INT0 falls ${setUp}`, () => {
      const chip = asleep(3, { chip: name }, setUp);
      assert.equal(statusOf(chip).powerMode, 'power-down');
      chip.drive('INT0', 0);
      assert.equal(statusOf(chip.runFor(MS)).powerMode, mode);
      assert.deepEqual(chip.findings, []);
    });
  }

  describe('mistakes', () => {
    const rule = (title, message, scene) => itReports('power-misuse', title, message, scene);
    const sleep = (setUp, pcon, options?) => boot(`${setUp} \n orl PCON,#${pcon}`, options).runFor(MS);

    rule('Power-down that no enabled interrupt can end', /\(Timer 0\) can end/, (wrong) =>
      sleep(`mov IEN0,#${wrong ? 0x82 : 0x02}`, 2),
    );
    rule('no way out, unless the watchdog will reset the chip', /sleeps until a reset/, (wrong) =>
      sleep('mov IEN0,#82h', 2, { config: { UCFG1: wrong ? 0x63 : 0xe3 } }),
    );
    rule('a comparator as the way out of Total power-down', /\(Comparators\) can end/, (wrong) =>
      sleep('setb EC \n setb EA', wrong ? 3 : 2),
    );
    rule('waking on an edge', /Clear IT0/, (wrong) => {
      const chip = asleep(2, {}, wrong ? 'setb IT0' : '');
      chip.drive('INT0', 0);
      return chip.runTo('done');
    });
  });
});
