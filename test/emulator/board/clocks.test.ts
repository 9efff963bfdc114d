import assert from 'node:assert/strict';
import { boardOf } from '../../support/parts';
import { breadboard, each } from './breadboard';
import { DRIVER, DS1302, frame } from './drivers/ds1302';
import * as i2c from './drivers/i2c';
import { assertMisuse, keptCleanly, pause } from './misuse';

const SLEEP = ' orl PCON,#2\n';

describe('DS1302', () => {
  const clock = (main, more = {}, options = {}) => breadboard([{ ...DS1302, ...more }], main, DRIVER, options);

  it('starts at the time that it is given, and reads it singly and in a burst', () => {
    const bench = clock(frame([0xbf], 8) + frame([0x85], 2) + frame([0x91], 1), { time: '2024-02-29 13:45:07' });
    // That was a Thursday.
    assert.deepEqual(keptCleanly(bench), [0x07, 0x45, 0x13, 0x29, 0x02, 5, 0x24, 0, 0x13, 0x13, 0x5c]);
  });

  for (const [time, seconds, later] of [
    ['2024-02-28 23:59:59', 1, '2024-02-29 00:00:00'],
    ['2023-02-28 23:59:59', 1, '2023-03-01 00:00:00'],
    ['2025-04-30 22:59:30', 3631, '2025-05-01 00:00:01'],
    ['2099-12-31 23:59:59', 1, '2000-01-01 00:00:00'],
    ['2025-01-30', 3 * 86400, '2025-02-02 00:00:00'],
  ] as const) {
    it(`counts from ${time} to ${later}`, () => {
      assert.equal(
        clock(SLEEP, { time })
          .runFor(seconds * 1e9)
          .shown().time,
        later,
      );
    });
  }

  it('goes from 11 PM to 12 AM of the next day and weekday, a whole second after it was set', () => {
    const set = pause(300) + frame([0xbe, 0x59, 0x59, 0xb1, 0x31, 0x12, 7, 0x24, 0]);
    const bench = clock(`${set}${pause(990)}${frame([0x81], 1)}half: ${pause(10)}${frame([0xbf], 7)}`);
    bench.runTo('half', 2e9);
    assert.deepEqual(keptCleanly(bench), [0x59, 0, 0, 0x92, 1, 1, 1, 0x25]);
    assert.equal(bench.shown().time, '2025-01-01 00:00:00');
  });

  it('stands still while CH is set', () => {
    const halted = clock(frame([0x81], 1) + SLEEP, { running: false }).runFor(5e9);
    assert.deepEqual(
      [halted.peek(0x30), halted.shown().running, halted.shown().time],
      [0x80, false, '2025-01-01 12:00:00'],
    );
    assert.equal(
      clock(frame([0x80, 0x10]) + SLEEP, { running: false })
        .runFor(5.5e9)
        .shown().time,
      '2025-01-01 12:00:15',
    );
  });

  it('has RAM, which a burst need not fill', () => {
    const main = frame([0xfe, 1, 2, 3]) + frame([0xc2, 9, 8]) + frame([0xfc, 7]) + frame([0xff], 4) + frame([0xfd], 1);
    assert.deepEqual(keptCleanly(clock(main)), [1, 9, 3, 0, 7]);
  });

  for (const [title, main, message] of [
    ['a write while it is protected', frame([0x8e, 0x80]) + frame([0x82, 0x30]), /write-protected/],
    ['a short clock burst', frame([0xbe, 1, 2, 3, 4, 5, 6, 7]), /after 7 of its 8 bytes/],
  ] as const) {
    it(`loses ${title}, and reports it`, () => {
      const bench = clock(main + frame([0x83], 1));
      assert.deepEqual(bench.kept(), [0]);
      assertMisuse(bench, 'ds1302', message);
    });
  }

  it('minds a lost write to the trickle charger only if that would have turned it on or off', () => {
    const lose = (byte) => clock(frame([0x8e, 0x80]) + frame([0x90, byte]) + frame([0x91], 1));
    assert.deepEqual(keptCleanly(lose(0)), [0x5c]);
    assertMisuse(lose(0xa5).runTo('done'), 'ds1302', /write-protected/);
  });

  it('reports a time that is not BCD', () => {
    assertMisuse(clock(frame([0x82, 45])).runTo('done'), 'ds1302', /2Dh .* minutes/);
  });

  it('reports a clock that is far too fast', () => {
    const main = `mov P1M1,#0\n${' clr P1.1\n setb P1.1\n'.repeat(2)}`;
    assertMisuse(clock(main, {}, { chip: 'p89lpc9321', crystal: 18e6 }).runTo('done'), 'ds1302', /at 4\.5\d? MHz/);
  });

  it('refuses a day that does not exist', () => {
    assert.throws(() => boardOf({ parts: [{ ...DS1302, time: '2025-02-29' }] }), /"time" must be/);
  });
});

