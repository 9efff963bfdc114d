import assert from 'node:assert/strict';
import { boot } from '../../support/bench';

function keypad(mask, pattern, onEqual, then = '', enable = 'setb EKBI') {
  const chip = boot(
    `mov KBPATN,#${pattern} \n mov KBCON,#${2 * onEqual} \n mov KBMASK,#${mask} \n ${enable} \n ready: ${then} \n done: sjmp $`,
  );
  const put = (levels) => [0, 1, 2, 3, 4, 5, 6, 7].forEach((pin) => chip.drive(`P0.${pin}`, (levels >> pin) & 1));
  return { chip, put };
}

describe('the keypad interrupt', () => {
  for (const [mask, pattern, onEqual, levels, flag] of [
    [0x0f, 0xff, 0, 0xfe, 1],
    [0x0f, 0xff, 0, 0x7f, 0],
    [0xf0, 0xa0, 1, 0xa5, 1],
    [0xf0, 0xa0, 1, 0xb5, 0],
    [0x00, 0xa0, 1, 0xa0, 0],
  ]) {
    it(`leaves KBIF ${flag} for pins ${levels.toString(16)}, mask ${mask.toString(16)} and PATN_SEL ${onEqual}`, () => {
      const { chip, put } = keypad(mask, pattern, onEqual);
      put(levels);
      assert.equal(chip.runFor(20e3).bit('KBIF'), flag);
    });
  }

  it('needs the pattern for more than 6 clocks, and remembers it', () => {
    const pulse = (nops) =>
      keypad(1, 0xff, 0, `mov P0M1,#0 \n clr P0.0 \n ${'nop \n'.repeat(nops)} setb P0.0`)
        .chip.runFor(20e3)
        .bit('KBIF');
    assert.deepEqual([1, 2, 4].map(pulse), [0, 0, 1]);
  });

  it('sets KBIF again while the pattern lasts', () => {
    const { chip, put } = keypad(1, 0xff, 0, 'mov a,KBCON \n jnb acc.0,ready \n mov KBCON,#0');
    put(0);
    assert.deepEqual([chip.runTo('done').bit('KBIF'), chip.runFor(2e3).bit('KBIF')], [0, 1]);
  });

  it('ends Total power-down', () => {
    const { chip, put } = keypad(1, 0xff, 0, 'setb EA \n mov PCON,#3');
    chip.runFor(5e6);
    put(0);
    assert.ok(chip.runTo(0x3b).nanos > 5.2e6);
  });

  it('reports polling with EKBI off, and a wake-up pin that PT0AD has switched off', () => {
    const findings = (then, enable?) => {
      const { chip, put } = keypad(2, 0x02, 1, then, enable);
      put(then.includes('PCON,') ? 0 : 0xff);
      return chip.runFor(1e5).findingIds;
    };
    assert.deepEqual([findings('mov a,KBCON', ''), findings('mov a,KBCON')], [['keypad-misuse'], []]);
    assert.deepEqual(
      [findings('mov PT0AD,#2 \n mov PCON,#2'), findings('mov PT0AD,#4 \n mov PCON,#2')],
      [['keypad-misuse'], []],
    );
  });
});
