/** The differential test over every chip, kind of peripheral and kind of part. */
import assert from 'node:assert/strict';
import { CHIPS, netsOf } from '@probe51/emulator';
import { PERIPHERAL_KINDS } from '../../../emulator/src/peripherals/kinds';
import { PERIPHERAL_EXERCISES } from '../exercises/peripherals';
import { CHIP_TRIALS, PART_EXERCISES, PART_TRIALS, PERIPHERAL_TRIALS } from '../exercises/trials';
import { OBSERVERS, SideBySide, debuggerActions } from './side-by-side';

const met = new Set();

/** What shows that a part has had traffic: its state, its view and the levels of its nets. */
function lookAtParts({ plain: { machine, board }, snapshot }) {
  const look = (part, index) => [
    snapshot[`part ${index}`],
    part.shown,
    netsOf(part).map((net) => machine.pins.level(net)),
  ];
  return JSON.stringify(board.parts.map(look));
}

function runTrial({ prepare }, rounds, leastLooks = 0) {
  const { random, program, interrupts: wanted, build, nextInput } = prepare();
  const sides = new SideBySide(build, random.pick(OBSERVERS), met, { visits: 1, base: 300, perInstruction: 3 });
  const { cpu, interrupts } = sides.plain.machine;
  interrupts.entered.listen(({ id }) => met.add(id));
  const looks = new Set();
  // A program that has slept, stalled, or left its parts or interrupts alone gets more time.
  const isThin = () =>
    sides.translated.instructions < 2000 || looks.size < leastLooks || wanted.some((id) => !met.has(id));
  for (let round = 0; round < rounds || (isThin() && round < 60); round++) {
    const [before, translatedBefore] = [cpu.instructions, sides.translated.instructions];
    sides.runCycles(random.below(8000));
    // Long enough for flash to be written. A chip that is still asleep after it is reset.
    if (cpu.isWaiting) sides.runFor(5e6);
    if (sides.translated.instructions > translatedBefore) looks.add(lookAtParts(sides));
    const input = cpu.instructions === before ? { kind: 'reset', cause: 'power-on' } : nextInput(sides.plain);
    sides.both(({ machine }) => machine.apply(input));
    if (random.below(4) === 0) sides.both(random.pick(debuggerActions(random, program.steps)));
  }
  assert.ok(sides.translated.instructions > 100, 'hardly any translated code has run');
  assert.ok(looks.size >= leastLooks, 'the part has had no traffic');
}

describe('translated code cannot be told from the interpreter', () => {
  for (const trial of CHIP_TRIALS)
    it(`in ${trial.title}`, () => {
      runTrial(trial, 4);
    });
  for (const trial of PERIPHERAL_TRIALS)
    it(`in ${trial.title}`, () => {
      runTrial(trial, 12);
    });
  for (const trial of PART_TRIALS)
    it(`in ${trial.title}`, () => {
      runTrial(trial, 7, 2);
    });

  for (const { kind, build, nanos } of PART_EXERCISES) {
    for (const observers of ['results', 'edges']) {
      it(`in the exercise of the part ${kind.id}, with its ${observers} observed`, () => {
        const sides = new SideBySide(build, observers, met, { visits: 1, base: 10, perInstruction: 1 });
        const start = sides.plain.machine.state.save();
        const looks = new Set();
        // By the second pass, code that runs only once has been translated too.
        for (const moments of [1, 7]) {
          sides.both(({ machine }) => machine.state.restore(start));
          for (let moment = 0; moment < moments; moment++) {
            sides.runFor(nanos / moments);
            looks.add(lookAtParts(sides));
          }
        }
        assert.ok(looks.size > 1, 'the part has had no traffic');
        assert.ok(sides.translated.instructions > 0, 'no translated code has run');
      });
    }
  }

  it('and each kind of peripheral has its exercise', () => {
    assert.deepEqual(Object.keys(PERIPHERAL_EXERCISES).sort(), [...PERIPHERAL_KINDS].sort());
  });

  it('and these programs have met every interrupt and every kind of observation', () => {
    const interrupts = CHIPS.flatMap((chip) => chip.interrupts.map(({ id }) => id));
    const observations = ['breakpoints', 'read traps', 'write traps', 'findings', 'bytes', 'waveforms', 'transfers'];
    const missed = [...interrupts, ...observations, 'flash programming'].filter((kind) => !met.has(kind));
    assert.deepEqual([...new Set(missed)], []);
  });
});
