import assert from 'node:assert/strict';
import { chmodSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { loadProgram } from '../../../adapter/src/firmware';
import { describeWith } from '../../support/tools';
import { project } from '../cli/project';
import { input, lines, name, objectFile, symbol, u16 } from '../firmware/omf';
import { uvproj } from './samples';

const SOURCE = '#include "pins.h"\nvoid main(void)\n{\n  P1 = 0x55;\n  while (1) {\n  }\n}\n';
const LISTING = `C51 COMPILER V9.60   MAIN       PAGE 1

line level    source

   1          #include "pins.h"
   2          void main(void)
   3          {
   4   1        P1 = 0x
             -55;
\fC51 COMPILER V9.60   MAIN       PAGE 2

   5   1        while (1) {
   6   2        }
   7   1      }

MODULE INFORMATION:   STATIC OVERLAYABLE
`;

const OLD_MODULE = [
  [0x10, 0, name('OLD')],
  [0x24, 0, 0, 0, name('OLD.C')],
  [0x10, 2, name('OLD')],
  [0x06, 0, u16(5), 0x22],
  lines([5, 1]),
  [0x10, 5, name('OLD')],
  [0x10, 3, name('OLD')],
];

const object = (options = '', otherModule = []) =>
  objectFile([
    [0x70, 0xff, name(`C51.EXE main.c ${options} DEBUG`), input(1, 'main.c')],
    [0x02, name('MAIN'), 0xff, 0],
    [0x10, 0, name('MAIN')],
    [0x24, 0, 0, 0, name('MAIN.C')],
    [0x22, 1, symbol(0, 0, 10, 'main')],
    [0x10, 2, name('MAIN')],
    [0x06, 0, u16(0), 0x75, 0x90, 0x55, 0x80, 0xfe],
    lines([0, 2], [0, 3], [0, 4], [3, 5], [3, 6]),
    [0x10, 5, name('MAIN')],
    [0x10, 3, name('MAIN')],
    ...otherModule,
    [0x04, name('MAIN'), u16(0), 1, 0],
  ]);

function keilProject(changes = {}) {
  const files = {
    'main.c': SOURCE,
    'pins.h': '#include <8051.h>\n',
    'app.uvproj': uvproj({ files: ['.\\main.c'] }),
    'Objects/app': object(),
    ...changes,
  };
  const folder = project(files);
  const touch = (file) => utimesSync(join(folder.cwd, file), new Date(), new Date(Date.now() + 60_000));
  const load = (options = {}) => loadProgram(join(folder.cwd, 'main.c'), options);
  const builder = async (options?) => {
    const { tool, provenance } = await load(options);
    return `${tool}: ${provenance.notes.join(' ')}`;
  };
  return { ...folder, touch, load, builder };
}

describeWith(['sdcc'], "a Keil project's own object", () => {
  const listed = { 'Listings/main.lst': LISTING };

  it('is debugged while it fits the sources, unless SDCC is asked for', async () => {
    assert.match(await keilProject().builder(), /^keil: .*Image: Objects.app \(Keil's own build/);
    assert.match(await keilProject().builder({ build: 'sdcc' }), /^sdcc/);
    assert.match(await keilProject().builder({ defines: { A: '1' } }), /^sdcc/);
  });

  it('is debugged whatever the dates and the comments are, if the listing has the same code', async () => {
    const { touch, builder } = keilProject({ ...listed, 'main.c': SOURCE.replace('0x55;', '0x55; // on') });
    ['main.c', 'pins.h'].forEach(touch);
    assert.match(await builder(), /^keil/);
  });

  for (const [what, changes, why] of [
    ['the listing has other code', { ...listed, 'main.c': SOURCE.replace('55', 'AA') }, /main\.c has changed/],
    ['the lines have moved', { 'main.c': `\n${SOURCE}` }, /main\.c has changed/],
    ['a line was added to its loop', { 'main.c': SOURCE.replace('(1) {', '(1) {\n P2++;') }, /main\.c has changed/],
    [
      'the project has another module',
      { 'b.c': '', 'app.uvproj': uvproj({ files: ['main.c', 'b.c'] }) },
      /without b\.c/,
    ],
    [
      'a module has been taken out of the project',
      { 'old.c': 'void old(void) {}', 'Objects/app': object('', OLD_MODULE) },
      /built with OLD\.C/,
    ],
    ['it is of a target with other defines', { 'Objects/app': object('DEFINE(FAST)') }, /other options/],
  ] as const) {
    it(`is passed over when ${what}`, async () => {
      const said = await keilProject(changes).builder();
      assert.match(said, /^sdcc: .*Keil's image is not used/);
      assert.match(said, why);
    });
  }

  it('is passed over when a header, which no listing shows, is newer', async () => {
    const { touch, builder } = keilProject(listed);
    touch('pins.h');
    assert.match(await builder(), /^sdcc: .*pins\.h is newer than "app"/);
  });

  it('is only offered when it is out of date and the build fails, and runs when nothing is to be built', async () => {
    const { load, builder } = keilProject({ 'main.c': `oops\n${SOURCE}` });
    await assert.rejects(load(), /main\.c:\d+: [^]*earlier image, but main\.c has changed.*Objects.app$/);
    assert.match(await builder({ build: 'never' }), /^keil: .*main\.c has changed/);
    await assert.rejects(keilProject({ 'Objects/app': '' }).load({ build: 'never' }), /there is no app\.hex to run/);
  });
});

(process.platform === 'win32' ? describe.skip : describe)('a stand-in for µVision', () => {
  /** It notes its arguments, writes a log and, unless it fails, the object. */
  function withStandIn(status, log) {
    const script = `#!${process.execPath}
      const fs = require('node:fs');
      const args = process.argv.slice(2);
      fs.writeFileSync('arguments.json', JSON.stringify(args));
      fs.writeFileSync(args[args.indexOf('-o') + 1], ${JSON.stringify(log.replaceAll('\n', '\r\n'))});
      if (${status} < 2) fs.copyFileSync('next', 'Objects/app');
      process.exit(${status});`;
    const folder = keilProject({ 'Keil/UV4/UV4.exe': script, next: object(), 'Objects/app': object('LARGE') });
    chmodSync(join(folder.cwd, 'Keil/UV4/UV4.exe'), 0o755);
    return { ...folder, build: (options = {}) => folder.load({ keilPath: join(folder.cwd, 'Keil'), ...options }) };
  }

  it('is called as its manual says, and its warnings are put at their lines', async () => {
    const log = "compiling main.c...\nMAIN.C(4): warning C280: 't': unreferenced local variable\n";
    const { build, read, cwd } = withStandIn(1, log);
    const { tool, provenance } = await build();
    assert.deepEqual(JSON.parse(read('arguments.json')).slice(0, -1), [
      '-b',
      join(cwd, 'app.uvproj'),
      '-j0',
      '-t',
      'Target 1',
      '-o',
    ]);
    assert.equal(tool, 'keil');
    assert.match(provenance.notes.join(), /built by µVision just now/);
    const message = "'t': unreferenced local variable (C280)";
    assert.deepEqual(provenance.problems, [{ file: join(cwd, 'main.c'), line: 4, severity: 'warning', message }]);
  });

  for (const [status, log, message] of [
    [
      2,
      ".\\pins.h(1): error C202: 'x': undefined identifier\nTarget not created",
      /pins\.h:1: 'x': undefined identifier/,
    ],
    [2, "*** ERROR C141 IN LINE 4 OF MAIN.C: syntax error near 'P1'", /main\.c:4: syntax error/],
    [
      2,
      '*** ERROR L104: MULTIPLE PUBLIC DEFINITIONS\n    SYMBOL:  MAIN\n',
      /app\.uvproj: L104: MULTIPLE.* SYMBOL: MAIN/,
    ],
    [12, '', /device is not in its database.*--build sdcc/],
    [3, 'License check failed', /ended with 3, saying: License check failed/],
  ] as const) {
    it(`fails with ${message}, and the old object is not run`, () =>
      assert.rejects(
        withStandIn(status, log).build(),
        (error: Error) => message.test(error.message) && /earlier image/.test(error.message),
      ));
  }

  it('is missed by name', async () => {
    await assert.rejects(keilProject().load({ build: 'keil' }), /µVision was not found.*probe51\.keilPath/);
    await assert.rejects(keilProject().load({ build: 'keil', keilPath: 'nowhere' }), /µVision is not at nowhere/);
  });
});
