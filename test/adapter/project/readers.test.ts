import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { openProject } from '../../../adapter/src/project/open';
import { fuzz } from '../../support/fuzz';
import { project } from '../cli/project';
import { EIDE_JSON, EIDE_YAML, MAIN, MAKEFILE, MCU8051IDE, PLATFORMIO, UV2, opened, uvopt, uvproj } from './samples';

function has(found, expected) {
  assert.deepEqual(Object.fromEntries(Object.keys(expected).map((key) => [key, found[key]])), expected);
}

describe('a µVision project', () => {
  const targets = uvproj(
    {
      name: 'Debug',
      files: ['.\\util.c', '..\\SRC\\MAIN.C', '.\\util.h'],
      excluded: ['.\\old.c'],
      includes: '..\\Inc;gone',
    },
    { name: 'Release', files: ['..\\src\\main.c'], defines: 'FAST, N = 3', model: 2, device: 'STC89C52RC Series' },
    { name: 'Other', files: ['..\\src\\main.c'], toolset: 'ARM-ADS' },
  );
  const files = { 'keil/a.uvproj': targets, 'src/main.c': MAIN, 'keil/util.c': '', 'keil/old.c': '', 'inc/a.h': '' };

  it('gives its first target, with main first and paths in any letter case', async () => {
    has(await opened(files), {
      target: 'Debug',
      sources: ['src/main.c', 'keil/util.c'],
      includeFolders: ['inc', 'keil'],
      toolchain: 'keil',
      device: 'AT89C52',
      clock: undefined,
      outputs: ['', '.abs', '.omf', '.hex'].map((extension) => `keil/Objects/app${extension}`),
      notes: ['Project: a.uvproj, target "Debug" (--target or "target" chooses Release).'],
    });
  });

  it('gives the target that is named, or the current one', async () => {
    const release = { defines: { FAST: '1', N: '3' }, memoryModel: 'large', device: 'STC89C52RC' };
    has(await opened(files, { target: 'release' }), release);
    has(await opened({ ...files, 'keil/a.uvopt': uvopt('Release', 12e6) }), { ...release, clock: 12e6 });
    await assert.rejects(opened(files, { target: 'Relase' }), /a\.uvproj: there is no target "Relase".*"Release"\?/);
  });

  it("does not take the device's maximum for the crystal", async () => {
    has(await opened({ ...files, 'keil/a.uvopt': uvopt('Debug', 24e6) }), { clock: undefined });
  });

  it('finds sources that it names by their path on another computer, and tells of those that are gone', async () => {
    const moved = uvproj({ files: ['C:\\Users\\me\\lab 1\\src\\main.c', '.\\gone.c'] });
    const { sources, notes } = await opened({ 'a.uvproj': moved, 'src/main.c': MAIN });
    assert.deepEqual([sources, notes[1]], [['src/main.c'], 'It lists files that are not there: .\\gone.c.']);
  });

  it('leaves out a whole group that µVision 2 does not build', async () => {
    const grouped = UV2.replace('File 1,1,<.\\old.c>', 'Group (Old)\nFile 2,1,<.\\old.c>').replace('1,1,2', '1,2,0');
    has(await opened({ 'b.Uv2': Buffer.from(grouped, 'latin1'), 'src/main.c': MAIN, 'old.c': '' }), {
      sources: ['src/main.c'],
    });
  });

  it('is read in the format of µVision 2, also with Chinese names', async () => {
    has(await opened({ 'b.Uv2': Buffer.from(UV2, 'latin1'), 'src/main.c': MAIN, 'old.c': '', 'inc/a.h': '' }), {
      sources: ['src/main.c'],
      includeFolders: ['inc', '.'],
      defines: { FAST: '1', N: '3' },
      memoryModel: 'medium',
      device: 'P89LPC932A1',
    });
    const chinese = UV2.replace('SRC\\Main.C', iconv.encode('串口.c', 'gbk').toString('latin1'));
    has(await opened({ 'b.Uv2': Buffer.from(chinese, 'latin1'), '串口.c': MAIN }), { sources: ['串口.c'] });
  });
});

