import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadProgram } from '../../../adapter/src/firmware';
import { Image } from '../../../adapter/src/firmware/image';
import { CLI, describeWith } from '../../support/tools';
import { project } from '../cli/project';
import { fuzz } from '../../support/fuzz';
import { inspect, load, placeAt, variable } from './helpers';

const FILES = {
  'main.c': `#include <8052.h>
#include "twice.h"
typedef unsigned int word;
struct node { signed char low:3; unsigned char high:5; struct node *next; };
__xdata struct node nodes[2];
__bit ready;
extern char other(void), raw(void);
word sum(char *text, word limit) {
  word total = 0;
  while (*text && total < limit)
    total += *text++;
  return total;
}
void main(void) {
  ready = twice(other() + raw()) + sum("ab", 9);
  for (;;);
}`,
  'twice.h': 'static int twice(int n) {\n  return n + n;\n}\n',
  'lib/my-other.c': 'static char calls;\nchar other(void) {\n  return ++calls;\n}\n',
  'raw.asm': '.module raw\n.area DSEG (DATA)\nkept: .ds 2\n.area CSEG (CODE)\n_raw::\n  mov dpl,kept\n  ret\n',
};
const entryOf = (program, name) => placeAt(program, program.findLabel(name));

/** Built as a user's own makefile would. */
function built() {
  const folder = project(FILES);
  const { cwd } = folder;
  execFileSync('sdcc', ['--debug', '-c', 'lib/my-other.c'], { cwd });
  execFileSync('sdas8051', ['-plosgffy', 'raw.rel', 'raw.asm'], { cwd });
  execFileSync('sdcc', ['--debug', 'main.c', 'my-other.rel', 'raw.rel'], { cwd });
  return { ...folder, load: () => loadProgram(join(cwd, 'main.ihx')) };
}

describeWith(['sdcc'], "SDCC's programs", () => {
  function assertWhole(program) {
    assert.deepEqual(
      ['main', 'twice', 'other'].map((name) => entryOf(program, name)),
      ['main.c:15', 'twice.h:1', 'my-other.c:3'],
    );
    assert.deepEqual(
      [program.chip.name, variable(program, 'calls').module, program.warnings],
      ['8052', 'my_other', []],
    );
    assert.deepEqual(program.codeLinesOf(program.files.find((file) => file.endsWith('raw.asm'))), [6, 7]);
    const { element } = variable(program, 'nodes').type;
    assert.deepEqual(
      element.members.map(({ bits }) => bits),
      [{ bit: 0, width: 3 }, { bit: 3, width: 5 }, undefined],
    );
    assert.equal(element.members[2].type.target, element);
  }

  it('are built from several sources, and leave nothing in their folder', async () => {
    const { cwd } = project(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`项目 1/${name}`, text])));
    const folder = join(cwd, '项目 1');
    const program = await loadProgram(join(folder, 'main.c'), {
      sources: ['lib/my-other.c', 'raw.asm'].map((name) => join(folder, name)),
    });
    assertWhole(program);
    assert.deepEqual([variable(program, 'ready').location.kind, variable(program, 'kept').type.size], ['bit', 2]);
    assert.deepEqual(readdirSync(folder).sort(), ['lib', 'main.c', 'raw.asm', 'twice.h']);
  });

  it('are read from a .cdb with its listings, and from the .cdb alone', async () => {
    const { cwd, load } = built();
    assertWhole(await load());
    for (const name of readdirSync(cwd)) if (/\.(rst|lk|map|omf)$/.test(name)) rmSync(join(cwd, name));
    assertWhole(await load());
  });

  it('have types for the locals that the .cdb leaves out', async () => {
    const program = await built().load();
    const locals = program
      .functionAt(program.findLabel('sum'))
      .locals.map(({ name, type }) => [name, `${type.kind} ${type.size}`]);
    assert.deepEqual(Object.fromEntries(locals), { text: 'pointer 3', limit: 'integer 2', total: 'integer 2' });
  });

  it('warn of a changed source but not of its date, and drop debug information of another build', async () => {
    const { cwd, load, write } = built();
    utimesSync(join(cwd, 'twice.h'), new Date(), new Date(Date.now() + 60_000));
    assert.deepEqual((await load()).warnings, []);
    write('twice.h', `\n${FILES['twice.h']}`);
    utimesSync(join(cwd, 'twice.h'), 0, 0);
    assert.match((await load()).warnings.join(), /twice\.h has changed since main\.ihx was built/);
    write('main.ihx', ':0200000080FE80\n:00000001FF\n');
    assert.match((await load()).warnings[0], /another build/);
  });

  it('know each instruction of a listing, and drop it if one byte amid a line differs', async () => {
    const { cwd, load } = built();
    const { instructionStarts, segments, functions, lines } = await load();
    const rows = readFileSync(join(cwd, 'main.rst'), 'latin1').matchAll(/^ +(\w+) [\w ]+\[\d+\]/gm);
    const listed = [...rows].map(([, address]) => parseInt(address, 16));
    const sum = functions.find(({ name }) => name === 'sum');
    const inSum = (address) => address >= sum.start && address < sum.end;
    assert.deepEqual(instructionStarts.filter(inSum), listed.filter(inSum));

    const code = Image.of(segments).code;
    const { start, end } = lines.findLast((line) => inSum(line.start) && line.end - line.start > 8);
    code[(start + end) >> 1] ^= 1;
    writeFileSync(join(cwd, 'main.bin'), code.subarray(0, 0x2000));
    assert.match((await loadProgram(join(cwd, 'main.bin'))).warnings[0], /another build/);
  });

  it('drop the .cdb that a build without --debug has left behind, and keep the lines', async () => {
    const { cwd, write, load } = built();
    write('main.c', FILES['main.c'].replace('nodes[2];', 'nodes[2]; char more(void) { return 1; }'));
    execFileSync('sdcc', ['main.c', 'my-other.rel', 'raw.rel'], { cwd });
    const program = await load();
    assert.match(program.warnings.join(), /main\.cdb is from another build/);
    assert.deepEqual([variable(program, 'nodes'), entryOf(program, 'main')], [undefined, 'main.c:15']);
  });

  it('give errors at their lines, and name a symbol that is never defined', async () => {
    await assert.rejects(load({ 'a.c': '#include "b.h"\nvoid main(void) {}', 'b.h': '\nint x = y;' }), /b\.h:2: .*'y'/);
    await assert.rejects(load({ 'a.c': '#include "gone.h"' }), /a\.c:1: .*gone\.h/);
    await assert.rejects(
      load({ 'a.c': 'void f(void);\nvoid main(void) { f(); }' }),
      /f is used but never defined.*"sources"/,
    );
  });

  it("are linked for the chip's memory, with sdccArgs", async () => {
    const source = { 'a.c': '__xdata char big[SIZE];\nvoid main(void) {}' };
    assert.equal(variable(await load(source, { sdccArgs: ['-DSIZE=500'] }), 'big').type.size, 500);
    await assert.rejects(load(source, { sdccArgs: ['-DSIZE=600'], chip: 'p89lpc9321' }), /EXTERNAL RAM/);
    assert.equal((await load(source, { sdccArgs: ['-DSIZE=600'] })).chip.name, '8052');
  });

  it('get their initial values past the first page of XDATA on an LPC900', () => {
    const folder = project({ 'a.c': '__xdata char table[300] = { 1, [299] = 2 };\nvoid main(void) { for (;;); }' });
    folder.probe51('run', 'a.c', '--report', 'r.json');
    assert.match(JSON.parse(folder.read('r.json')).memory.xdata, /^(00)*01(00){298}02(00)*$/);
  });

  for (const [start, chip] of [
    ['#include <p89lpc935_6.h>', 'p89lpc936'],
    ['#include <P89LPC922.h>', 'p89lpc922'],
    ['#include <p89lpc9351.h>', 'p89lpc9351'],
    ['#include <at89x51.h>', '8051'],
    ['#include <stc12.h>', '8051'],
    ['__sfr __at(0xC8) T2CON;', '8052'],
    ['__sfr __at(0x90) P1;', 'p89lpc9321'],
  ]) {
    it(`are for the ${chip} with ${start}`, async () => {
      assert.equal((await load({ 'a.c': `${start}\nvoid main(void) {}` })).chip.name, chip);
    });
  }

  for (const name of ['main.cdb', 'main.rst', 'main.map', 'main.lk', 'main.c']) {
    it(`survive a damaged ${name}`, () => {
      const { read, write, load } = built();
      return fuzz(read(name), (bytes) => (write(name, bytes), load().then(inspect)), 40);
    });
  }
});

