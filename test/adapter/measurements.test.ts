import assert from 'node:assert/strict';
import { join } from 'node:path';
import { Coverage, formatLcov, measure } from '../../adapter/src/debugger/measurements';
import { measureSoFar } from '../../adapter/src/debugger/measurements/replay';
import { openTarget } from '../../adapter/src/launch';
import { describeWith } from '../support/tools';
import { project } from './cli/project';
import { openSession, runTo } from './debugger/busy-chip';

/** Runs a source with every measurement. An 8051 at 12 MHz takes a microsecond for each cycle. */
function measured(name, source, ...options) {
  const { probe51, read } = project({ [name]: source });
  const files = ['--coverage', 'c.info', '--profile', 'p.cpuprofile', '--report', 'r.json'];
  const { status, stderr } = probe51('run', name, '--stats', ...files, ...options);
  assert.equal(status, 0, stderr);
  const profile = JSON.parse(read('p.cpuprofile'));
  const paths = (node, above = '') => [
    [above + node.callFrame.functionName, node.hitCount],
    ...node.children.flatMap((id) =>
      paths(
        profile.nodes.find((other) => other.id === id),
        `${above}${node.callFrame.functionName}/`,
      ),
    ),
  ];
  const cycles = Object.fromEntries(
    paths(profile.nodes[0])
      .slice(1)
      .map(([path, count]) => [path.slice('(root)/'.length), count]),
  );
  const records = (kind) =>
    read('c.info')
      .split('\n')
      .filter((line) => line.startsWith(`${kind}:`))
      .map((line) => line.slice(kind.length + 1));
  return { stderr, profile, cycles, records, report: JSON.parse(read('r.json')) };
}

const CLASSIC = ['--chip', '8051', '--clock', '12MHz'];

