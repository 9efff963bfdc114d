import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Rate, Scheduler } from '@probe51/emulator';
import { sweep } from '../../support/sweep';

describe('Rate', () => {
  it('is exact for any clock, over days', () => {
    const clocks = [fc.integer({ min: 20_000, max: 640_000_000 }), fc.integer({ min: 1, max: 510 })];
    fc.assert(
      fc.property(clocks[0], clocks[1], fc.integer({ min: 0, max: 1e15 }), (hertz, divider, nanos) => {
        const rate = new Rate(hertz, divider);
        const periods = (BigInt(nanos) * BigInt(hertz)) / (1_000_000_000n * BigInt(divider));
        const back = (periods * 1_000_000_000n * BigInt(divider) + BigInt(hertz - 1)) / BigInt(hertz);
        assert.deepEqual([rate.periodsIn(nanos), rate.nanosFor(Number(periods))], [Number(periods), Number(back)]);
      }),
      { seed: 1, numRuns: sweep(2000) },
    );
  });
});

describe('the scheduler', () => {
  /** At 1 MHz a tick is 62.5 ns. */
  function atOneMegahertz() {
    const scheduler = new Scheduler(32);
    scheduler.setClock(1e6);
    const rung = [];
    const alarm = (kind, name) => scheduler[kind](() => rung.push(`${name}@${scheduler.nanos}`));
    return { scheduler, rung, alarm };
  }

  it('rings alarms of both units in order, each at its own time, ties as booked', () => {
    const { scheduler, rung, alarm } = atOneMegahertz();
    alarm('tickAlarm', 'late').at(32);
    alarm('timeAlarm', 'between').at(1001);
    alarm('tickAlarm', 'first').at(16);
    alarm('tickAlarm', 'second').at(16);
    scheduler.advanceTo(64);
    assert.deepEqual(rung, ['first@1000', 'second@1000', 'between@1001', 'late@2000']);
  });

  it('stretches tick alarms, and only those, when the clock slows or stops', () => {
    const { scheduler, rung, alarm } = atOneMegahertz();
    alarm('tickAlarm', 'clocked').at(32);
    alarm('timeAlarm', 'timed').at(5000);
    scheduler.advanceTo(16);
    scheduler.setClock(1e6, 2);
    scheduler.setClockRunning(false);
    scheduler.skipAhead(Infinity);
    assert.equal(scheduler.skipAhead(Infinity), false);
    scheduler.setClockRunning(true);
    scheduler.skipAhead(Infinity);
    assert.deepEqual(rung, ['timed@5000', 'clocked@7000']);
  });
});