describe('the other project files', () => {
  it("give PlatformIO's default environment, and those of its libraries that are used", async () => {
    const found = await opened({
      'platformio.ini': PLATFORMIO,
      'src/main.c': '#include <beep.h>\nvoid main(void) { beep(); }',
      'src/old/main.c': MAIN,
      'lib/beep/src/beep.h': 'void beep(void);',
      'lib/beep/src/beep.c': 'void beep(void) {}',
      'lib/lcd/lcd.c': 'void lcd(void) {}',
    });
    has(found, {
      target: 'fast',
      sources: ['src/main.c', 'lib/beep/src/beep.c'],
      defines: { F_CPU: '24000000L', AT89S52: '1', NAKED_ARCH_MCS51: '1', SHARED: '1', NAME: '"a b"' },
      memoryModel: 'large',
      device: 'AT89S52',
      outputs: ['.pio/build/fast/firmware.hex'],
    });
  });

  it('let what a PlatformIO environment extends win over [env]', async () => {
    const ini = '[env]\nplatform = intel_mcs51\nboard = AT89S51\n[big]\nboard = AT89S52\n[env:a]\nextends = big\n';
    has(await opened({ 'platformio.ini': ini, 'src/main.c': MAIN }), { device: 'AT89S52' });
  });

  it("leave out all that is in a folder which PlatformIO's filter names", async () => {
    const found = await opened({
      'platformio.ini': '[env:a]\nplatform = intel_mcs51\nbuild_src_filter = +<*> -<old/>\n',
      'src/main.c': 'void beep(void);\nvoid main(void) { beep(); }',
      'src/old/beep.c': 'void beep(void) {}',
      'src/sound/beep.c': 'void beep(void) {}',
    });
    has(found, { sources: ['src/main.c', 'src/sound/beep.c'] });
  });

  it("give EIDE's sources without those that are excluded, in both formats", async () => {
    const sources = { 'src/main.c': MAIN, 'src/old/x.c': '', 'x/a.c': '', 'x/b.c': '', 'inc/a.h': '' };
    has(await opened({ '.eide/eide.json': EIDE_JSON, ...sources }), {
      sources: ['src/main.c', 'x/a.c'],
      includeFolders: ['inc', 'src'],
      defines: { N: '2' },
      toolchain: 'sdcc',
    });
    has(await opened({ 'src/main.c': MAIN, '.eide/eide.yml': EIDE_YAML }), {
      target: 'Release',
      toolchain: 'keil',
      memoryModel: 'large',
      device: 'AT89S52',
    });
  });

  it("give MCU 8051 IDE's main file, chip, clock and options", async () => {
    has(await opened({ 'a.mcu8051ide': MCU8051IDE, 'main.c': MAIN, 'other.c': MAIN }), {
      sources: ['main.c'],
      device: 'AT89C51',
      clock: 11_059_000,
      memoryModel: 'large',
      sdccArgs: ['--stack-auto', '--code-loc', '0x2000'],
    });
  });
});

