import assert from 'node:assert/strict';
import { join } from 'node:path';
import { openTarget } from '../../../adapter/src/launch';
import { project } from '../cli/project';
import { accepts, findingsOf, fires, interrupted } from './findings-of';

const classic = { chip: '8052' };
const idsOf = async (source, options?) => (await findingsOf(source, options)).map(({ id }) => id);
/** Long enough for what follows to be translated. */
const WARM_UP = 'mov r5,#12 | mov r6,#0 | mov r7,#0';

describe('the check stack-underflow', () => {
  const id = 'stack-underflow';
  for (const checks of ['basic', 'all']) {
    const options = { ...classic, checks };
    fires(`running on into a subroutine (${checks})`, id, /ret/, /finds nothing/, 'acall f | f: nop | ret', options);
  }
  fires('that with a stack of its own', id, /ret/, /SP is 60h/, 'mov SP,#60h | acall f | f: nop | ret', classic);
  fires('a POP too many', id, /ret/, /only one byte.*POP/, 'acall f | sjmp $ | f: pop ACC | ret');
  fires('a jump into a handler', id, /reti/, /nothing/, 'nop | reti');
  fires(
    'it in translated code',
    id,
    /ret/,
    /nothing/,
    `${WARM_UP} | loop: acall f | djnz r7,loop | djnz r6,loop | djnz r5,loop | f: nop | ret`,
    { ...classic, checks: 'basic', millis: 10_000 },
  );
  fires(
    'a new stack with no address of code on it',
    id,
    /ret/,
    /nothing/,
    'mov 50h,#34h | mov 51h,#12h | mov SP,#51h | ret',
  );
  accepts('RET as a jump', 'mov a,#LOW on | push ACC | clr a | push ACC | ret | on: sjmp $');
  accepts(
    'the start of a task',
    'mov 50h,#LOW task | mov 51h,#0 | mov SP,#51h | ret | task: acall f | sjmp $ | f: ret',
  );
});

describe('the check division-by-zero', () => {
  fires('a divisor of 0', 'division-by-zero', /div/, /undefined/, 'mov a,#5 | mov b,#0 | div ab | sjmp $');
  fires(
    'it in translated code',
    'division-by-zero',
    /div/,
    /by zero/,
    `${WARM_UP} | loop: mov b,r5 | dec b | div ab | djnz r7,loop | djnz r6,loop | djnz r5,loop | sjmp $`,
    { ...classic, checks: 'basic', millis: 10_000 },
  );
  accepts('another divisor', 'mov b,#3 | div ab | sjmp $');
  accepts('firmware that looks at OV', 'mov b,#0 | div ab | mov r0,a | jb OV,$ | sjmp $');
});

describe('the check for text in mode 0', () => {
  const send = (...bytes) => `${bytes.map((byte) => `mov SBUF,#${byte} | jnb TI,$ | clr TI`).join(' | ')} | sjmp $`;
  const hello = [...'Hello'].map((letter) => `'${letter}'`);
  fires('a letter with SCON as after reset', 'uart-misuse', /'A'/, /mode 0/, send("'A'", "'B'"), classic);
  fires(
    'words in a mode 0 that was chosen',
    'uart-misuse',
    /'l'/,
    /mode 0/,
    `mov SCON,#0 | ${send(...hello)}`,
    classic,
  );
  accepts('a letter by chance in a mode 0 that was chosen', `mov SCON,#0 | ${send(0x41)}`, classic);
  accepts('one letter after each reset', `mov SCON,#0 | mov SBUF,#'A' | jnb TI,$ | mov ISP_CONTR,#20h | sjmp $`, {
    chip: 'stc89c52rc',
  });
  it('accepts letters for a shift register on the board', async () => {
    const parts = [{ type: '74hc164', data: 'P3.0', clock: 'P3.1', outputs: 'P1' }];
    const board = join(project({ 'board.json': JSON.stringify({ parts }) }).cwd, 'board.json');
    assert.deepEqual(await findingsOf(send(...hello), { ...classic, board }), []);
  });
  accepts('digits for seven segments', send(0x4f, 0x66, 0x6d, 0x7d, 0x07), classic);
  accepts('a count', send(0, 0x41, 0x42), classic);
  accepts('text in mode 1', `mov TMOD,#20h | mov TH1,#0FDh | setb TR1 | mov SCON,#50h | ${send(...hello)}`, classic);
});

describe('the check unsent-input', () => {
  const BAUD = 'mov TMOD,#20h | mov TH1,#0FDh | setb TR1';
  function run(source, ...flags) {
    const { probe51 } = project({ 'a.asm': source.replaceAll('|', '\n'), 'in.txt': 'ab\n' });
    return probe51('run', 'a.asm', '--chip', '8052', '--input', 'in.txt', '--time', '20ms', '--strict', ...flags);
  }
  for (const [why, source, ...flags] of [
    ['its receiver is off', `${BAUD} | mov SCON,#40h | jnb RI,$`],
    ['its UART has no clock', 'mov SCON,#50h | jnb RI,$'],
    ['RI is set', `${BAUD} | mov SCON,#51h | jb RI,$`],
    ['waited for the prompt ">"', `${BAUD} | mov SCON,#50h | jnb RI,$`, '--prompt', '>'],
  ]) {
    it(`says that ${why}`, () => {
      const { status, stderr } = run(source, ...flags);
      assert.match(stderr, new RegExp(`warning: Nothing of in.txt was sent.*${why}.*\\[unsent-input]`));
      assert.equal(status, 1);
    });
  }

  it('only remarks on a rest that was not sent, and is silent once all was', () => {
    const partly = run(`${BAUD} | mov SCON,#50h | jnb RI,$ | sjmp $`);
    assert.match(partly.stderr, /Of in.txt, only 1 B went to the firmware: RI is set/);
    const wholly = run(`${BAUD} | mov SCON,#50h | l: jnb RI,$ | clr RI | sjmp l`);
    assert.doesNotMatch(wholly.stderr, /in\.txt/);
    assert.deepEqual([partly.status, wholly.status], [0, 0]);
  });
});

