import assert from 'node:assert/strict';
import { boot } from '../../../support/bench';
import { MS, SECOND, US, assertNear, itReports, once, run, summaryOf, withHandler } from './helpers';

const WATCH_CRYSTAL = { crystal: 32_768, config: { UCFG1: 0x63 } };
const start = (reload, control = 0x61) =>
  `mov RTCH,#${reload >> 8} \n mov RTCL,#${reload & 0xff} \n mov RTCCON,#${control}`;
const count = (chip) => (chip.peek('RTCDATH') << 8) | chip.peek('RTCDATL');

/** Sleeps between interrupts, and notes when each is requested. */
function ticking(setUp, pcon, options?, handler = '') {
  const main = `anl WDCON,#0FBh \n ${setUp} \n started: mov IEN0,#0C0h \n sleep: orl PCON,#${pcon} \n sjmp sleep`;
  const chip = boot(withHandler(0x53, `anl RTCCON,#7Fh \n ${handler}`, main), options).runTo('started');
  const times = [chip.nanos];
  const flag = chip.machine.registers.bit('RTCF');
  flag.register.onChange(() => void (flag.isSet && times.push(chip.nanos)));
  return { chip, period: (n) => times[n + 1] - times[n], times };
}

describe('RTC', () => {
  for (const [reload, control, options, nanos] of [
    [0xe0ff, 0x63, {}, SECOND],
    [0x0e9f, 0x63, {}, 65 * MS],
    [0xffff, 0x63, {}, 1_137_777_778],
    [0, 0x63, {}, 17_361],
    [0x00ff, 0x43, WATCH_CRYSTAL, SECOND],
    [0xffff, 0x43, WATCH_CRYSTAL, 256 * SECOND],
  ] as const) {
    it(`has a period of ${nanos} ns with N = ${reload}`, () => {
      const { chip, period } = ticking(start(reload, control), 1, options);
      chip.runFor(2.5 * nanos);
      assertNear(period(0), nanos, 1);
      assertNear(period(1), nanos, 1);
      assert.deepEqual(chip.findings, []);
    });
  }

  it('slows with DIVM on CCLK, but not on the crystal', () => {
    for (const [control, nanos] of [
      [0x63, 64 * MS],
      [0x03, 16 * MS],
    ]) {
      const { chip, period } = ticking(`mov DIVM,#2 \n ${start(999, control)}`, 1, { crystal: 8e6 });
      chip.runFor(100 * MS);
      assertNear(period(0), nanos, 1);
    }
  });

  for (const [pcon, reload, control, options] of [
    [2, 0xe0ff, 0x63, {}],
    [3, 0x00ff, 0x43, WATCH_CRYSTAL],
  ] as const) {
    it(`wakes the chip from PMOD ${pcon} for ten minutes without drifting`, () => {
      const { chip, times } = ticking(start(reload, control), pcon, options);
      chip.runFor(600.5 * SECOND);
      assertNear(times[600] - times[0], 600 * SECOND, 5 * US);
      assert.deepEqual([times.length, chip.findings], [601, []]);
    });
  }

  it('takes a new N at the next reload', () => {
    const { chip, period } = ticking(start(575, 0x63), 1, {}, 'mov RTCH,#4 \n mov RTCL,#7Fh');
    chip.runFor(50 * MS);
    assert.deepEqual([0, 1, 2].map(period), [10 * MS, 10 * MS, 20 * MS]);
  });

  it('shows its count beside the reload value, also while RTCF stays set', () => {
    const chip = boot(`${start(575)} \n started: orl PCON,#1`).runTo('started');
    assert.equal(count(chip), 575);
    chip.runFor(1005 * MS);
    assert.deepEqual([count(chip), chip.peek('RTCL'), chip.bit('RTCF')], [287, 0x3f, 1]);
    assert.equal(summaryOf(chip, 'RTC'), 'every 10 ms from CCLK, count 011Fh, reload 023Fh, 5 ms left');
  });

  it('restarts only when RTCEN rises, and holds its count while stopped', () => {
    const after = (code) => count(run(`${start(0x1000)} \n mov r7,#128 \n djnz r7,$ \n ${code} \n mov PCONA,#80h`));
    assert.equal(after('mov RTCCON,#61h'), 0x1000 - 4);
    assert.equal(after('mov RTCCON,#60h'), 0x1000 - 4);
    assert.equal(after('mov RTCCON,#60h \n mov RTCCON,#61h'), 0x1000);
  });

  for (const [name, cause, control] of [
    ['p89lpc9321', 'software', 0xe1],
    ['p89lpc9321', 'watchdog', 0x60],
    ['p89lpc932a1', 'watchdog', 0xe1],
  ] as const) {
    it(`${control & 1 ? 'counts on through' : 'is stopped by'} a ${cause} reset of the ${name}`, () => {
      const chip = run(once(start(1151)), { chip: name });
      chip.machine.apply({ kind: 'reset', cause });
      assert.equal(chip.runFor(10.1 * MS).peek('RTCCON'), control);
    });
  }

  it('keeps a halted firmware alive only if it would interrupt', () => {
    assert.equal(run(`${start(0xffff, 0x63)}`).machine.outlook, 'halted');
    assert.equal(ticking(start(0xffff, 0x63), 2).chip.runFor(MS).machine.outlook, 'running');
  });

  itReports('rtc-misuse', 'a change of RTCS while it runs', /RTCS was changed/, (wrong) => {
    const chip = run(`${start(0xffff)} \n mov RTCCON,#${wrong ? 1 : 0}`);
    assert.equal(chip.peek('RTCCON') & 0x60, 0x60);
    return chip;
  });
  itReports('rtc-misuse', 'a crystal that is not there', /61h to RTCCON/, (wrong) => {
    const chip = run(start(0, 1), wrong ? {} : WATCH_CRYSTAL);
    assert.equal(chip.bit('RTCF'), wrong ? 0 : 1);
    return chip;
  });
  itReports('power-misuse', 'a start under RTCPD', /RTCPD/, (wrong) => {
    const chip = run(`mov PCONA,#${wrong ? 0x80 : 0x7f} \n ${start(0)}`);
    assert.equal(chip.bit('RTCF'), wrong ? 0 : 1);
    return chip;
  });
});
