import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { loadProgram } from '../../../adapter/src/firmware';
import { describeWith } from '../../support/tools';
import { project } from '../cli/project';
import { load, placeAt } from './helpers';
import { lines, name, objectFile, symbol, u16 } from './omf';

const entryOf = (program, label) => placeAt(program, program.findLabel(label));

/** The code page of the system, the encoding of the sources, a folder and two sources. */
const SYSTEMS = [
  ['gbk', 'utf8', '实验', '流水灯', '延时器'],
  ['gbk', 'gbk', '实验', '灯', '键'],
  ['cp1251', 'utf8', 'щит', 'задание', 'я'],
  ['cp1251', 'cp1251', 'курс', 'задание', 'пауза'],
  ['big5', 'big5', '功能', '顯示', '許可'],
  ['shift_jis', 'utf8', '表', '点滅', '予定'],
  ['cp1250', 'utf8', 'cvičení', 'světla', 'čas'],
  ['utf8', 'gbk', '实验', '流水灯', '延时'],
];

/** What Windows SDCC leaves, of a project that lay in D:\ and has been moved here. */
function builtOnWindows([codePage, encoding, folder, main, module]) {
  const comment = `/* ${main.repeat(9)} */`;
  const files = project({
    'FIRST.c': iconv.encode(
      `extern void wait(char);\nvoid main(void) { ${comment}\n  for (;;) wait(3);\n}\n`,
      encoding,
    ),
    'SECOND.c': iconv.encode(
      `\n\nvoid wait(char n) { ${comment}\n  volatile char i;\n  for (i = n; i; i--);\n}\n`,
      encoding,
    ),
  });
  const { cwd } = files;
  execFileSync('sdcc', ['--debug', '-c', 'SECOND.c'], { cwd });
  execFileSync('sdcc', ['--debug', 'FIRST.c', 'SECOND.rel'], { cwd });
  const bytes = (text) => iconv.encode(text, codePage).toString('latin1');
  const renamed = (text) => text.replace('FIRST', main).replace('SECOND', module);
  for (const file of readdirSync(cwd)) {
    const text = files
      .read(file)
      .replace(/(?<!\$)(FIRST|SECOND)\.\w+/g, (path) => bytes(`D:\\${folder}\\${renamed(path)}`))
      .replace(/(?<=[CA]\$)(FIRST|SECOND)/g, (stem) => bytes(renamed(stem)))
      .replace(/FIRST|SECOND/g, (stem) => bytes(renamed(stem)).replace(/\W/g, '_'));
    writeFileSync(join(cwd, file), text.replaceAll('\n', '\r\n'), 'latin1');
    renameSync(join(cwd, file), join(cwd, renamed(file)));
  }
  const remove = (...names) => names.forEach((file) => rmSync(join(cwd, file)));
  return { cwd, remove, load: () => loadProgram(join(cwd, `${main}.ihx`)) };
}

describeWith(['sdcc'], 'an image that SDCC built in another code page', () => {
  for (const system of SYSTEMS) {
    const [codePage, encoding, , main, module] = system;
    it(`has its lines with paths in ${codePage} and text in ${encoding}, from listings or the .cdb file alone`, async () => {
      const built = builtOnWindows(system);
      const assertHasLines = async () => {
        const program = await built.load();
        assert.deepEqual(program.warnings, []);
        assert.match(entryOf(program, 'main'), new RegExp(`^${main}\\.c:[23]$`));
        assert.equal(entryOf(program, 'wait'), `${module}.c:3`);
        return program;
      };
      const { locals } = (await assertHasLines()).functions.find((found) => found.name === 'wait');
      assert.deepEqual(locals.map((local) => local.name).sort(), ['i', 'n']);
      const cdb = readFileSync(join(built.cwd, `${main}.cdb`));
      built.remove(`${main}.cdb`);
      await assertHasLines();
      writeFileSync(join(built.cwd, `${main}.cdb`), cdb);
      built.remove(`${main}.rst`, `${module}.rst`);
      await assertHasLines();
    });
  }

  it('names a source that is gone, in its own letters', async () => {
    const built = builtOnWindows(SYSTEMS[0]);
    built.remove('延时器.c');
    assert.match((await built.load()).warnings.join(), /not found: D:\\实验\\延时器\.c\. Say where/);
  });

  it('names a source whose listing is gone', async () => {
    const built = builtOnWindows(SYSTEMS[2]);
    built.remove('я.rst', 'задание.cdb');
    assert.match((await built.load()).warnings.join(), /have no lines.*: я\.c\. Build again with --debug/);
  });
});

