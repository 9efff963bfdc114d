import assert from 'node:assert/strict';
import { Board, CODE, createMachine, requireChip } from '@probe51/emulator';
import { assembleText } from '../../support/assemble';
import { boardOf } from '../../support/parts';
import { randomSource } from '../../support/random-program';
import { sweep } from '../../support/sweep';
import { MADE_UP } from '../chips/made-up-chip';
import { SEEDS } from '../exercises/trials';
import { MAIN, SUBROUTINE, randomFirmware } from './random-firmware';
import { SCENES, sourceOf } from './scenes';
import { SideBySide, debuggerActions } from './side-by-side';

const PROGRAMS = sweep(36 * SEEDS.length);
/** What has come about in all the programs together, so that none of it is covered in name only. */
const met = new Set();
let translatedPrograms = 0;

function randomBoard(random, chip) {
  const txd = chip.name === 'p89lpc9321' ? 'P1.0' : 'P3.1';
  const parts = random.pick([
    [],
    [],
    [{ type: 'led', pin: 'P2.1' }],
    [{ type: 'wire', pins: [random.pick([txd, 'P2.0']), 'P2.2'] }],
  ]);
  return { ...boardOf({ parts }, chip), terminal: { baud: random.pick([undefined, undefined, undefined, 115_200]) } };
}

function randomAction(random, end) {
  const addresses = [0x110, MAIN + random.below(end - MAIN), MAIN + random.below(end - MAIN)];
  const pin = random.pick([12, 12, 8, 16, 25]);
  const [level, byte] = [random.pick([0, 1, 'z']), random.pick([0x00, 0x04, 0x23])];
  return random.pick([
    ...debuggerActions(random, addresses),
    ({ machine }) => machine.apply({ kind: 'pin', pin, level }),
    ({ machine }) => machine.apply({ kind: 'write', cell: CODE + SUBROUTINE, bytes: [byte] }),
    ({ machine }) => machine.apply({ kind: 'reset', cause: 'external' }),
    () => undefined,
  ]);
}

/** Runs both sides for stretches of random length, and does the same to both in between. Says whether code was translated. */
function compare(random, { boardOptions = {}, observers = 'events', nextAction = () => () => {}, ...options }) {
  const build = () => {
    let board;
    const machine = createMachine(
      { ...options, accelerate: false },
      (built) => (board = new Board(built, boardOptions)),
    );
    return { machine, board };
  };
  const sides = new SideBySide(build, observers, met);
  for (let round = 0; round < 25; round++) {
    sides.runCycles(random.below(8000));
    sides.both(nextAction());
  }
  return sides.translated.instructions > 0;
}

describe('translated code beside the plain interpreter', () => {
  for (const [title, scene] of Object.entries(SCENES)) {
    it(`cannot be told apart in firmware that ${title}`, () => {
      const chip = requireChip(scene[0]);
      const { segments } = assembleText(sourceOf(scene), chip);
      for (const observers of ['events', 'edges']) {
        assert.ok(compare(randomSource(0), { chip, segments, observers, assumptions: scene[4] }));
      }
    });
  }

  for (let seed = 0; seed < PROGRAMS; seed++) {
    const chip = requireChip(['p89lpc9321', '8052', '8051'][seed % 3]);
    it(`cannot be told apart in random program ${seed} on the ${chip.title}`, () => {
      const random = randomSource(seed);
      const { code, end } = randomFirmware(random, chip);
      const segments = [{ address: 0, bytes: code }];
      const [boardOptions, observers] = [randomBoard(random, chip), seed % 4 === 3 ? 'edges' : 'events'];
      const nextAction = () => randomAction(random, end);
      if (compare(random, { chip, segments, boardOptions, observers, nextAction })) translatedPrograms++;
    });
  }

  for (let seed = 0; seed < sweep(6); seed++) {
    it(`cannot be told apart in random program ${seed} on a chip with a cycle table of its own`, () => {
      const random = randomSource(PROGRAMS + seed);
      const { code, end } = randomFirmware(random, requireChip('8052'));
      const segments = [{ address: 0, bytes: code }];
      compare(random, { chip: MADE_UP, segments, nextAction: () => randomAction(random, end) });
    });
  }

  it('has met all that it is meant to cover', function () {
    assert.ok(translatedPrograms > 0.9 * PROGRAMS);
    if (PROGRAMS < 36) this.skip();
    const observations = ['breakpoints', 'read traps', 'write traps', 'findings', 'waveforms', 'flash programming'];
    const wanted = [...observations, 'bytes', 'timer0', 'timer2', 'int0', 'uart', 'returns', 'skipped polling'];
    assert.deepEqual(
      wanted.filter((kind) => !met.has(kind)),
      [],
    );
  });
});
