import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../support/tools';
import { BUTTON_AND_LED, COUNT_STARTS, SEND, encoded, probe51, spellingsOf, workspace } from './workspace';

const reportIn = (path) => JSON.parse(readFileSync(path, 'utf8'));

/** Adds R0 to a sum of 16 bits at 30h, 250 x 251 x 101 times. */
const SUMS = `        mov 30h,#0
        mov 31h,#0
        mov r2,#101
outer:  mov r1,#251
middle: mov r0,#250
inner:  mov a,30h
        add a,r0
        mov 30h,a
        clr a
        addc a,31h
        mov 31h,a
        djnz r0,inner
        djnz r1,middle
        djnz r2,outer
done:   sjmp $
`;
const SAYS_WHEN_TRANSLATED_CODE_IS_MADE = `WebAssembly.Instance = class extends WebAssembly.Instance {
  constructor(...args) { super(...args); console.error('instantiated'); }
};`;

export const COMMAND = {
  'the command runs assembly in code page 1251 with an include, however its path is spelt'() {
    const at = workspace({
      'задание.asm': encoded(
        "mov a,#'я' ; последняя буква\nacall send\nsjmp $\n$INCLUDE (Общие\\связь.inc)\n",
        'cp1251',
      ),
      'Общие/связь.inc': encoded(SEND, 'cp1251'),
    });
    for (const path of [...spellingsOf(at('задание.asm')), 'задание.asm']) {
      const { stdout } = probe51(['run', path, '--chip', '8052', '--report', 'отчёт.json'], { cwd: at() });
      assert.equal(stdout.length, 1);
      assert.equal(reportIn(at('отчёт.json')).memory.sfr.substr(2 * (0xe0 - 0x80), 2), 'ff');
    }
  },

  'the command assembles and disassembles, and names the file and line of a fault'() {
    const at = workspace({ '流水灯.asm': encoded('mov P1,#0FEh ; 点亮\n', 'gbk'), '错误.asm': 'nop\nmov q,#1\n' });
    probe51(['asm', at('流水灯.asm'), '-o', at('输出 1.hex')]);
    assert.match(readFileSync(at('输出 1.hex'), 'latin1'), /^:030000007590FEFA\r?\n:00000001FF/);
    assert.match(probe51(['disasm', at('输出 1.hex')]).stdout, /mov\s+P1, ?#0FEh/i);
    assert.match(probe51(['run', at('错误.asm')], { status: 2 }).stderr, /错误\.asm:2\b/);
  },

  'the command keeps the EEPROM in one file, however its path is spelt'() {
    const at = workspace({ 'счёт.asm': COUNT_STARTS, '存储 1.bin': Buffer.alloc(512, 7) });
    for (const path of spellingsOf(at('存储 1.bin'))) probe51(['run', at('счёт.asm'), '--eeprom', path]);
    assert.deepEqual(readFileSync(at('存储 1.bin')), Buffer.alloc(512, 7).fill(10, 0x10, 0x11));
    assert.equal(readdirSync(at()).length, 2);
  },

  'the command wires a board, and records its pins'() {
    const at = workspace(BUTTON_AND_LED);
    const outputs = ['--report', at('r.json'), '--vcd', at('波形.vcd')];
    probe51(['run', at('кнопка.asm'), '--chip', '8052', '--board', at('电路 板.json'), '--until', 'lit', ...outputs]);
    assert.equal(reportIn(at('r.json')).seconds.toFixed(4), '0.0200');
    assert.match(readFileSync(at('波形.vcd'), 'utf8'), /P1_0[^]*^#20000000\b/m);
  },

  'translated code runs, and gives what the interpreter gives'() {
    const at = workspace({ 'sums.asm': SUMS, 'spy.cjs': SAYS_WHEN_TRANSLATED_CODE_IS_MADE });
    const run = (report, ...more) => {
      const args = ['run', at('sums.asm'), '--chip', '8052', '--until', 'done', '--report', at(report), ...more];
      return probe51(args, { nodeArgs: ['--require', at('spy.cjs')] }).stderr;
    };
    assert.match(run('fast.json'), /instantiated/);
    assert.doesNotMatch(run('slow.json', '--no-accelerate'), /instantiated/);
    const sum = Buffer.from(reportIn(at('fast.json')).memory.idata, 'hex').readUInt16LE(0x30);
    assert.equal(sum, (((250 * 251) / 2) * 251 * 101) % 0x10000);
    assert.deepEqual(reportIn(at('fast.json')), reportIn(at('slow.json')));
  },

  async 'the library of the npm package runs firmware on a board'() {
    const at = workspace(BUTTON_AND_LED);
    const library = join(ROOT, '..', 'package', 'dist', 'library.js');
    assert.ok(existsSync(library));
    const { load } = await import(pathToFileURL(library).href);
    const firmware = await load(at('кнопка.asm'), { chip: '8052', board: at('电路 板.json') });
    firmware.runFor('19ms');
    assert.equal(firmware.pin('P1.0'), 1);
    firmware.runFor('2ms');
    assert.equal(firmware.pin('P1.0'), 0);
  },
};
