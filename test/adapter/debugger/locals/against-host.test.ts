import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadProgram } from '../../../../adapter/src/firmware';
import { Image } from '../../../../adapter/src/firmware/image';
import { sweep } from '../../../support/sweep';
import { describeWith } from '../../../support/tools';
import { project } from '../../cli/project';
import { hostLog } from './host';
import { CHIP_PRELUDE, judge, type Verdict } from './judge';
import { randomProgram } from './random-program';

const MODELS = { small: [], large: ['--model-large'], 'stack-auto': ['--stack-auto'] };

function prepare(source) {
  const { cwd } = project({ 'a.c': source, 'chip.h': CHIP_PRELUDE });
  const argumentsFor = (more) => ['-Wp-include,chip.h', ...more];
  let log;
  return {
    cwd,
    argumentsFor,
    verdict: (more, file = 'a.c') =>
      judge(join(cwd, file), source, (log ??= hostLog(source)), {
        sdccArgs: file === 'a.c' ? argumentsFor(more) : undefined,
      }),
  };
}

const written = (name) => prepare(readFileSync(join(__dirname, 'programs', `${name}.c`), 'utf8'));

function assertMet({ wrong, missing, ...tallies }: Verdict, targets) {
  assert.deepEqual(wrong, []);
  for (const [kind, share] of Object.entries<number>(targets)) {
    const { shown, asked } = tallies[kind];
    assert.ok(
      asked > 50 && shown >= share * asked,
      `${kind}: ${shown} of ${asked}\n${[...new Set(missing)].join('\n')}`,
    );
  }
}

describeWith(['sdcc', 'g++'], 'locals, against a build for the host', () => {
  for (const name of ['numbers', 'pointers']) {
    let program;
    for (const [model, sdccArgs] of Object.entries(MODELS)) {
      it(`are right, and shown where they are read and in callers: ${name}, ${model}`, async () => {
        assertMet(await (program ??= written(name)).verdict(sdccArgs), { lines: 0.9, callers: 0.8 });
      });
    }
  }

  it('are right among bits and jumps, in the medium model', async () => {
    assertMet(await written('clock').verdict(['--model-medium']), { lines: 0.9, callers: 0.8 });
  });

  let interrupted;
  for (const [model, bank] of [
    ['small', 0],
    ['small', 1],
    ['large', 0],
  ]) {
    it(`are shown below a handler that uses bank ${bank}: ${model}`, async () => {
      const verdict = await (interrupted ??= written('interrupted')).verdict([...MODELS[model], `-DBANK=${bank}`]);
      assertMet(verdict, { lines: 0.9, callers: 0.8, interrupted: 0.8 });
    });
  }

  it('are right, if shown at all, behind a loop that the optimiser has deleted', async () => {
    const { wrong, compared } = await prepare(randomProgram(7919 * 187)).verdict(MODELS.small);
    assert.deepEqual(wrong, []);
    assert.ok(compared > 500, `${compared} values`);
  });

  const seeds = [1, 5, 29, 139, 140, 157, 164, 202, 234];
  for (const seed of seeds.slice(0, sweep(seeds.length))) {
    it(`are right in random program ${seed}`, async () => {
      const program = prepare(randomProgram(7919 * seed));
      for (const model of ['small', 'large']) assertMet(await program.verdict(MODELS[model]), { lines: 0.8 });
    });
  }

  it('come with the very code that SDCC makes by itself', async () => {
    for (const name of ['numbers', 'pointers']) {
      const { cwd, argumentsFor } = written(name);
      for (const more of Object.values(MODELS)) {
        execFileSync('sdcc', ['--debug', ...argumentsFor(more), 'a.c'], { cwd, stdio: 'ignore' });
        const codeOf = async (file, options = {}) =>
          Image.of((await loadProgram(join(cwd, file), { chip: '8052', ...options })).segments).code;
        assert.deepEqual(await codeOf('a.c', { sdccArgs: argumentsFor(more) }), await codeOf('a.ihx'));
      }
    }
  });

  it('are right in an image that was built outside, and shown below a handler', async () => {
    const { cwd, argumentsFor, verdict } = written('interrupted');
    execFileSync('sdcc', ['--debug', ...argumentsFor(['-DBANK=0']), 'a.c'], { cwd, stdio: 'ignore' });
    assertMet(await verdict([], 'a.ihx'), { lines: 0.5, interrupted: 0.4 });
  });
});