describe('one cause', () => {
  fires('of an absent SFR once', 'undefined-sfr', /mov 8Eh/, /SFR 8Eh/, 'mov 8Eh,#1 | orl 8Eh,#2 | sjmp $', classic);
  fires('of a lost #', 'undefined-sfr', /TH0/, /number C5h.*#/, 'mov TH0,0C5h | sjmp $', classic);
  fires(
    'of a program for another part once',
    'undefined-sfr',
    /mov AUXR/,
    /3 SFRs.*another part: AUXR \(8Eh\), 91h, D6h/,
    'AUXR DATA 8Eh | mov AUXR,#1 | mov 91h,#0 | mov 0D6h,#0 | mov SCON,#50h | mov SBUF,#1 | jnb TI,$',
    classic,
  );
  fires('of a jump into nothing once', 'runaway-code', /lcall/, /monitor/, 'lcall 77Ch | sjmp $', {
    chip: '8051',
    millis: 500,
  });
  fires(
    'of a missing handler once',
    'missing-handler',
    /ET0/,
    /no code/,
    interrupted('sjmp $', 'mov 8Eh,r3').replace('ORG 0Bh', 'ORG 13h'),
  );

  it('is a table that is executed, and not each register that it reads', async () => {
    const [{ message }, ...more] = await findingsOf('DB 3Fh,5Bh,4Dh | sjmp $');
    assert.deepEqual([/gives as data/.test(message), more], [true, []]);
  });

  it('does not hide another', async () => {
    assert.deepEqual(await idsOf('mov 8Eh,#1 | mov 91h,#1 | div ab | sjmp $', classic), [
      'undefined-sfr',
      'undefined-sfr',
      'division-by-zero',
    ]);
  });

  const ASTRAY = 'ljmp 100h ; @ | ORG 110h | div ab | sjmp $';
  it('hides what follows only if it was shown itself', async () => {
    assert.deepEqual(await idsOf(ASTRAY), ['runaway-code']);
    assert.deepEqual(await idsOf(ASTRAY.replace('@', 'probe51-ignore')), ['division-by-zero']);
    assert.deepEqual(await idsOf(ASTRAY, { disabledChecks: ['runaway-code'] }), ['division-by-zero']);
  });

  it('hides it up to the next reset, and again if the mistake is made again', async () => {
    const afterReset = (then) =>
      `mov a,RSTSRC | jnb ACC.1,go | ${then} | go: ljmp 100h | ORG 110h | jb ACC.1,bad | orl AUXR1,#8 | bad: mov 8Eh,#1 | sjmp $`;
    assert.deepEqual(await idsOf(afterReset('div ab')), ['runaway-code', 'division-by-zero']);
  });
});

describe('the checks of an image', () => {
  async function findingsIn(bytes, options, prepare = (machine) => machine) {
    const { cwd } = project({ 'a.bin': Buffer.from(bytes) });
    const target = await openTarget({ program: join(cwd, 'a.bin'), checks: 'all', ...options });
    let output = '';
    target.uart.listen((byte) => (output += String.fromCharCode(byte)));
    prepare(target.machine).run(1e9);
    return { findings: target.findings.all, output };
  }

  it("know SDCC's atomic routines from a handler", async () => {
    for (const [enable, flag] of [
      [0x02, 0x8d],
      [0x04, 0x8a],
      [0x08, 0x8f],
      [0x10, 0x99],
      [0x20, 0xcf],
    ]) {
      // LJMP 50h; from 08h the routines' first bytes, then RETs; MOV IE,#..; SETB flag; SJMP $
      const image = Buffer.alloc(0x57, 0x22);
      image.set([0x02, 0x00, 0x50]);
      image.set([0x00, 0x00, 0xe2, 0xfb, 0xea, 0xf2], 8);
      image.set([0x75, 0xa8, 0x80 | enable, 0xd2, flag, 0x80, 0xfe], 0x50);
      const raise = (machine) => (machine.run(1e4), machine.registers.bit('IE1').set(), machine);
      const { findings } = await findingsIn(image, classic, raise);
      assert.deepEqual(
        findings.map(({ id, pc }) => [id, pc]),
        [['missing-handler', 0x50]],
      );
      assert.match(findings[0].message, /__interrupt/);
    }
  });

  it('pass our own ISP loader, with every kind of record', async () => {
    const records = [
      '00000001FF',
      '00000002FE',
      '0100000310EC',
      '03000004010000F8',
      '03000000020030CB',
      '0100000500FA',
      '00000006FA',
      '00000009F7',
    ];
    const type = (machine) => (
      machine.apply({ kind: 'uart', bytes: [...Buffer.from(`U:${records.join(':')}`)] }),
      machine
    );
    const { findings, output } = await findingsIn([0x80, 0xfe], { chip: 'p89lpc9321', config: { BOOTSTAT: 1 } }, type);
    assert.deepEqual([findings, output.match(/\n/g).length], [[], records.length]);
  });
});
