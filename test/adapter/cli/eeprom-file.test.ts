import assert from 'node:assert/strict';
import { chmodSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { randomSource } from '../../support/random-program';
import { ROOT } from '../../support/tools';
import { project } from './project';

const COUNTER = readFileSync(join(ROOT, 'examples', 'eeprom', 'eeprom.asm'));
/** Fills the whole EEPROM with one value after another. */
const FILLER =
  'again: inc r7\nmov DEECON,#31h\nmov DEEDAT,r7\nmov DEEADR,#0\nwait: mov a,DEECON\njnb acc.7,wait\nsjmp again';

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

  it('serves one run at a time, and is whole whenever that is killed', async () => {
    const folder = project({ 'a.asm': FILLER });
    const random = randomSource(1);
    const args = ['run', 'a.asm', '--eeprom', 'e.bin'];
    for (let round = 0; round < 6; round++) {
      const { child, exited } = await folder.start(/Chip/, ...args);
      if (round === 0) assert.match(folder.probe51(...args, '--time', '1ms').stderr, /another run/);
      await setTimeout(random.below(300));
      child.kill('SIGKILL');
      await exited;
      const image = folder.read('e.bin');
      assert.equal(image, image[0].repeat(512));
    }
  });
});