describe('DS1307', () => {
  const { ACK, NACK, read, write } = i2c;
  const clock = (main, more = {}) =>
    breadboard([{ type: 'ds1307', scl: 'P1.2', sda: 'P1.3', ...more }], main, i2c.DRIVER);

  it('answers at 68h, with the weekday before the date', () => {
    const bench = clock(each('probe', 0xd0, 0xd2) + read(8, 0xd0, 0), { time: '2024-02-29 13:45:07' });
    assert.deepEqual(keptCleanly(bench), [ACK, NACK, 0x07, 0x45, 0x13, 5, 0x29, 0x02, 0x24, 0x03]);
  });

  it('is set, and has its 12-hour flag in bit 6', () => {
    const bench = clock(write(0xd0, 0, 0x58, 0x59, 0x51, 2, 0x15, 0x06, 0x30) + SLEEP).runFor(1.5e9);
    assert.equal(bench.shown().time, '2030-06-15 11:59:59');
    assert.equal(bench.runFor(3601e9).shown().time, '2030-06-15 13:00:00');
  });

  it('does not roll over within a read', () => {
    const main = `${i2c.start(0xd0, 0)}${i2c.start(0xd1)} lcall take\n${pause(1000)}half: lcall take_last\n`;
    const bench = clock(main, { time: '2025-01-01 12:00:59' });
    bench.runTo('half', 2e9);
    assert.deepEqual(bench.kept(), [0x59, 0]);
  });

  it('takes the time anew when a read wraps round to the seconds', () => {
    const main = `${i2c.start(0xd0, 0x3d)}${i2c.start(0xd1)} lcall take\n${pause(1000)}half:${' lcall take\n'.repeat(2)} lcall take_last\n`;
    assert.equal(clock(main).runTo('half', 2e9).kept().at(-1), 1);
  });

  it('starts the second anew only when the seconds are written', () => {
    const after = (register) =>
      clock(pause(600) + write(0xd0, register, 0x30) + SLEEP)
        .runFor(1.2e9)
        .shown().time;
    assert.deepEqual([after(0), after(1)], ['2025-01-01 12:00:30', '2025-01-01 12:30:01']);
  });

  it('wraps from the end of its RAM to the seconds', () => {
    assert.deepEqual(clock(write(0xd0, 0x3e, 1, 2, 0x33) + read(3, 0xd0, 0x3e)).kept(), [1, 2, 0x33]);
  });

  for (const [control, edges] of [
    [0x10, 2],
    [0x11, 8192],
    [0x13, 65536],
    [0x80, 0],
  ]) {
    it(`gives ${edges} edges a second with the control byte ${control.toString(16)}h`, () => {
      const bench = clock(write(0xd0, 7, control) + SLEEP, { sqw: 'P3.2' }).runFor(1e7);
      const seen = bench.edges('P3.2');
      bench.runFor(1e9);
      assert.equal(seen.length, edges);
      if (edges === 0) assert.equal(bench.pin('P3.2'), 1);
    });
  }
});
