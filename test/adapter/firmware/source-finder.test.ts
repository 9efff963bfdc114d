import assert from 'node:assert/strict';
import { join } from 'node:path';
import { SourceFinder } from '../../../adapter/src/firmware/source-finder';
import { project } from '../cli/project';

describe('the search for a source', () => {
  it('takes a file from the project around the image, but none from another project in the home folder', () => {
    const { cwd } = project({ 'clock/out/a.hex': '', 'clock/src/tick.c': '', 'radio/uart.c': '' });
    const before = { HOME: process.env.HOME, USERPROFILE: process.env.USERPROFILE };
    Object.assign(process.env, { HOME: cwd, USERPROFILE: cwd });
    try {
      const finder = new SourceFinder(join(cwd, 'clock', 'out', 'a.hex'));
      assert.deepEqual(
        [finder.find('tick.c'), finder.find('uart.c')],
        [join(cwd, 'clock', 'src', 'tick.c'), undefined],
      );
    } finally {
      for (const [name, value] of Object.entries(before)) {
        if (value === undefined) delete process.env[name];
        else process.env[name] = value;
      }
    }
  });
});