describe('an old .cdb file', () => {
  it('is joined with a listing that has no cycles, and a map with other prefixes', async () => {
    const program = await load({
      'old.ihx': ':030000007A012260\n:00000001FF\n',
      'old.cdb': `M:old\n${'F:G$main$0$0({2}DF,SV:S),C,0,0,0,0,0\n'.repeat(2)}L:G$main$0$0:0\nL:XG$main$0$0:2`,
      'old.map': '  0C:0002    _library\n',
      'old.rst': [
        '                              1 ; File Created by SDCC : FreeWare ANSI-C Compiler',
        '                    0000     10 \tC$old.c$2$1$1 ==.',
        '   0000 7A 01                11 \tmov\tr2,#0x01',
        '                    0002     12 \tC$old.c$3$1$1 ==.',
        '   0002 22                   13 \tret',
      ].join('\n'),
      'old.c': '',
    });
    assert.deepEqual(
      [placeAt(program, 1), placeAt(program, 2), program.functions.length, program.findLabel('library')],
      ['old.c:2', 'old.c:3', 1, 2],
    );
  });

  it('gives its lines and locals', async () => {
    const cdb = [
      'M:old',
      'F:G$main$0$0({2}DF,SV:S),C,0,0,0,0,0',
      'S:Lmain$i$1$1({1}SC:S),R,0,0,[r2]',
      'L:G$main$0$0:0',
      'L:C$old.c$2$1$1:0',
      'L:C$old.c$3$1$1:2',
      'L:XG$main$0$0:2',
    ];
    const program = await load({
      'old.ihx': ':030000007A012260\n:00000001FF\n',
      'old.cdb': cdb.join('\r\n'),
      'old.c': '',
    });
    assert.deepEqual(
      [placeAt(program, 2), program.functionAt(0).locals[0].location],
      ['old.c:3', { kind: 'registers', registers: [2] }],
    );
  });
});

describe('C without SDCC', () => {
  it('gets a hint on installing it', () => {
    const { cwd } = project({ 'a.c': 'void main(void) {}' });
    const { status, stderr } = spawnSync(process.execPath, [CLI, 'run', 'a.c'], {
      cwd,
      env: { PATH: cwd },
      encoding: 'utf8',
    });
    assert.deepEqual([status, /a\.c: C needs the SDCC compiler.*Install/.test(stderr)], [2, true]);
  });
});
