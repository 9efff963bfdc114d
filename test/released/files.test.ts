/** What users made with release 0.1.0 runs unchanged. The expected results are that release's own. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { CLI, ROOT, describeWith } from '../support/tools';
import recorded from './0.1.0/runs.json';
import { command, copyOfRelease, observeRun, runs } from './observe';

/** Results of the release that were wrong: its HD44780 lacked the pull-ups, and held the busy flag while E was high. */
const CORRECTED = {
  'examples/lcd': ['instructions', 'waveforms'],
  'boards/lcd.json': ['sfr', 'waveforms'],
};

describe('release 0.1.0', () => {
  let cwd;
  before(() => (cwd = copyOfRelease()));

  function itRunsAsBefore(name) {
    it(`${name} runs as it did`, () => {
      const seen = observeRun(CLI, runs()[name], cwd);
      const fields = Object.keys(recorded[name]).filter((field) => !CORRECTED[name]?.includes(field));
      const compared = (results) => Object.fromEntries(fields.map((field) => [field, results[field]]));
      assert.deepEqual(compared(seen), compared(recorded[name]));
    });
  }
  const isC = (name) => runs()[name][0].endsWith('.c');
  Object.keys(recorded)
    .filter((name) => !isC(name))
    .forEach(itRunsAsBefore);
  describeWith(['sdcc'], 'in C', () => Object.keys(recorded).filter(isC).forEach(itRunsAsBefore));

  it('examples/lcd shows its caption', async () => {
    const { load } = await import('../../dist/library.js');
    const firmware = await load(join(cwd, 'examples', 'lcd', 'lcd.asm'));
    firmware.runFor('600ms');
    const { lines } = firmware.parts.find(({ type }) => type === 'hd44780');
    assert.deepEqual(
      lines.map((line) => line.trimEnd()),
      ['Button presses:', '00'],
    );
  });

  for (const extension of ['bin', 'hex']) {
    it(`an EEPROM file in .${extension} is read, and written back as the release writes it`, () => {
      const [before, after] = [2, 3].map((starts) => join(cwd, 'eeprom', `${starts}-starts.${extension}`));
      assert.equal(command(CLI, ['run', 'examples/eeprom/eeprom.asm', '--eeprom', before], cwd).stdout, '3');
      assert.deepEqual(readFileSync(before), readFileSync(after));
    });
  }

  it('its firmware test passes', () => {
    mkdirSync(join(cwd, 'node_modules'));
    symlinkSync(ROOT, join(cwd, 'node_modules', 'probe51'), 'junction');
    symlinkSync(join(ROOT, 'node_modules', 'mocha'), join(cwd, 'node_modules', 'mocha'), 'junction');
    const args = [join('node_modules', 'mocha', 'bin', 'mocha.js'), 'examples/firmware-test/firmware.test.mjs'];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
    assert.equal(status, 0, stdout + stderr);
    assert.match(stdout, /3 passing/);
  });
});