describe('measurements', () => {
  const LOOPS = `main: mov r7,#3
    again: acall outer
    djnz r7,again
    acall inner
    jnz never
    done: sjmp done
    never: jc never
    outer: acall inner
    ret
    inner: mul ab
    ret`;

  it('count each line and each way of each branch', () => {
    const { records } = measured('a.asm', LOOPS, ...CLASSIC, '--until', 'done');
    assert.deepEqual(records('DA'), '1,1 2,3 3,3 4,1 5,1 6,0 7,0 8,3 9,3 10,4 11,4'.split(' '));
    assert.deepEqual(records('BRDA'), '3,0,0,2 3,0,1,1 5,0,0,0 5,0,1,1 7,0,0,- 7,0,1,-'.split(' '));
    assert.deepEqual(['LF', 'LH', 'BRF', 'BRH'].flatMap(records), ['11', '9', '6', '3']);
  });

  it('count a macro for each use', () => {
    const { records } = measured('a.asm', 'twice MACRO\nnop\nENDM\ntwice\ntwice\ndone: sjmp $', '--until', 'done');
    assert.deepEqual(records('DA'), ['2,2', '4,1', '5,1', '6,0']);
  });

  it('give each chain of calls its cycles and its time', () => {
    const { cycles, profile, report } = measured('a.asm', LOOPS, ...CLASSIC, '--until', 'done');
    assert.deepEqual(cycles, { main: 1 + 3 * 4 + 4, 'main/outer': 3 * 4, 'main/outer/inner': 3 * 6, 'main/inner': 6 });
    assert.equal(
      profile.timeDeltas.reduce((sum, delta) => sum + delta),
      report.cycles,
    );
    assert.equal(profile.endTime - profile.startTime, report.cycles);
    assert.deepEqual(report.statistics.stack, { depth: 4, highest: 0x0b });
  });

  const SLEEPER = `ljmp main
    ORG 0Bh
    ljmp tick
    main: mov SP,#40h
    mov TMOD,#2
    mov TH0,#156
    mov TL0,#156
    mov IE,#82h
    setb TR0
    sleep: orl PCON,#1
    sjmp sleep
    tick: push ACC
    acall work
    pop ACC
    reti
    work: ret`;

  it('keep handlers and sleep apart from the code that they interrupt', () => {
    const { cycles, report, stderr } = measured('a.asm', SLEEPER, ...CLASSIC, '--time', '1050us');
    const main = 2 + 5 * 2 + 1 + 2 + 10 * 4;
    assert.deepEqual(cycles, {
      main,
      'Timer 0 interrupt': 10 * 2,
      'Timer 0 interrupt/tick': 10 * 10,
      'Timer 0 interrupt/tick/work': 10 * 2,
      '(idle)': 1050 - main - 140,
    });
    const { interrupts, stack, asleep } = report.statistics;
    assert.deepEqual(interrupts, [
      { id: 'timer0', count: 10, worstLatency: 3e-6, worstDuration: 12e-6, share: 120 / 1050 },
    ]);
    assert.deepEqual(stack, { depth: 5, highest: 0x45 });
    // The chip is awake for the cycle in which it notices the request.
    assert.equal(asleep, (cycles['(idle)'] - 10) / 1050);
    assert.match(stderr, /Timer 0 +10 +3 µs +12 µs +11\.4 %/);
  });

  it('count the writes of each EEPROM byte', () => {
    const write = (address) => `mov DEECON,#1\nmov DEEDAT,#7\nmov DEEADR,#${address}\nacall wait\n`;
    const source = `${write(2)}${write(5)}${write(2)}sjmp $\nwait: mov a,DEECON\njnb ACC.7,wait\nret`;
    assert.deepEqual(measured('a.asm', source).report.statistics.eepromWrites, [
      { address: 0x102, count: 2 },
      { address: 0x105, count: 1 },
    ]);
  });

  it('are made only if they are asked for, and are the same alone as together', async () => {
    const together = measured('a.asm', SLEEPER, ...CLASSIC, '--time', '1050us');
    const { cwd, probe51, read } = project({ 'a.asm': SLEEPER });
    const alone = (...flags) => probe51('run', 'a.asm', ...CLASSIC, '--time', '1050us', '--report', 'r.json', ...flags);
    alone('--coverage', 'c.info');
    assert.deepEqual(read('c.info').match(/(?<=^DA:).*/gm), together.records('DA'));
    alone('--profile', 'p.cpuprofile');
    assert.deepEqual(JSON.parse(read('p.cpuprofile')).timeDeltas, together.profile.timeDeltas);
    assert.equal(JSON.parse(read('r.json')).statistics, undefined);
    alone('--stats');
    assert.deepEqual(JSON.parse(read('r.json')).statistics, together.report.statistics);

    const { machine, program } = await openTarget({ program: join(cwd, 'a.asm'), checks: 'off' });
    for (const name of ['coverage', 'profile', 'statistics'])
      assert.deepEqual(Object.keys(measure(machine, program, { [name]: true })()), [name]);
  });

  it('refuse coverage of an image without lines', () => {
    const { status, stderr } = project({ 'a.hex': ':0200000080FE80\n:00000001FF\n' }).probe51(
      'run',
      'a.hex',
      '--coverage',
      'c.info',
    );
    assert.equal(status, 2);
    assert.match(stderr, /a\.hex: coverage needs line information/);
  });

  it('in the debugger follow the inputs, and leave out an abandoned future', async () => {
    const source = 'wait: jb P1.0,wait\njb P1.1,first\nsecond: sjmp second\nfirst: sjmp first';
    const session = await openSession(join(project({ 'a.asm': source }).cwd, 'a.asm'), { chip: '8051', clock: 12e6 });
    const counts = async () => {
      const coverage = await measureSoFar(session, Coverage, new AbortController().signal, () => {});
      return formatLcov(coverage.files)
        .match(/(?<=^DA:\d+,)\d+/gm)
        .map(Number);
    };
    await runTo(session, 20_000);
    session.apply({ kind: 'pin', pin: 8, level: 0 });
    await runTo(session, 40_000);
    assert.deepEqual(await counts(), [11, 1, 0, 8]);
    await session.travelTo(11_000);
    assert.deepEqual(await counts(), [5, 0, 0, 0]);
    for (const pin of [8, 9]) session.apply({ kind: 'pin', pin, level: 0 });
    await runTo(session, 20_000);
    assert.deepEqual(await counts(), [6, 1, 3, 0]);
  });
});

describeWith(['sdcc'], 'measurements of C', () => {
  it('count calls and lines, and name functions and library routines', () => {
    const { records, cycles, report } = measured(
      'a.c',
      `volatile int n = 3, product;
      void drain(void) { while (--n); }
      void pick(char c) {
        switch (c) { case 0: n = 4; break; case 1: n = 9; break; case 2: n = 7; break; case 3: n = 1; break; case 4: n = 2; }
      }
      void unused(void) { n = 1; }
      void done(void) { for (;;); }
      void main(void) {
        drain();
        for (char i = 0; i < 5; i++) {
          pick(i);
          product = n * product;
        }
        done();
      }`,
      '--until',
      'done',
    );
    assert.deepEqual(records('FNDA'), ['1,drain', '5,pick', '0,unused', '0,done', '1,main']);
    for (const record of ['6,0', '11,5', '12,5', '14,1']) assert.ok(records('DA').includes(record), record);
    assert.match(Object.keys(cycles).join(' '), /main\/pick main\/_mulint\b/);
    assert.equal(
      Object.values<number>(cycles).reduce((sum, count) => sum + count),
      report.cycles,
    );
  });
});
