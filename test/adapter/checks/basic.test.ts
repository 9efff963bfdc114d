import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { CHECK_IDS } from '../../../adapter/src/checks/ids';
import { ROOT } from '../../support/tools';
import { project } from '../cli/project';
import { accepts, findingsOf, fires, interrupted } from './findings-of';

const basic = { checks: 'basic' };
/** For programs that would else be taken for classic ones. */
const onLpc900 = { ...basic, chip: 'p89lpc9321' };
const classic = { checks: 'basic', chip: '8052' };

describe('the check runaway-code', () => {
  fires('a program without a final loop', 'runaway-code', /mov a,#2/, /at 0004h.*NOP/, 'mov a,#1 | mov a,#2', {
    millis: 1,
  });
  fires('a jump into nothing', 'runaway-code', /ljmp/, /at 0800h.*MOV R7,A/, 'nop | ljmp 800h', classic);
  fires(
    'a return after an unmatched PUSH',
    'runaway-code',
    /ret/,
    /at 0500h/,
    'acall f | sjmp $ | f: mov a,#5 | push B | push ACC | ret',
    classic,
  );
  accepts(
    'NOPs that the program has, and gaps that it jumps over',
    'nop | nop | ljmp on | ORG 200h | on: nop | sjmp $',
  );

  it('reports a program that has nothing at the reset address', async () => {
    const [{ id, message }, ...more] = await findingsOf('ORG 30h | sjmp $');
    assert.deepEqual([id, more], ['runaway-code', []]);
    assert.match(message, /ORG 0/);
  });

  accepts(
    'code that the firmware has programmed itself',
    'mov FMCON,#0 | mov FMADRH,#8 | mov FMADRL,#0 | mov FMDATA,#0 | mov FMDATA,#22h | mov FMCON,#68h | lcall 800h | sjmp $',
  );
});

describe('the check missing-handler', () => {
  const enable = 'mov TMOD,#2 | setb TR0 | setb ET0 | setb EA | sjmp $';
  fires(
    'an empty vector',
    'missing-handler',
    /setb ET0/,
    /Timer 0.*000Bh holds no code.*ORG 000Bh/,
    `ljmp go | ORG 100h | go: ${enable}`,
    basic,
  );
  fires(
    'a vector amid the main code',
    'missing-handler',
    /setb ET0/,
    /in the main code/,
    `nop | nop | ${enable}`,
    basic,
  );
  fires(
    'a vector amid an instruction of the handler before it',
    'missing-handler',
    /setb ET0/,
    /middle of an instruction/,
    `ljmp go | ORG 3 | mov 30h,#1 | mov 31h,#1 | mov 32h,#0 | reti | ORG 100h | go: ${enable}`,
    basic,
  );
  accepts('a handler that is just RETI', `ljmp go | ORG 0Bh | reti | ORG 100h | go: ${enable}`);
  accepts('a source that is enabled and never taken', 'ljmp go | ORG 100h | go: setb ET0 | setb EA | sjmp $');
});

describe('the check isr-return', () => {
  fires(
    'RET for RETI',
    'isr-return',
    /^handler: ret$/,
    /Timer 0 handler ends with RET/,
    interrupted('sjmp $', 'ret'),
    basic,
  );
  fires(
    'RETI for RET',
    'isr-return',
    /reti/,
    /no interrupt is in service/,
    'ljmp go | ORG 100h | go: acall f | sjmp $ | f: nop | reti',
    basic,
  );
  accepts('the RET of a routine that a handler calls', interrupted('sjmp $', 'acall f | reti | f: ret'));
  accepts('RET after a handler has released its level', interrupted('sjmp $', 'acall free | ret | free: reti'));
  accepts('a handler that is called as a subroutine', interrupted('acall handler | sjmp $', 'nop | reti'));
  accepts(
    'RETI where interrupts are switched off',
    'ljmp go | ORG 100h | go: acall off | sjmp $ | off: clr EX1 | reti',
  );
});

