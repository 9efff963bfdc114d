import assert from 'node:assert/strict';
import { Journal, pastOf } from '../../../adapter/src/runtime/past';
import { boot } from '../../support/bench';

describe('a journal with room for four entries that has been given twenty', () => {
  function filled() {
    const bench = boot('again: inc A\n sjmp again');
    const start = bench.machine.state.save();
    const journal = new Journal<number>(bench.machine, 4);
    for (let entry = 1; entry <= 20; entry++) {
      bench.runFor(1e4);
      journal.add(entry);
    }
    return { bench, start, journal };
  }

  it('counts them all, and keeps the newest', () => {
    const { journal } = filled();
    assert.deepEqual([journal.count, journal.entries.slice(-2)], [20, [19, 20]]);
    assert.ok(journal.entries.length <= 4);
  });

  it('is empty again when the run is changed before the first of them', () => {
    const { bench, start, journal } = filled();
    bench.machine.state.restore(start);
    pastOf(bench.machine).fork();
    bench.runFor(5e4);
    assert.deepEqual([journal.count, journal.isForgotten], [0, false]);
  });
});
