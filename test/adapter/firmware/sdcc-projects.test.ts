import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { requireChip } from '@probe51/emulator';
import { buildC } from '../../../adapter/src/firmware/c-build';
import { projectOfSources } from '../../../adapter/src/project/project';
import { describeWith, findTool } from '../../support/tools';
import { project } from '../cli/project';

const chooseChip = () => ({ chip: requireChip('8052'), reason: '' });

/** Builds all the C files among these. */
async function build(files, { sdccPath = undefined, ...settings } = {}) {
  const { cwd } = project(files);
  const sources = Object.keys(files).flatMap((name) => (/\.c$/i.test(name) ? [join(cwd, name)] : []));
  const built = await buildC({ ...projectOfSources(sources), ...settings }, { chooseChip, sdccPath });
  const filesWithCode = new Set(built.debug.lines.map(({ file }) => relative(cwd, file).replaceAll('\\', '/')));
  return { ...built, filesWithCode: [...filesWithCode].sort() };
}

const failure = (files, settings = {}) =>
  build(files, settings).then(assert.fail, (error) => error.message.replace(/^\S*[/\\](?=\w+\.[ch]:)/gm, ''));

describeWith(['sdcc'], 'a C project', () => {
  it('finds its headers in any letter case, with backslashes and in angle brackets', async () => {
    const { filesWithCode } = await build({
      'main.c': '#include <8052.H>\n#include "Inc\\Pins.H"\nvoid main(void) { P1 = near() + deep(); }',
      'inc/pins.h': '#include <Near.h>\n#include "..\\LIB\\deep.h" // nested\n',
      'near.h': 'char near(void) { return 1; }',
      'lib/Deep.h': 'char deep(void) { return 2; }',
    });
    assert.deepEqual(filesWithCode, ['lib/Deep.h', 'main.c', 'near.h']);
  });

  it("takes SDCC's header for <name>, though one of that name lies beside the source", async () => {
    await build({ 'main.c': '#include <8052.h>\nvoid main(void) { P1 = 1; }', '8052.h': '#error the wrong one' });
  });

  it('keeps two sources of one name apart', async () => {
    const util = (name) => `static char state;\nvoid ${name}(void) {\n  state++;\n}`;
    const { debug, filesWithCode } = await build({
      'main.c': 'void a(void), b(void);\nvoid main(void) { a(); b(); }',
      'a/util.c': util('a'),
      'b/util.c': util('b'),
    });
    assert.deepEqual(filesWithCode, ['a/util.c', 'b/util.c', 'main.c']);
    const states = debug.variables.filter(({ name }) => name === 'state');
    assert.equal(new Set(states.map(({ location }) => location.address)).size, 2);
  });

  it('has lines where its path is Chinese and its comments are in GBK', async () => {
    const text = Buffer.from('void main(void) { // \xd6\xd0\xce\xc4\n  for (;;); // \xd6\xd0\xce\xc4\n}', 'latin1');
    assert.deepEqual((await build({ '实验 1/主程序.C': text })).filesWithCode, ['实验 1/主程序.C']);
  });

  it("has its own sizes and addresses win over the chip's", async () => {
    const files = { 'main.c': '__xdata char big[300];\nvoid main(void) {}' };
    assert.match(await failure(files, { sdccArgs: ['--xram-size', '256'] }), /EXTERNAL RAM/);
    const { segments } = await build(files, {
      sdccArgs: ['--code-loc', '0x2000', '--model-large'],
      memoryModel: 'small',
    });
    assert.equal(Math.min(...segments.map(({ address }) => address)), 0x2000);
  });

  it('links an object file, and writes nothing beside it', async () => {
    const { cwd } = project({ 'main.c': 'void f(void);\nvoid main(void) { f(); }', 'f.c': 'void f(void) {}' });
    execFileSync('sdcc', ['-c', 'f.c'], { cwd });
    const before = readdirSync(cwd);
    await buildC(projectOfSources(['main.c', 'f.rel'].map((name) => join(cwd, name))), { chooseChip });
    assert.deepEqual(readdirSync(cwd), before);
  });

  it('finds SDCC by its program, its folder or the folder above', async () => {
    const files = { 'main.c': 'void main(void) {}' };
    const program = findTool('sdcc');
    for (const sdccPath of [program, dirname(program), dirname(dirname(program))]) await build(files, { sdccPath });
    assert.match(await failure(files, { sdccPath: project({}).cwd }), /is not at .*probe51\.sdccPath.*https:/);
  });

  describe('that fails', () => {
    it('names a missing header at its line, and nothing else', async () => {
      const files = {
        'main.c': '#include "a.h"\nvoid main(void) {}',
        'a.h': '#include "b.h"',
        'b.h': '\n#include <gone.h>',
      };
      assert.match(await failure(files), /^b\.h:2: the header gone\.h was not found.* -I.*"includePaths".*$/);
    });

    it('names a missing function once, where it is called', async () => {
      const files = { 'main.c': 'void lamp(char a, char b);\nvoid main(void) {\n  lamp(1, 2);\n}' };
      assert.match(await failure(files), /^main\.c:3: lamp is used but never defined.*--source.*$/);
    });

    it('offers -D at an #error', async () => {
      assert.match(
        await failure({ 'main.c': '#error Choose a board' }),
        /^main\.c:1: #error Choose a board.*"defines"/,
      );
    });

    for (const [target, source] of [
      ['a desktop computer', '#include <conio.h>\nint main(void) { return 0; }'],
      ['a desktop computer', '#include <stdio.h>\nint main(void) { printf("%d", 1); return 0; }'],
      ['a desktop computer', '#include <stdio.h>\nint main(void) { int n; scanf("%d", &n); return n; }'],
      ['an AVR', '#include <avr/io.h>\nint main(void) { PORTB = 1; }'],
      ['a PIC', '#include <xc.h>\nvoid main(void) { TRISB = 0; }'],
      ['an ARM', '#include "stm32f10x.h"\nint main(void) {}'],
    ]) {
      it(`is told that it is for ${target}: ${source.split('\n')[1]}`, async () => {
        assert.match(
          await failure({ 'main.c': source }),
          new RegExp(`^main.c.* C for ${target}, not 8051 firmware.*$`),
        );
      });
    }

    it('is told to define putchar if it is firmware', async () => {
      const source = '#include <8052.h>\n#include <stdio.h>\nvoid main(void) { printf("%d", P1); }';
      assert.match(await failure({ 'main.c': source }), /putchar is used but never defined.*SBUF/);
    });
  });
});
