import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { launch } from '../../support/dap';
import { scratchFolder } from '../../support/tools';
import { assertAt, breakIn } from './debugger';
import { IS_WINDOWS, encoded, probe51, spellingsOf, workspace } from './workspace';

const SDCC = IS_WINDOWS ? join(process.env.ProgramFiles, 'SDCC', 'bin', 'sdcc.exe') : 'sdcc';

const mainWith = (headers, comment) => `${headers.map((name) => `#include ${name}\n`).join('')}
unsigned char total;
void main(void)
{
    total = triple(5); /* ${comment} */ // @calls
    P1 = total; // @shows
    for (;;)
        ;
}
`;
const tripleWith = (comment) => `unsigned char triple(unsigned char n)
{
    unsigned char twice = n + n; /* ${comment} */ // @doubles
    P2 = twice; // @puts
    return twice + n;
}
`;
const PROTOTYPE = 'unsigned char triple(unsigned char n);\n';
const SDCC_TRIPLE = `#include <8052.h>\n${tripleWith('удвоение числа')}`;
const KEIL_TRIPLE = `#include <REG52.H>\nsbit LED = P1^0;\n${tripleWith('удвоение числа')}`;
const UV2 = `### uVision2 Project, (C) Keil Software
Target (Цель 1), 0x0000 // Tools: 'MCS-51'
Group (Исходники)
File 1,1,<.\\главная.c><главная.c>
File 1,1,<.\\Модули\\моя.c><моя.c>
Options 1,0,0  // Target 'Цель 1'
 Device (AT89C52)
 INCC5 (.\\Модули)
EndOpt
`;

function sdccProject() {
  const at = workspace({
    '流水灯.c': encoded(mainWith(['<8052.h>', '"头文件\\运算.h"'], '乘以三'), 'gbk'),
    '头文件/运算.h': PROTOTYPE,
    'задание.c': encoded(SDCC_TRIPLE, 'cp1251'),
  });
  return [at('流水灯.c'), at('流水灯.c'), at('задание.c')];
}

function keilProject() {
  const at = workspace({
    'проект.Uv2': encoded(UV2, 'cp1251'),
    'главная.c': encoded(mainWith(['<REG52.H>', '<STDINT.H>', '"моя.h"'], 'умножение'), 'cp1251'),
    'Модули/моя.h': PROTOTYPE,
    'Модули/моя.c': encoded(KEIL_TRIPLE, 'cp1251'),
  });
  return [at('проект.Uv2'), at('главная.c'), at('Модули/моя.c')];
}

/** Both files have their lines, and the variables their values. */
async function assertDebugs([program, main, module], attributes = {}) {
  const client = await launch(spellingsOf(program)[0], { chip: '8052', ...attributes });
  await breakIn(client, module, 'puts', spellingsOf(module)[1]);
  const stop = await client.run('configurationDone');
  assertAt(client, stop, module, 'puts');
  assertAt(client, { frames: stop.frames.slice(1) }, main, 'calls');
  assert.deepEqual([await client.number('n'), await client.number('twice')], [5, 10]);
  assertAt(client, await client.run('stepBack'), module, 'doubles');
  await client.request('setBreakpoints', { source: { path: module }, breakpoints: [] });
  await breakIn(client, main, 'shows');
  assertAt(client, await client.run('continue'), main, 'shows');
  assert.equal(await client.number('total'), 15);
  assert.doesNotMatch(client.output('console') + client.output('important'), /not found|do not lead|has changed/);
  await client.close();
}

function useTemporaryFolder(name) {
  const folder = join(scratchFolder(), name);
  mkdirSync(folder);
  for (const variable of ['TEMP', 'TMP', 'TMPDIR']) process.env[variable] = folder;
  return folder;
}

/** So that the build cannot move to one of them. */
function blockSharedFolders(at) {
  for (const variable of ['ProgramData', 'PUBLIC']) process.env[variable] = at('none');
  const windowsTemp = join(process.env.SystemRoot, 'Temp');
  renameSync(windowsTemp, `${windowsTemp}-away`);
  return () => renameSync(`${windowsTemp}-away`, windowsTemp);
}