describe('an object that Keil built in another code page', () => {
  for (const [codePage, , folder, , module] of SYSTEMS) {
    it(`finds ${module}.c, named in ${codePage}`, async () => {
      const path = iconv.encode(`${folder}\\${module}.c`, codePage);
      const app = objectFile([
        [0x02, name('MAIN'), 0xff, 0],
        [0x10, 0, name('MAIN')],
        [0x24, 0, 0, 0, path.length, [...path]],
        [0x22, 1, symbol(0, 0, 10, 'main')],
        [0x10, 2, name('MAIN')],
        [0x06, 0, u16(0), 0x80, 0xfe],
        lines([0, 2]),
        [0x10, 5, name('MAIN')],
        [0x10, 3, name('MAIN')],
        [0x04, name('MAIN'), u16(0), 1, 0],
      ]);
      const program = await load({ app, [`${folder}/${module}.c`]: 'void main(void) {\n  while (1);\n}\n' });
      assert.equal(placeAt(program, 0), `${module}.c:2`);
    });
  }
});

describeWith(['sdcc'], 'a build of sources in another code page', () => {
  const MAIN = 'extern void wait(void);\nvoid main(void) { wait(); }\n';
  const WAIT = 'void wait(void) {}\n';

  it('keeps each я of a µVision 2 project, and drops only the marks', async () => {
    const uv2 = `Target (Цель), 0x0000\nFile 1,1,<.\\main.c><main.c>\nFile 1,1,<.\\я\\моя.c><моя.c>\nOptions 1,0,0\n EnvReg (яAtmel\\)\n`;
    const files = { 'a.uv2': iconv.encode(uv2, 'cp1251'), 'main.c': MAIN, 'я/моя.c': WAIT, 'other.c': WAIT };
    const program = await load(files);
    assert.equal(entryOf(program, 'wait'), 'моя.c:1');
  });

  it('finds the project that lies aside, and names the way to a source in Big5', async () => {
    const uv2 = 'Target (a), 0x0000\nFile 1,1,<..\\功能\\main.c><main.c>\nOptions 1,0,0\n C51DEF (IDLE=0)\n';
    const files = { '功能/main.c': 'void main(void) { while (IDLE); }\n', 'keil/a.uv2': iconv.encode(uv2, 'big5') };
    assert.match((await load(files)).provenance.projectPath, /a\.uv2$/);
  });

  it("follows a Makefile's backslash before a name that is not Latin", async () => {
    const Makefile = iconv.encode('all:\n\tsdcc -c src\\延时.c\n\tsdcc main.c 延时.rel\n', 'gbk');
    assert.equal(entryOf(await load({ Makefile, 'main.c': MAIN, 'src/延时.c': WAIT }), 'wait'), '延时.c:1');
  });

  it('finds a header nearby whose name is in a code page that is never guessed', async () => {
    const main = iconv.encode('#include "許可.h"\nvoid main(void) { wait(); }\n', 'big5');
    assert.equal(entryOf(await load({ 'main.c': main, 'inc/許可.h': WAIT }), 'wait'), '許可.h:1');
  });

  it('says so when lines lead nowhere', async () => {
    const { warnings } = await load({ 'main.c': `#line 7 "gone.y"\nvoid main(void) { for (;;); }\n` });
    assert.match(warnings.join(), /do not lead to the lines of gone\.y.*#line/);
  });
});
