import assert from 'node:assert/strict';
import { join } from 'node:path';
import { openTarget } from '../../../adapter/src/launch';
import { describeWith } from '../../support/tools';
import { project } from '../cli/project';
import { MCU8051IDE, uvproj } from '../project/samples';

/** A string is assembly with `|` between its lines. */
function open(source, options = {}) {
  const files = typeof source === 'string' ? { 'a.asm': source.replaceAll('|', '\n') } : source;
  return openTarget({ program: join(project(files).cwd, Object.keys(files)[0]), checks: 'basic', ...options });
}
const raw = (digits) => ({ 'a.bin': Buffer.from(digits, 'hex') });
const title = (source) => (typeof source === 'string' ? source : Object.keys(source).join(' and '));

describe('the chip of a program that names none', () => {
  for (const [source, reason] of [
    ['mov P2,#55h | sjmp $', /never sets a port mode/],
    ['mov SCON,#50h | mov SBUF,#1 | sjmp $', /never sets a port mode/],
    ['mov dptr,#4000h | mov a,#1 | movx @dptr,a | sjmp $', /XDATA at 4000h/],
    ['WDTCN data 97h | XBR2 data 0E3h | mov WDTCN,#1 | mov XBR2,#1 | sjmp $', /uses WDTCN, XBR2, as the EFM8LB1/],
    ['IEN0 equ 0A8h | org 8000h | mov IEN0,#81h | sjmp $', /beyond/],
    ['mov TH0,0D1h | cpl P1.0 | sjmp $', /never sets a port mode/],
    ['mov 0F1h,a | cpl P1.0 | sjmp $', /never sets a port mode/],
    [raw('c2b780fe'), /P3\.7/],
    [raw('80fe'.padEnd(0x4002, '0')), /beyond/],
    [{ 'a.asm': 'nop', 'p.uvproj': '<Device>T80C51</Device>' }, /T80C51, and this is the nearest/],
  ] as const) {
    it(`is the 8052 for ${title(source)}, because ${reason}`, async () => {
      const { chip } = (await open(source)).choices;
      assert.equal(chip.name, '8052');
      assert.match(chip.reason, reason);
    });
  }

  it("is an STC15 for one that has its port modes at STC's addresses", async () => {
    const { chip } = (await open('P0M1 data 93h | P1M1 data 91h | mov P0M1,#0 | mov P1M1,#0 | sjmp $')).choices;
    assert.equal(chip.name, 'stc15f2k60s2');
    assert.match(chip.reason, /P0M1/);
  });

  it("is not an STC15 for its EEPROM's registers alone, if the project names a slower part", async () => {
    const source = 'IAP_CMD data 0C5h\nIAP_TRIG data 0C6h\nmov IAP_CMD,#1\nmov IAP_TRIG,#5Ah\nsjmp $';
    const alone = await open({ 'a.asm': source });
    const inProject = await open({ 'a.asm': source, 'p.uvproj': '<Device>AT89C52</Device>' });
    assert.deepEqual([alone.choices.chip.name, inProject.choices.chip.name], ['stc15f2k60s2', '8052']);
  });

  for (const [why, source, options] of [
    ['works there', 'mov TMOD,#1 | mov a,P1 | mov dptr,#1FFh | movx @dptr,a | sjmp $'],
    ['sets a port mode', 'mov P1M1,#0 | cpl P2.0 | sjmp $'],
    ['sets one under its own name', 'MODE equ 0A4h | mov MODE,#0 | cpl P2.0 | sjmp $'],
    ['sets one behind a jump table', 'cpl P2.0 | jmp @a+dptr | mov P2M1,#0 | sjmp $'],
    ['uses a register that only an LPC900 has', 'mov DIVM,#1 | cpl P2.0 | sjmp $'],
    ['does so in an image', raw('759501b2a080fe')],
    ["uses an LPC900's name for a register", 'mov IEN0,#0 | cpl P2.0 | sjmp $'],
    ['has a configuration byte', 'cpl P2.0 | sjmp $ | org 0FFF0h | db 63h'],
    ['is given one', 'cpl P2.0 | sjmp $', { config: { UCFG1: 0x63 } }],
    ['has one stray SFR', 'mov 0FFh,#1 | sjmp $'],
    ['only reads a table through DPTR', 'mov dptr,#1000h | movc a,@a+dptr | mov dptr,#0 | movx @dptr,a | sjmp $'],
    [
      "has a board with an LPC900's pins",
      { 'a.asm': 'cpl P2.2', 'board.json': '{"parts":[{"type":"led","pin":"MOSI"}]}' },
    ],
  ] as const) {
    it(`stays the P89LPC9321 if it ${why}`, async () =>
      assert.equal((await open(source, options)).choices.chip.name, 'p89lpc9321'));
  }

  it('stays the P89LPC9321 with an EEPROM file', () => {
    const { stderr } = project({ 'a.asm': 'cpl P2.0\nsjmp $' }).probe51('run', 'a.asm', '--eeprom', 'e.bin');
    assert.match(stderr, /Chip: P89LPC9321/);
  });

  it('prints what classic code sends, and warns whoever has only forgotten the port mode', () => {
    const folder = project({ 'a.asm': "mov tmod,#20h\nmov th1,#-3\nmov scon,#50h\nsetb tr1\nmov sbuf,#'K'\nsjmp $" });
    const { stdout, stderr } = folder.probe51('run', 'a.asm', '--report', 'r.json');
    const { chip, clock } = JSON.parse(folder.read('r.json'));
    assert.deepEqual([stdout, chip, clock], ['K', '8052', 11_059_200]);
    assert.match(
      stderr,
      /^Chip: 8052 \(a guess: .*Clock: 11\.0592 MHz \(a guess.*\nOn a P89LPC9321 .*--chip p89lpc9321/,
    );
  });

  it("is a project's device, also for the command asm", async () => {
    const files = { 'a.asm': '$MOD51\nnop', 'p.uvproj': uvproj({ files: ['a.asm'], device: 'AT89S52' }) };
    assert.equal((await open(files)).choices.chip.name, 'at89s52');
    assert.match(project(files).probe51('asm', 'a.asm').stderr, /Chip: AT89S52 \(p\.uvproj names/);
  });
});

describeWith(['sdcc'], 'the chip of a C program', () => {
  it("is the project's device, in spite of reg52.h, if the program declares a register of that device", async () => {
    const chipOf = async (declaration) => {
      const source = `#include <reg52.h>\n${declaration}\nvoid main(void) { for (;;) FED = 0x1E; }`;
      return (await open({ 'a.c': source, 'p.uvproj': uvproj({ files: ['a.c'], device: 'AT89S52' }) })).choices.chip
        .name;
    };
    assert.deepEqual(
      [await chipOf('char FED;'), await chipOf('sfr WDTRST = 0xA6;\n#define FED WDTRST')],
      ['8052', 'at89s52'],
    );
  });

  it("is not moved by the P2 in SDCC's start-up code, but by the program's own", async () => {
    const chipOf = async (body) =>
      (await open({ 'a.c': `__sfr __at(0xA0) P2;\nvoid main(void) { ${body} }` })).choices.chip.name;
    assert.deepEqual([await chipOf(''), await chipOf('P2 = 1;')], ['p89lpc9321', '8052']);
  });
});

describeWith(['sdcc'], 'a C program that does not fit', () => {
  it("gets the 8052's RAM if only the 8051's header speaks for less", async () => {
    const { chip } = (await open({ 'a.c': '#include <8051.h>\n__idata char big[200];\nvoid main(void) {}' })).choices;
    assert.deepEqual([chip.name, chip.reason], ['8052', 'the program needs more memory than the 8051 has']);
  });

  it('gets the large model, unless one is named', async () => {
    const files = { 'a.c': '#include <8052.h>\nchar big[200];\nvoid main(void) {}' };
    assert.match((await open(files)).notes.join(), /Memory model: large/);
    await assert.rejects(open(files, { sdccArgs: ['--model-small'] }), /internal RAM/);
  });
});

describeWith(['sdcc'], 'a C program that has aged', () => {
  it('prints through the putchar of an older SDCC', () => {
    const source = `#include <8051.h>
      #include <stdio.h>
      void putchar(char c) { SBUF = c; while (!TI); TI = 0; }
      void main(void) { SCON = 0x50; TMOD = 0x20; TH1 = 0xFD; TR1 = 1; printf("%d", 42); puts("!"); for (;;); }`;
    assert.equal(project({ 'a.c': source }).probe51('run', 'a.c').stdout, '42!\n');
  });

  it('gets the module that the branch which is built needs, and not that of the other', async () => {
    const main = 'void f(void), g(void);\nvoid main(void) {\n#ifdef TEST\ng();\n#else\nf();\n#endif\n}';
    const files = { 'a.c': main, 'f.c': 'void f(void) {}', 'g.c': 'void g(void) { oops }' };
    assert.deepEqual((await open(files)).program.provenance.notes, ['Modules found nearby: f.c.']);
  });

  it('gets a module that its project file has missed', async () => {
    const files = {
      'a.c': 'void f(void);\nvoid main(void) { f(); }',
      'f.c': 'void f(void) {}',
      'p.uvproj': uvproj({ files: ['a.c'] }),
    };
    assert.match((await open(files)).notes.join(), /Modules found nearby: f\.c/);
  });
});

describe('the clock', () => {
  const classic = (text) => `$MOD51 | ${text} | sjmp $`;
  for (const [source, hertz, options] of [
    [classic('FOSC equ 12000000'), 12e6],
    [classic('Fosc_KHZ EQU 22118 ; rounded'), 22_118_400],
    [classic('#define XTAL 24'), 24e6],
    [classic('XTAL equ 11'), 11_059_200],
    [classic('FOSC equ 12000000'), 6e6, { clock: 6e6 }],
    [classic('nop'), 16e6, { defines: { F_CPU: '16000000UL' } }],
    [classic('CLK equ 12 | PWM_FREQ equ 2000000'), 11_059_200],
    [classic('if 1 | XTAL equ 12000000 | else | XTAL equ 24000000 | endif'), 11_059_200],
    ['XTAL equ 12000000 | sjmp $', 7_372_800],
    ['XTAL equ 12000000 | sjmp $', 12e6, { config: { UCFG1: 0x60 } }],
    [{ 'a.asm': 'nop', 'p.uvproj': uvproj({ files: ['a.asm'] }) }, 11_059_200],
    [{ 'main.asm': 'nop', 'p.mcu8051ide': MCU8051IDE.replace('main.c', 'main.asm').replace('11059', '6000') }, 6e6],
  ] as const) {
    it(`is ${hertz} Hz for ${title(source)} ${JSON.stringify(options ?? '')}`, async () => {
      const { choices, machine } = await open(source, options);
      assert.deepEqual([choices.clock.hertz, machine.scheduler.hertz], [hertz, hertz]);
    });
  }
});

describe('a program that is linked above a monitor', () => {
  const ABOVE =
    'org 2000h | ljmp start | org 200Bh | inc r2 | reti | org 2030h | start: mov tmod,#1 | mov ie,#82h | setb tr0 | sjmp $';

  it('starts at its origin, after every reset, and gets its interrupts', async () => {
    const { machine, notes, findings } = await open(ABOVE, { clock: 12e6 });
    assert.equal(machine.cpu.pc, 0x2000);
    machine.run(200e6);
    assert.deepEqual([machine.memory.idata[2], findings.all], [Math.floor(200_000 / 65_536), []]);
    assert.match(notes.join(), /Start: 2000h .*forwarded/);
    machine.apply({ kind: 'reset', cause: 'external' });
    assert.equal(machine.cpu.pc, 0x2000);
  });

  it('starts where it is told to', async () => {
    const startOf = async (source, start) => (await open(source, { start })).machine.cpu.pc;
    assert.deepEqual(
      [await startOf(ABOVE, 'start'), await startOf(ABOVE, '0'), await startOf('nop | nop', '1')],
      [0x2030, 0, 1],
    );
    await assert.rejects(open(ABOVE, { start: 'strat' }), /start: the program has no "strat"\. Did you mean start\?/);
  });

  it('is not one that has only lost its first jump', async () => {
    assert.equal((await open('org 100h | sjmp $')).machine.cpu.pc, 0);
  });
});
