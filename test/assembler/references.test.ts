import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { assembleFile } from '@probe51/assembler';
import { describeWith, scratchFolder } from '../support/tools';
import { everyOpcode, imageOf, readHex, seeded } from './helpers';

/** Builds the files with the real tool and with ours, and compares the images. */
function compare(dialect, files: Record<string, string[]>, build) {
  const folder = scratchFolder();
  for (const [name, rows] of Object.entries(files)) writeFileSync(join(folder, name), `${rows.join('\n')}\n`);
  const output = build((tool, ...args) => execFileSync(tool, args, { cwd: folder, stdio: 'pipe' }));
  const ours = assembleFile(join(folder, 'main.asm'));
  assert.deepEqual(
    ours.diagnostics.filter(({ severity }) => severity === 'error'),
    [],
  );
  assert.equal(ours.dialect, dialect);
  assert.equal(imageOf(ours), imageOf(readHex(readFileSync(join(folder, output), 'latin1'))));
  return ours;
}

function assertCoversAllOpcodes({ lines, segments: [{ address, bytes }] }) {
  assert.equal(new Set(lines.map((line) => bytes[line.address - address])).size, 255);
}

/** Without parentheses, so that only the tool's precedence gives its result. */
function expressions(random, operators) {
  return Array.from({ length: 300 }, () => {
    const steps = Array.from({ length: 3 }, () => operators[random(operators.length)]);
    // A shift count must stay small, whichever way the operators bind.
    const kept = steps.slice(0, steps.findIndex((operator) => operator.length === 2) + 1 || 3);
    return `.dw (${500 + random(500)}${kept.map((operator) => ` ${operator} ${1 + random(5)}`).join('')}) & 0xffff`;
  });
}

describeWith(['as31'], 'the assembler against as31', () => {
  const check = (rows, more = {}) =>
    compare('as31', { 'main.asm': rows, ...more }, (run) => {
      run('as31', 'main.asm');
      return 'main.hex';
    });

  it('encodes every opcode', () => {
    for (const seed of [1, 2, 3, 4, 5]) {
      const origin = seed * 0x810;
      assertCoversAllOpcodes(check([`.org ${origin}`, ...everyOpcode(seeded(seed), origin)]));
    }
  });

  it('binds operators in the same order', () => {
    check(['.org 0', ...expressions(seeded(6), ['+', '-', '*', '|', '&', '<<', '>>']), '.db 100/7*3, 100%7+1, 2*3<<1']);
  });

  it('agrees on directives, numbers and escapes', () => {
    const rows = String.raw`.equ Count, 5
      .flag led, 0x20.1
      .org 0x10
      start: setb led
      anl c, !led
      mov a, #COUNT + 010
      mov a, #0FFh
      mov a, #'\n'
      mov a, #-7/2
      sjmp *
      .db "a;b,\r\n\"", '\0', 0b101, 101b, 17o, 12d
      .skip 3
      .byte table & 255, table >> 8
      table: .dw start, *
      .word 0x1234
      setb rxd
      .inc "more.inc"
      .end
      nop`;
    check(rows.split('\n'), { 'more.inc': ['cpl a'] });
  });
});

describeWith(['sdas8051', 'sdld'], 'the assembler against sdas8051', () => {
  const check = (rows, more = {}) =>
    compare('sdas', { 'main.asm': rows, ...more }, (run) => {
      const modules = ['main.asm', ...Object.keys(more)].filter((name) => name.endsWith('.asm'));
      for (const name of modules) run('sdas8051', '-o', name);
      run('sdld', '-n', '-i', 'main.ihx', ...modules.map((name) => name.replace('.asm', '.rel')));
      return 'main.ihx';
    });
  const ABSOLUTE = '.area HOME (ABS,CODE)';

  it('encodes every opcode', () => {
    for (const seed of [11, 12, 13, 14, 15]) {
      const origin = (seed - 11) * 0x810;
      assertCoversAllOpcodes(check([ABSOLUTE, `.org ${origin}`, ...everyOpcode(seeded(seed), origin)]));
    }
  });

  it('binds operators in the same order', () => {
    check([ABSOLUTE, '.org 0', ...expressions(seeded(16), ['+', '*', '/', '%', '|', '&', '^', '<<', '>>'])]);
  });

  it('agrees on directives, local labels and macros', () => {
    const rows = String.raw`.module demo
      ${ABSOLUTE}
      .org 0x10
      n = 5
      N = 6
      .macro load value, ?spin
        mov r7, #value
      spin: djnz r7, spin
      .endm
      first:: mov a, #n + 010
      1$: djnz r2, 1$
      second: mov a, #N
      1$: sjmp 1$
      sjmp .
      load 3
      load n
      mov a, #<table
      mov a, #>0x12ff+1
      mov a, #'x
      mov a, #'y'
      push a
      mov a, *0x20
      setb acc[1]
      .rept 2
      rl a
      .endm
      .irp r, r1, r2
      inc r
      .endm
      .if n
      .db 0o17, 0d12, 0h1f, 0b101, -7/2
      .else
      .db 1
      .endif
      .ds 2
      table: .ascii /a;b\n/
      .asciz "c\101"
      .dw first, "ab
      .include "more.inc"`;
    check(rows.split('\n'), { 'more.inc': ['cpl a'] });
  });

  it('links relocatable areas of several modules', () => {
    const main = [
      '.globl helper',
      '.area CSEG (CODE)',
      'start:: lcall helper',
      'sjmp start',
      '.area TEXT (CODE)',
      '.db 1',
    ];
    check(main, { 'other.asm': ['.globl start', '.area CSEG (CODE)', 'helper:: mov dptr, #helper', 'ljmp start'] });
  });
});
