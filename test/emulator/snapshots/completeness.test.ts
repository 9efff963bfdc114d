/**
 * Nothing that can change may be missing from a snapshot. Each test records a busy machine's whole object graph at
 * several moments, restores each, and compares.
 *
 * `exempt.json` lists what is rightly outside snapshots, each with its reason. A field under `rebuilt` follows the state
 * after a restore, and is compared here. One under `ignored` makes no difference to a run, and is not.
 */
import assert from 'node:assert/strict';
import { Board, createMachine, requireChip } from '@probe51/emulator';
import { assembleText } from '../../support/assemble';
import { PART_EXERCISES, PERIPHERAL_TRIALS } from '../exercises/trials';
import { differencesBetween, recordGraph } from './object-graph';

/** `advance` runs on to the next moment. */
function forgottenIn({ machine, board }, moments, advance) {
  const { chip } = machine;
  const descriptions = [chip, ...chip.registers, ...chip.interrupts, ...board.parts.map(({ kind }) => kind)];
  const record = () => recordGraph({ machine, board }, machine, descriptions);
  const past = Array.from({ length: moments }, (_, moment) => {
    const saved = { graph: record(), snapshot: machine.state.save() };
    advance(moment);
    return saved;
  });
  // From the end to the start and on again, so that each restore has something to undo.
  const forgotten = past.flatMap(({ graph, snapshot }) => {
    machine.state.restore(snapshot);
    return differencesBetween(graph, record());
  });
  return [...new Set(forgotten)].slice(0, 12);
}

describe('a snapshot misses nothing', () => {
  for (const { title, prepare } of PERIPHERAL_TRIALS) {
    it(`in ${title}`, () => {
      const { random, build, nextInput } = prepare();
      const bench = build();
      const { machine } = bench;
      const { chip, scheduler, cpu } = machine;
      const advance = () => {
        const before = cpu.instructions;
        machine.apply(nextInput(bench));
        if (cpu.isWaiting) machine.run(scheduler.nanos + 5e6);
        if (cpu.isWaiting && cpu.instructions === before) machine.apply({ kind: 'reset', cause: 'power-on' });
        machine.run(scheduler.nanos + Math.round((random.below(8000) * 1e9 * chip.clocksPerCycle) / scheduler.hertz));
      };
      assert.deepEqual(forgottenIn(bench, 5, advance), []);
    });
  }

  for (const { kind, build, nanos } of PART_EXERCISES) {
    it(`in the exercise of the part ${kind.id}`, () => {
      const bench = build();
      // Closer together at first, since many exercises end in a long wait.
      const advance = (moment) => bench.machine.run(Math.round(nanos * ((moment + 1) / 7) ** 2));
      assert.deepEqual(forgottenIn(bench, 7, advance), []);
    });
  }
});

describe('the search for forgotten state', () => {
  const byMachine = new WeakMap();
  class Tally {
    count = 0;
  }
  /** Each gives what a careless part would do at an edge. */
  const FAULTS = {
    'a field':
      (_, tally = new Tally()) =>
      () =>
        tally.count++,
    'a captured list':
      (_, edges = []) =>
      () =>
        edges.push(1),
    'a captured map':
      (_, seen = new Map()) =>
      () =>
        seen.set('edge', true),
    'a captured typed array':
      (_, bytes = new Uint8Array(4)) =>
      () =>
        bytes[3]++,
    'a table by machine': (machine) => () => byMachine.set(machine, { hasMoved: true }),
  };

  function search(listenerFor) {
    const chip = requireChip('8051');
    const { segments } = assembleText('again: cpl P1.0 \n sjmp again', chip);
    const bench = {};
    bench.machine = createMachine({ chip, segments, accelerate: false }, (machine) => {
      bench.board = new Board(machine, {});
      machine.pins.watch([8], listenerFor(machine));
    });
    return forgottenIn(bench, 1, () => bench.machine.run(20_000));
  }

  for (const [title, fault] of Object.entries(FAULTS))
    it(`finds ${title}`, () => assert.match(String(search(fault)), /tally|edges|seen|bytes|byMachine/));

  it('finds nothing once it is kept', () => {
    assert.deepEqual(
      search(
        (machine, state = machine.state.keep('tally', { count: 0 })) =>
          () =>
            state.count++,
      ),
      [],
    );
  });
});
