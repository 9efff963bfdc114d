import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { everyOpcode, seeded } from '../../assembler/helpers';
import { ROOT, describeWith } from '../../support/tools';
import { project } from './project';

describe('probe51 asm', () => {
  it('writes Intel HEX beside the source, and says what it chose', () => {
    const { probe51, read } = project({ 'src/a.asm': 'org 30h\ninc T2CON' });
    const { status, stderr } = probe51('asm', join('src', 'a.asm'));
    assert.deepEqual([status, read('src/a.hex')], [0, ':0200300005C801\n:00000001FF\n']);
    assert.match(stderr, /2 bytes.*Dialect: intel\. Chip: 8052 \(the source uses T2CON/);
  });

  it('takes its options and modules, and writes a binary and a listing', () => {
    const { probe51, read } = project({
      'a.asm': '$include(m.inc)\njmp go\norg 3\ngo: put N\ndb FLAG,2,3,4,5',
      'lib/m.inc': 'put macro v\nmov a,#v\nendm',
      'b.asm': 'org 10\nret',
    });
    const flags = '-o a.bin --listing a.lst -I lib -D N=41h -D FLAG --dialect keil --chip 8051'.split(' ');
    assert.equal(probe51('asm', 'a.asm', 'b.asm', ...flags).status, 0);
    assert.equal(Buffer.from(read('a.bin'), 'latin1').toString('hex'), '8001ff7441010203040522');
    assert.match(
      read('a.lst'),
      / 4 {2}go: put N\n0003 {2}74 41 +\+ {2}mov a,#v\n0005 {2}01 02 03 04 +5 {2}db.*\n0009 {2}05\n/,
    );
    assert.match(read('a.lst'), /\ngo +CODE +0003\n/);
  });

  it('prints every error with its line, and writes no image', () => {
    const { probe51, cwd } = project({ 'a.asm': 'mov a,#FFh\nnop\nclr r0' });
    const { status, stderr } = probe51('asm', 'a.asm');
    assert.deepEqual([status, existsSync(join(cwd, 'a.hex'))], [2, false]);
    assert.match(stderr, /^.*a\.asm:1: .*0FFh\.\n.*a\.asm:3: There is no CLR r0.*\n$/);
  });

  const refusals: [string, RegExp][] = [
    ['missing.asm', /no such file/],
    ['a.asm -o a.asm', /not overwritten/],
    ['a.asm --listing b.inc', /not overwritten/],
    ['a.asm -o nowhere/a.hex', /folder does not exist/],
    ['a.asm --dialect kiel', /keil/],
    ['a.asm -D 1=2', /NAME=VALUE/],
  ];
  for (const [words, message] of refusals) {
    it(`refuses ${words}`, () => {
      const { probe51, read } = project({ 'a.asm': '$include(b.inc)', 'b.inc': 'nop' });
      const { status, stderr } = probe51('asm', ...words.split(' '));
      assert.match(stderr, message);
      assert.deepEqual([status, read('a.asm'), read('b.inc')], [2, '$include(b.inc)', 'nop']);
    });
  }

  it('builds the macros example, which counts down', () => {
    const { status, stdout } = project({}).probe51(
      'run',
      join(ROOT, 'examples', 'macros', 'main.asm'),
      '--checks',
      'all',
      '--strict',
    );
    assert.deepEqual([status, stdout], [0, 'Countdown: 5 4 3 2 1 lift-off!\r\n']);
  });
});

function assertRoundTrip({ probe51, write, image }, name) {
  const { status, stdout } = probe51('disasm', name);
  write('back.asm', stdout);
  assert.deepEqual([status, probe51('asm', 'back.asm').status], [0, 0]);
  assert.equal(image('back.hex'), image(name));
}

describe('probe51 disasm', () => {
  it('gives back every opcode, and the configuration bytes', () => {
    const folder = project({ 'a.asm': [...everyOpcode(seeded(7), 0), 'org 0FFF0h', 'db 63h,0'].join('\n') });
    assert.equal(folder.probe51('asm', 'a.asm', '--chip', 'p89lpc9321').status, 0);
    assertRoundTrip(folder, 'a.hex');
  });

  it("uses the program's own labels", () => {
    const { stdout } = project({ 'a.asm': 'nop\nagain: sjmp again' }).probe51('disasm', 'a.asm');
    assert.match(stdout, /^again:\n +SJMP again /m);
  });
});

describeWith(['sdcc'], 'probe51 disasm on compiled code', () => {
  it('gives back the image, even where C names cannot be labels', () => {
    const folder = project({
      'm.c':
        'long n; void r0(void) { n *= n; } void Go(void) { r0(); } void go(void) { Go(); } void main(void) { go(); }',
    });
    assert.equal(spawnSync('sdcc', ['--debug', 'm.c'], { cwd: folder.cwd }).status, 0);
    assertRoundTrip(folder, 'm.ihx');
  });
});
