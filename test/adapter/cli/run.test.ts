import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import { CLI, describeWith } from '../../support/tools';
import { project } from './project';

const UART = 'anl P1M1,#0FEh\nmov BRGR0,#30h\nmov BRGCON,#3\nmov SCON,#50h\n';
const ECHO = `${UART}again: jnb RI,$\nmov a,SBUF\nclr RI\ninc a\nmov SBUF,a\njnb TI,$\nclr TI\ncjne a,#'/',again\ndone: sjmp $`;

function run(source, ...args) {
  const folder = project({ 'a.asm': source });
  const result = folder.probe51('run', 'a.asm', '--report', 'r.json', ...args);
  return { ...result, report: JSON.parse(folder.read('r.json')), folder };
}

describe('probe51 run', () => {
  it('stops before --until, and reports the whole state', () => {
    const { status, stdout, report, folder } = run(
      'mov r7,#100\ndjnz r7,$\nmov 30h,#0ABh\ndone: sjmp $',
      '--until',
      'done',
    );
    const { memory, ...rest } = report;
    assert.deepEqual([status, stdout], [0, '']);
    assert.deepEqual(rest, { ...rest, stop: 'until', pc: 7, instructions: 102, cycles: 203, findings: [] });
    assert.equal(rest.seconds.toPrecision(4), (406 / 7_372_800).toPrecision(4));
    assert.deepEqual(
      Object.values(memory).map((digits: string) => digits.length / 2),
      [256, 128, 512, 512],
    );
    assert.deepEqual([memory.idata.slice(0x60, 0x62), memory.sfr.slice(2, 4)], ['ab', '07']);
    assert.deepEqual(readdirSync(folder.cwd).sort(), ['a.asm', 'r.json']);
  });

  it('translates nothing with --no-accelerate, and ends in the same state', () => {
    const folder = project({
      'a.asm': 'again: add a,r7\ndjnz r7,again\ndjnz r6,again\ninc 30h\nsjmp again',
      'spy.cjs':
        "WebAssembly.Module = new Proxy(WebAssembly.Module, { construct: (Module, [bytes]) => (console.log('translated'), new Module(bytes)) });",
    });
    const [fast, plain] = [[], ['--no-accelerate']].map((flags) => {
      const args = ['--require', './spy.cjs', CLI, 'run', 'a.asm', '--time', '2s', '--report', 'r.json', ...flags];
      const stdout = execFileSync(process.execPath, args, { cwd: folder.cwd, encoding: 'utf8', stdio: 'pipe' });
      return { translated: stdout.includes('translated'), report: folder.read('r.json') };
    });
    assert.deepEqual([fast.translated, plain.translated], [true, false]);
    assert.equal(fast.report, plain.report);
  });

  (process.platform === 'linux' ? it : it.skip)('interprets where a limit leaves no room for WebAssembly', () => {
    const { cwd } = project({ 'a.asm': 'again: djnz r7,again\ndjnz r6,again\ninc 30h\nsjmp again' });
    const [free, limited] = ['', 'ulimit -v 8000000;'].map((limit) => {
      const command = `${limit} "$0" "$1" run a.asm --time 1s --report r.json && cat r.json`;
      return execFileSync('sh', ['-c', command, process.execPath, CLI], { cwd, encoding: 'utf8', stdio: 'pipe' });
    });
    assert.match(limited, /"stop": "time"/);
    assert.equal(limited, free);
  });

  for (const [when, fault] of [
    ['at once', "process.stdin.on = () => { throw new RangeError('broken'); };"],
    ['in the background', "process.stdin.on = () => setImmediate(() => { throw new RangeError('broken'); });"],
  ]) {
    it(`owns up to a fault of its own that comes ${when}`, () => {
      const { cwd } = project({ 'a.asm': 'again: inc a\nsjmp again', 'fault.cjs': fault });
      const args = ['--require', './fault.cjs', CLI, 'run', 'a.asm'];
      const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
      assert.equal(status, 3);
      assert.match(stderr, /^(Chip.*\n|Clock.*\n)*probe51: internal error.*\nRangeError: broken\n( {4}at .*\n)+$/);
    });
  }

  for (const [source, args, stop, status] of [
    ['sjmp $', [], 'halt', 0],
    ['orl PCON,#2', [], 'halt', 0],
    ['again: inc a\nsjmp again', ['--time', '1ms'], 'time', 0],
    ['sjmp $\nnever: nop', ['--until', 'never'], 'halt', 1],
    ['ljmp 3000h', ['--chip', 'p89lpc9321'], 'fault', 1],
    ['mov 8Eh,#1\nsjmp $', [], 'halt', 0],
    ['mov 8Eh,#1\nsjmp $', ['--strict'], 'halt', 1],
    ['mov 8Eh,#1\nsjmp $', ['--strict', '--checks', 'off'], 'halt', 0],
  ] as const) {
    it(`ends ${JSON.stringify(source)} ${args.join(' ')} with "${stop}" and status ${status}`, () => {
      const result = run(source, ...args);
      assert.deepEqual([result.report.stop, result.status], [stop, status]);
    });
  }

  it('names the file and line of a finding', () => {
    const { stderr, report } = run('nop\nmov 8Eh,#1\nsjmp $');
    assert.match(stderr, /^a\.asm:2: warning: .*\[undefined-sfr\]$/m);
    assert.deepEqual(
      { ...report.findings[0], message: '' },
      { id: 'undefined-sfr', pc: 1, file: 'a.asm', line: 2, message: '' },
    );
  });

  it('takes the clock from --clock, and configuration bytes from --config', () => {
    const cycles = (...args) => run('again: nop\nnop\nsjmp again', '--time', '1ms', ...args).report.cycles;
    assert.deepEqual(
      [cycles('--clock', '12MHz'), cycles('--chip', 'AT89C51', '--clock', '12 MHz'), cycles('--config', 'UCFG1=0x64')],
      [6000, 1000, 200],
    );
  });

  it('types --input and standard input alike, however long', () => {
    const text = `${'HAL '.repeat(500)}.`;
    const folder = project({ 'a.asm': ECHO, 'in.txt': text });
    const fromFile = folder.probe51('run', 'a.asm', '--input', 'in.txt', '--report', 'file.json');
    const fromPipe = folder.typing(text, 'run', 'a.asm');
    assert.deepEqual([fromFile.stdout, fromPipe.stdout], Array(2).fill(`${'IBM!'.repeat(500)}/`));
    folder.probe51('run', 'a.asm', '--input', 'in.txt', '--report', 'again.json');
    assert.equal(folder.read('again.json'), folder.read('file.json'));
  });

  it('prints nothing while TXD is input-only, and says why', () => {
    const { stdout, report } = run(`${UART}orl P1M1,#1\nmov SBUF,#'x'\nsjmp $`);
    assert.deepEqual([stdout, report.findings.map(({ id }) => id)], ['', ['pin-not-output']]);
  });

  it('explains a --baud that does not match', () => {
    assert.match(run(`${UART}mov SBUF,#'x'\nsjmp $`, '--baud', '9600').stderr, /9600 baud.*115200 baud/);
  });

  it('writes the pins to --vcd', () => {
    const { folder } = run('mov P1M1,#0\nclr P1.0\nsetb P1.0\nsjmp $', '--clock', '4MHz', '--vcd', 'p.vcd');
    const dump = folder.read('p.vcd');
    const [, symbol] = /\$var wire 1 (\S) P1_0 /.exec(dump);
    assert.match(dump, new RegExp(`timescale 1 ns[^]*#1500\n0${symbol}\n#2000\n1${symbol}\n`));
  });

  it('lets a flashing tool program the chip through --serial-port', async () => {
    const folder = project({ 'a.asm': 'sjmp $' });
    const args = ['run', 'a.asm', '--config', 'BOOTSTAT=1', '--serial-port', '0', '--until', '0x0040'];
    const { exited, match } = await folder.start(/127\.0\.0\.1:(\d+)/, ...args);
    const socket = connect(Number(match[1]), '127.0.0.1').setEncoding('latin1');
    const exchange = async (sent, wanted) => {
      socket.write(sent);
      let answer = '';
      while (answer.length < wanted.length) answer += (await once(socket, 'data'))[0];
      assert.equal(answer, wanted);
    };
    await exchange('U', 'U');
    for (const record of [':03000000020040BB', ':020000020300F9']) await exchange(record, `${record}.\r\n`);
    socket.end(':00000008F8');
    assert.deepEqual(await exited, [0, null]);
  });

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    (process.platform === 'win32' ? it.skip : it)(`writes its report after ${signal}`, async () => {
      const folder = project({ 'a.asm': 'mov 8Eh,#1\nagain: inc a\nsjmp again' });
      const { child, exited } = await folder.start(/undefined-sfr/, 'run', 'a.asm', '--report', 'r.json');
      child.kill(signal);
      assert.deepEqual([(await exited)[0], JSON.parse(folder.read('r.json')).stop], [0, 'signal']);
    });
  }

  for (const [args, message] of [
    [['missing.hex'], /missing\.hex: there is no such file/],
    [['bad.asm'], /bad\.asm:2: /],
    [['a.asm', '--chip', 'p89lpc9322'], /unknown chip.*Did you mean p89lpc932/],
    [['a.asm', '--time', 'soon'], /--time/],
    [['a.asm', '--until', 'strat'], /Did you mean start\?/],
    [['a.asm', '--frobnicate'], /unknown option/],
    [['a.asm', '--board', 'pin.json'], /pin\.json:3: .*Did you mean P2\./],
    [['a.asm', '--board', 'part.json'], /part\.json:1: .*button/],
  ] as const) {
    it(`refuses ${args.join(' ')} with status 2 and no stack trace`, () => {
      const { status, stderr } = project({
        'a.asm': 'start: sjmp $',
        'bad.asm': 'nop\nclr r0',
        'pin.json': '// LEDs\n{ "parts": [\n{ "type": "led", "pin": "P2.O" },\n] }',
        'part.json': '{ "parts": [{ "type": "buton", "pin": "P2.0" }] }',
      }).probe51('run', ...args);
      assert.equal(status, 2);
      assert.match(stderr, message);
      assert.doesNotMatch(stderr, /^\s+at /m);
    });
  }
});

