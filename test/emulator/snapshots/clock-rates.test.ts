import assert from 'node:assert/strict';
import { boot } from '../../support/bench';

/** A machine that has only just been powered on, and is given the state of one that has run for 1 ms. */
function restored(source, options) {
  const bench = boot(source, options);
  bench.machine.state.restore(boot(source, options).runFor(1e6).machine.state.save());
  return bench;
}

describe('a clock has its rate after a restore', () => {
  it("if it is the RTC's crystal", () => {
    const bench = restored('mov RTCH,#0 \n mov RTCL,#200 \n mov RTCCON,#1 \n sjmp $', { crystal: 32_768 });
    // 32768 Hz over the prescaler of 128 is 256 counts a second.
    assert.equal(bench.runFor(0.5e9).peek('RTCDATL'), 200 - 128);
  });

  it("if it is the CPU's, divided by DIVM", () => {
    const bench = restored('mov DIVM,#4 \n sjmp $');
    const before = bench.cycles;
    // 7.3728 MHz over 2 times 4, and two clocks to a machine cycle.
    assert.ok(Math.abs(bench.runFor(10e6).cycles - before - 4608) <= 2);
  });
});