describe('a Makefile', () => {
  const files = {
    Makefile: MAKEFILE,
    'config.mk': 'BOARD = big\nBAUD = 9600',
    'src/app.c': MAIN,
    'src/test.c': MAIN,
    'src/aaa.c': '',
    'drivers/lcd/lcd.c': '',
    'inc/a.h': '',
  };

  it('is read, never run, and only what decides the program is passed on', async () => {
    const found = await opened(files);
    has(found, {
      sources: ['src/app.c', 'src/aaa.c', 'drivers/lcd/lcd.c'],
      includeFolders: ['inc'],
      defines: { BAUD: '9600', BIG: '1' },
      memoryModel: 'medium',
      sdccArgs: ['--code-loc', '0x2000'],
      outputs: ['out/blink.ihx', 'out/blink.hex'],
    });
    assert.ok(!existsSync(join(found.cwd, 'was-run')));
  });

  it('has a target for each program that it links', async () => {
    const Makefile = 'all: one.ihx two.ihx\none.ihx: lcd.rel\n%.ihx: %.rel\n\tsdcc $^\n.c.rel:\n\tsdcc -c $<\n';
    const several = { Makefile, 'one.c': MAIN, 'two.c': MAIN, 'lcd.c': '' };
    has(await opened(several), { target: 'one', sources: ['one.c', 'lcd.c'] });
    has(await opened(several, {}, 'two.c'), { target: 'two', sources: ['two.c'] });
  });

  it('expands at once what is appended to a variable that was set with :=, and else when it is used', async () => {
    const Makefile = `N = 1\nA := -DA\nB = -DB\nA += -DEARLY=$(N)\nB += -DLATE=$(N)\nN = 2
main.ihx: main.c\n\tsdcc $(A) $(B) main.c`;
    has(await opened({ Makefile, 'main.c': MAIN }), { defines: { A: '1', EARLY: '1', B: '1', LATE: '2' } });
  });

  it('goes no deeper than find is told to', async () => {
    const Makefile = "a.ihx: $(shell find src -maxdepth 1 -name '*.c')\n\tsdcc $^";
    has(await opened({ Makefile, 'src/main.c': MAIN, 'src/a.c': '', 'src/old/b.c': '' }), {
      sources: ['src/main.c', 'src/a.c'],
    });
  });

  it("gives way to the user's own options", async () => {
    const options = { sdccArgs: ['--model-small', '--code-loc', '0'], defines: { BAUD: '300' } };
    has(await opened(files, options), { ...options, memoryModel: undefined, defines: { BAUD: '300', BIG: '1' } });
  });

  for (const [what, Makefile] of Object.entries({
    'for another compiler': 'a: main.c\n\tgcc -DX main.c',
    'for another processor': 'a: main.c\n\tsdcc -mstm8 -DX main.c',
    'that is damaged': 'ifdef A\na: main.c\n\tsdcc -DX main.c',
  })) {
    it(`${what} does not keep a source from running`, async () =>
      has(await opened({ 'main.c': MAIN, Makefile }), { path: 'main.c', defines: {} }));
  }
});

describe('a damaged project file', () => {
  for (const [name, text, message] of [
    [
      'a.uvproj',
      '<Project>\n<Targets>\n</Project>',
      /a\.uvproj:3: the project file is damaged: .*name the main source/,
    ],
    ['a.uvproj', uvproj({ files: ['gone.c'] }), /a\.uvproj: it lists gone\.c, which is not there/],
    ['a.uvprojx', uvproj({ files: [], toolset: 'ARM-ADS' }), /no build for an 8051/],
    ['a.uv2', 'hello', /it has no target/],
    ['platformio.ini', '[env:a]\nboard\n', /platformio\.ini:2: .*damaged/],
    ['platformio.ini', '[env:a]\nplatform = ${env:a.platform}', /platform refers to itself/],
    ['.eide/eide.json', '{\n"a" 1}', /eide\.json:2: .*colon expected/],
    ['.eide/eide.yml', 'a: 1\n b: [', /eide\.yml:\d: .*damaged/],
    ['Makefile', 'A = 1\nendif', /Makefile:2: .*endif has no if/],
    ['Makefile', 'A = $(A)\nb: $(A)', /refers to itself/],
    ['Makefile', `A := x\n${'A := $(A)$(A)\n'.repeat(60)}`, /grow without end/],
  ] as const) {
    it(`is refused with ${message}`, () => assert.rejects(opened({ [name]: text }), message));
  }

  for (const [name, sample] of Object.entries({
    'a.uvproj': uvproj({ files: ['src\\main.c'], defines: 'A=1', includes: 'src' }),
    'a.uv2': UV2,
    'platformio.ini': PLATFORMIO,
    '.eide/eide.json': EIDE_JSON,
    '.eide/eide.yml': EIDE_YAML,
    'a.mcu8051ide': MCU8051IDE,
    Makefile: MAKEFILE,
    'src/main.c':
      '#include "a.h"\n#if A\nint x, (*f)(void) = g;\n#else\nvoid t(void) interrupt 1 {\n#endif\nmain() { g("}"); }',
  })) {
    it(`never crashes the reader of ${name}`, async () => {
      const { cwd, write } = project({ 'src/main.c': MAIN, 'main.c': MAIN });
      await fuzz(sample, (bytes) => (write(name, bytes), openProject(join(cwd, name), {})), 300);
    });
  }
});
