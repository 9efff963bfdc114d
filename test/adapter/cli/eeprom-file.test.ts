import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { openTarget } from '../../../adapter/src/launch';
import { randomSource } from '../../support/random-program';
import { CLI, ROOT } from '../../support/tools';
import { project } from './project';

const COUNTER = readFileSync(join(ROOT, 'examples', 'eeprom', 'eeprom.asm'));
/** Fills the whole EEPROM with one value after another. */
const FILLER =
  'again: inc r7\nmov DEECON,#31h\nmov DEEDAT,r7\nmov DEEADR,#0\nwait: mov a,DEECON\njnb acc.7,wait\nsjmp again';
/** Saves without a pause, slowly and by halves, so that most kills fall inside a save. It says when one begins. */
const HURRY = `const [fs, every] = [require('fs'), setInterval];
globalThis.setInterval = (action) => every(action, 0);
const write = fs.writeFileSync;
fs.writeFileSync = (file, content, options) => {
  if (content.length === 512) {
    write(file, content.subarray(0, 256));
    fs.writeSync(1, 'saving');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
  write(file, typeof file === 'number' ? content.subarray(256) : content, options);
};
require('module').syncBuiltinESMExports();`;

describe('the EEPROM file', () => {
  for (const name of ['e.bin', 'e.hex']) {
    it(`is created, and carries the contents from run to run as ${name}`, () => {
      const folder = project({ 'a.asm': COUNTER });
      assert.deepEqual(
        [1, 2, 3].map(() => folder.probe51('run', 'a.asm', '--eeprom', name).stdout),
        ['1', '2', '3'],
      );
      if (name === 'e.bin') assert.equal(folder.read(name), `${'\0'.repeat(0x110)}\x03`.padEnd(512, '\0'));
      else assert.match(folder.read(name), /^:\w\w01[01]000(00)*03/m);
    });
  }

  for (const [what, name, content, message] of [
    ['of the wrong size', 'e.bin', 'x'.repeat(256), /256 bytes, but the EEPROM has 512/],
    ['with data beyond the EEPROM', 'e.hex', ':0102000001FC\n:00000001FF\n', /ends at 01FFh/],
    ['in Intel HEX but not named so', 'e.eep', ':0100000001FE\n:00000001FF\n', /Rename it to \.hex/],
    ['that is read-only', 'locked.bin', 'x'.repeat(512), /read-only/],
  ] as const) {
    it(`is refused and left untouched when ${what}`, () => {
      const folder = project({ 'a.asm': COUNTER, [name]: content });
      if (name === 'locked.bin') chmodSync(join(folder.cwd, name), 0o444);
      const { status, stderr } = folder.probe51('run', 'a.asm', '--eeprom', name);
      assert.deepEqual([status, folder.read(name)], [2, content]);
      assert.match(stderr, message);
    });
  }

  it('serves one run at a time', async () => {
    const folder = project({ 'a.asm': FILLER });
    const args = ['run', 'a.asm', '--eeprom', 'e.bin'];
    const { child, exited } = await folder.start(/Chip/, ...args);
    const second = folder.probe51(...args, '--time', '1ms');
    child.kill('SIGKILL');
    await exited;
    assert.deepEqual([second.status, /another run/.test(second.stderr)], [2, true]);
    assert.equal(folder.probe51(...args, '--time', '1ms').status, 0);
    assert.deepEqual(readdirSync(folder.cwd).sort(), ['a.asm', 'e.bin']);
  });

  it('is not saved over what something else has written meanwhile', async () => {
    const folder = project({ 'a.asm': FILLER });
    const target = await openTarget({
      program: join(folder.cwd, 'a.asm'),
      eeprom: join(folder.cwd, 'e.bin'),
      checks: 'off',
    });
    folder.write('e.bin', 'y'.repeat(512));
    target.machine.run(50e6);
    await assert.rejects(target.close(), /something else has changed this file/);
    assert.equal(folder.read('e.bin'), 'y'.repeat(512));
  });

  (process.platform === 'win32' ? it.skip : it)('keeps its old contents when the disk is full', () => {
    const old = ':0101100007E7\n:00000001FF\n';
    const { cwd, read } = project({ 'a.asm': COUNTER, 'e.hex': old });
    // A limit on the size of files, which the whole image is over, fails a write halfway as a full disk does.
    const command = 'ulimit -f 1; exec "$0" "$1" run a.asm --eeprom e.hex';
    const { status, stderr } = spawnSync('sh', ['-c', command, process.execPath, CLI], { cwd, encoding: 'utf8' });
    assert.match(stderr, /e\.hex: cannot write this file: the disk is full/);
    assert.deepEqual([status, read('e.hex'), readdirSync(cwd).sort()], [2, old, ['a.asm', 'e.hex']]);
  });

  it('is whole after each of 100 kills at random moments', async function () {
    this.timeout(300_000);
    const folder = project({ 'a.asm': FILLER, 'hurry.cjs': HURRY, 'e.bin': 'x'.repeat(512) });
    const random = randomSource(1);
    const seen = new Set();
    for (let round = 0; round < 100; round++) {
      const args = ['-r', './hurry.cjs', CLI, 'run', 'a.asm', '--eeprom', 'e.bin'];
      const child = spawn(process.execPath, args, { cwd: folder.cwd });
      const exited = once(child, 'exit');
      assert.match(String(await Promise.race([once(child.stdout, 'data'), exited])), /^saving/);
      await setTimeout(random.below(40));
      child.kill('SIGKILL');
      await exited;
      const image = folder.read('e.bin');
      assert.equal(image, image[0].repeat(512), `round ${round}`);
      seen.add(image);
    }
    assert.ok(seen.size > 1);
  });
});