export const COMPILER = {
  async 'C with plain names is built where it lies'() {
    const at = workspace(
      { 'main.c': mainWith(['<8052.h>', '"a.h"'], ''), 'a.h': PROTOTYPE, 'a.c': SDCC_TRIPLE },
      'My lab',
    );
    await assertDebugs([at('main.c'), at('main.c'), at('a.c')]);
    assert.equal(readdirSync(at()).length, 3);
  },

  async '流水灯.c and задание.c keep their lines, with a temporary folder in Chinese'() {
    const temporary = useTemporaryFolder('张三');
    await assertDebugs(sdccProject());
    assert.deepEqual(readdirSync(temporary), []);
  },

  async 'Keil C keeps its lines, from a project file in code page 1251'() {
    useTemporaryFolder('张三');
    await assertDebugs(keilProject());
  },

  async 'a header that a macro names is found in folders of any name'() {
    const at = workspace({
      'main.c': `#define OWN "own.h"\n#define OTHER <other.h>\n${mainWith(['OWN', 'OTHER'], '')}`,
      'own.h': '#include <8052.h>\n',
      '库/other.h': tripleWith(''),
    });
    await assertDebugs([at('main.c'), at('main.c'), at('库/other.h')], { includePaths: [at('库')] });
  },

  "a compiler's error is placed in the user's file"() {
    const at = workspace({
      '错误.c': '#include "ошибка.h"\nvoid main(void) {}\n',
      'ошибка.h': encoded('\n#error нет платы\n', 'cp1251'),
    });
    const { stderr } = probe51(['run', at('错误.c')], { status: 2 });
    assert.match(stderr, /ошибка\.h:2:.*нет платы/);
    assert.doesNotMatch(stderr, /probe51-(?!test)|code page/);
  },

  async 'an image that its author built keeps its lines, when the paths and the text are in two encodings'() {
    const at = workspace(
      { 'задание.c': mainWith(['<8052.h>', '"a.h"'], '乘以三'), 'a.h': PROTOTYPE, 'модуль.c': SDCC_TRIPLE },
      'мой курс',
    );
    execFileSync(SDCC, ['--debug', '-c', at('модуль.c')], { cwd: at() });
    execFileSync(SDCC, ['--debug', 'задание.c', 'модуль.rel'], { cwd: at() });
    const path = encoded(at('модуль.c'), IS_WINDOWS ? 'cp1251' : 'utf8');
    assert.ok(readFileSync(at('модуль.rst')).includes(path));
    // Without the .cdb file, only the listings have the lines.
    rmSync(at('задание.cdb'));
    const client = await launch(at('задание.ihx'), { chip: '8052' });
    await breakIn(client, at('модуль.c'), 'puts');
    await breakIn(client, at('задание.c'), 'shows');
    assertAt(client, await client.run('configurationDone'), at('модуль.c'), 'puts');
    assertAt(client, await client.run('continue'), at('задание.c'), 'shows');
  },
};

export const WINDOWS_COMPILER = {
  'the stand-in for SDCC opens no path outside the code page'() {
    const at = workspace({ '灯.c': 'void main(void) {}\n' }, 'lab');
    assert.throws(() => execFileSync(SDCC, ['灯.c'], { cwd: at(), stdio: 'pipe' }), /\?\.c: Invalid argument/);
  },

  async 'with no plain temporary folder, one within the code page serves, and for another the cure is said'() {
    const [sdccFiles, keilFiles] = [sdccProject(), keilProject()];
    const unblock = blockSharedFolders(workspace({}));
    try {
      useTemporaryFolder('Иван Петров');
      await assertDebugs(sdccFiles);
      await assertDebugs(keilFiles);
      useTemporaryFolder('张三');
      assert.match(probe51(['run', sdccFiles[0]], { status: 2 }).stderr, /cannot open .*张三.* Set TEMP to/);
    } finally {
      unblock();
    }
  },

  'an SDCC that is installed outside the code page is named as the cause'() {
    const at = workspace({ 'main.c': 'void main(void) {}\n', 'SDCC/sdcc.exe': readFileSync(SDCC) });
    const { stderr } = probe51(['run', at('main.c'), '--sdcc-path', at('SDCC')], { status: 2 });
    assert.match(stderr, /cannot open .*实验 1.* Install SDCC in/);
  },
};