describe('the check pin-not-output', () => {
  fires(
    'a toggled input',
    'pin-not-output',
    /cpl/,
    /P2\.0 is being toggled.*bit 0 of P2M1/,
    'loop: cpl P2.0 | sjmp loop',
    onLpc900,
  );
  fires('a single pulse', 'pin-not-output', /setb/, /P0\.3/, 'clr P0.3 | setb P0.3 | sjmp $', onLpc900);
  fires('a count on a port without outputs', 'pin-not-output', /inc/, /P2\.0/, 'loop: inc P2 | sjmp loop', onLpc900);
  fires(
    'the wrong bit of the mode',
    'pin-not-output',
    /xrl/,
    /P2\.1/,
    'mov P2M1,#0FEh | loop: xrl P2,#2 | sjmp loop',
    basic,
  );
  fires(
    'driving P1.5',
    'pin-not-output',
    /cpl/,
    /only ever be an input/,
    'mov P1M1,#0 | loop: cpl P1.5 | sjmp loop',
    basic,
  );
  accepts('the latch set before the mode', 'mov P2,#0 | setb P2.1 | mov P2M1,#0 | loop: cpl P2.1 | sjmp loop');
  accepts(
    'whole writes to a port that is partly input',
    'mov P2M1,#0F0h | clr a | loop: mov P2,a | add a,#10h | sjmp loop',
  );
  accepts('a bus that changes direction', 'loop: clr P2.0 | mov P2M1,#0 | setb P2.0 | mov P2M1,#0FFh | sjmp loop');
  accepts('a mask that covers outputs and inputs', 'mov P2M1,#0F0h | loop: xrl P2,#0FFh | sjmp loop');
  accepts('a classic port', 'loop: cpl P2.0 | sjmp loop', classic);
});

describe('the checks of addresses and of the stack', () => {
  fires('an SFR of another chip', 'undefined-sfr', /8Eh/, /SFR 8Eh/, 'mov 8Eh,#1 | sjmp $', basic);
  fires('a reserved bit', 'undefined-sfr', /PCONA/, /bit 4 of PCONA/, 'mov PCONA,#0FFh | sjmp $', basic);
  accepts('a port written whole, and defined bits', 'mov P3,#0FFh | mov P1M1,#0FFh | mov PCONA,#0EFh | sjmp $');
  const store = (address) => `mov dptr,#${address} | movx @dptr,a | sjmp $`;
  fires('a write beyond XDATA', 'unmapped-memory', /movx/, /XDATA 0200h/, store('200h'), onLpc900);
  accepts('the last byte of XDATA', store('1FFh'));
  const nest = (levels) =>
    `mov SP,#0F9h | mov r7,#${levels} | acall f | sjmp $ | f: djnz r7,deeper | sjmp $ | deeper: acall f`;
  fires('a stack beyond RAM', 'stack-overflow', /deeper/, /past the end of RAM/, nest(4), basic);
  accepts('a stack that just fits', nest(3));
});

describe('findings', () => {
  const MISTAKES = '$MOD9321 | loop: mov 8Eh,#1 ; @ | cpl P2.0 | sjmp loop';
  const idsOf = async (source, options?) => (await findingsOf(source, options)).map(({ id }) => id);

  it('come once for each place', async () =>
    assert.deepEqual(await idsOf(MISTAKES), ['undefined-sfr', 'pin-not-output']));

  it('can be switched off for a line', async () => {
    for (const comment of [
      'probe51-ignore',
      'probe51-ignore: torn-access, undefined-sfr',
      'PROBE51-IGNORE because of the clone',
    ])
      assert.deepEqual(await idsOf(MISTAKES.replace('@', comment)), ['pin-not-output'], comment);
    assert.equal((await idsOf(MISTAKES.replace('@', 'probe51-ignore pin-not-output'))).length, 2);
  });

  it('can be switched off by level, or by id on the command line', async () => {
    assert.deepEqual(await idsOf(MISTAKES, { checks: 'off' }), []);
    assert.deepEqual(await idsOf('mov a,40h | sjmp $', basic), []);
    const { probe51 } = project({ 'a.asm': MISTAKES.replaceAll('|', '\n') });
    const without = (ids) => probe51('run', 'a.asm', '--time', '1ms', '--strict', '--disabled-checks', ids);
    assert.equal(without('undefined-sfr').status, 1);
    assert.equal(without('undefined-sfr, pin-not-output').status, 0);
    assert.match(without('undefined-sfrs').stderr, /Did you mean "?undefined-sfr/);
  });

  it('have only ids that can be switched off, and that the manual lists', () => {
    const folder = join(ROOT, 'emulator', 'src');
    const sources = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.ts'));
    const used = sources.flatMap((name) => readFileSync(join(folder, name), 'utf8').match(/\w+-misuse/g) ?? []);
    assert.deepEqual(new Set(used), new Set(CHECK_IDS.filter((id) => id.endsWith('-misuse'))));
    const manual = readFileSync(join(ROOT, 'docs', 'checks.md'), 'utf8');
    assert.deepEqual(
      CHECK_IDS.filter((id) => !manual.includes(`\`${id}\``)),
      [],
    );
  });
});