describeWith(['sdcc'], 'probe51 run with C', () => {
  for (const [header, setUp] of [
    ['p89lpc9321.h', 'P1M1 &= ~1; BRGR0 = 0x30; BRGCON = 3;'],
    ['8052.h', 'TMOD = 0x20; TH1 = 0xfd; TR1 = 1;'],
  ]) {
    it(`prints with printf, long and float arithmetic under ${header}`, () => {
      const source = `#include <${header}>
#include <stdio.h>
int putchar(int c) { SBUF = c; while (!TI); TI = 0; return c; }
volatile long big = 123456789; volatile float two = 2;
void main(void) {
  float root = 1; char n;
  ${setUp} SCON = 0x40;
  for (n = 0; n < 6; n++) root = (root + two / root) / 2;
  printf("%ld %ld %lx %ld\\n", big / -1234, big % 1000 * 99999, big, (long)(root * 100000));
  for (;;);
}`;
      const { stdout, status } = project({ 'a.c': source }).probe51('run', 'a.c', '--strict', '--checks', 'all');
      assert.deepEqual([stdout, status], ['-100046 78899211 75bcd15 141421\n', 0]);
    });
  }
});

describe('probe51 chips', () => {
  it('also works when it is started as VS Code starts an adapter', () => {
    assert.match(
      execFileSync(process.execPath, ['-e', 'require(process.argv[1])', CLI, 'chips'], { encoding: 'utf8' }),
      /p89lpc9321/,
    );
  });

  it('lists every chip', () => {
    const { stdout } = project({}).probe51('chips');
    for (const name of ['9321', '922', '932a1', '935', '936', '9351'])
      assert.match(stdout, new RegExp(`p89lpc${name}\\b`));
    assert.match(stdout, /8051[^]*8052/);
  });
});
