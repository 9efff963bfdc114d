import assert from 'node:assert/strict';
import { boot } from '../../../support/bench';
import { itReports } from '../../../support/rules';
import { CLOCK_NANOS, gaps, risesOf, summaryOf } from '../../../support/serial';
import { describeWith } from '../../../support/tools';
import { runOnUcsim } from '../../../support/ucsim';

const start = (source, options?) => boot(`${source} \n ready: sjmp $`, options).runTo('ready');
const T1_OUT = 'mov P0M1,#0 \n orl AUXR1,#20h';
const pwm = (low) => `${T1_OUT} \n mov TMOD,#20h \n mov TAMOD,#10h \n mov TH1,#${low} \n setb TR1`;

function cyclesUntil(bench, flag) {
  const { scheduler } = bench.machine;
  const [from, rises] = [scheduler.ticks, risesOf(bench, flag)];
  bench.runFor(60e6);
  return (rises[0] - from) / scheduler.ticksPerCycle;
}

function pulse(bench, pin, nanos, times = 1) {
  for (let edge = 0; edge < 2 * times; edge++) {
    bench.drive(pin, edge & 1);
    bench.runFor(nanos);
  }
  return bench;
}

describe('timers 0 and 1', () => {
  for (const [mode, high, cycles, summary] of [
    [1, 0, 65536, 'every 17.8 ms'],
    [1, 0x70, 36864, 'every 10.0 ms if reloaded with 0x7000'],
    [0, 0, 8192, 'every 2.22 ms'],
  ]) {
    it(`overflow after ${cycles} cycles in mode ${mode}`, () => {
      const bench = start(`mov TMOD,#${mode} \n mov TH0,#${high} \n setb TR0`);
      assert.equal(summaryOf(bench, 'Timers'), `T0: overflow ${summary}; T1: stopped`);
      assert.equal(cyclesUntil(bench, 'TF0'), cycles);
    });
  }

  it('toggle their pin at each overflow of mode 2, starting high', () => {
    const bench = start(`${T1_OUT} \n mov TMOD,#20h \n mov TH1,#9Ch \n setb TR1`);
    const edges = bench.edges('T1');
    bench.runFor(160e3);
    assert.deepEqual([edges[0].level, ...gaps(edges)], [0, 200, 200, 200]);
    assert.match(summaryOf(bench, 'Timers'), /18\.432 kHz on T1/);
    assert.equal(bench.machine.outlook, 'pins-only');
  });

  it('make a PWM in mode 6, with TF1 as its waveform', () => {
    const bench = start(pwm(0x40));
    const [edges, rises] = [bench.edges('T1'), risesOf(bench, 'TF1')];
    bench.runFor(210e3);
    assert.deepEqual([edges[0].level, ...gaps(edges)], [0, 128, 384, 128, 384]);
    assert.deepEqual(rises, [edges[1].ticks, edges[3].ticks]);
    assert.match(summaryOf(bench, 'Timers'), /T1: PWM 14\.4 kHz, 75 %/);
  });

  it('hold the PWM pin high for 00h and low for FFh', () => {
    for (const [low, level] of [
      [0x00, 1],
      [0xff, 0],
    ]) {
      const bench = start(pwm(low));
      const edges = bench.edges('T1');
      assert.deepEqual([bench.runFor(1e6).pin('T1'), edges], [level, []]);
    }
  });

  it('split timer 0 in mode 3, while timer 1 runs without a flag', () => {
    const split = 'mov TMOD,#23h \n mov TH1,#0F0h \n mov TL0,#156 \n mov TH0,#56';
    assert.equal(cyclesUntil(start(`${split} \n setb TR0`), 'TF0'), 100);
    assert.equal(cyclesUntil(start(`${split} \n setb TR1`), 'TF1'), 200);
    const bench = start(split).runFor(1e6);
    assert.deepEqual([bench.peek('TCON'), bench.peek('TH0'), bench.peek('TL1') >> 4], [0, 56, 0xf]);
    assert.equal(start('mov TMOD,#30h \n setb TR1').runFor(1e4).peek('TL1'), 0);
  });

  it('count falling edges, two cycles after the port write that makes one', () => {
    const seenAfter = (wait) =>
      start(`mov TMOD,#5 \n setb TR0 \n clr P3.4 \n ${wait} \n mov A,TL0`, { chip: '8051' }).peek('ACC');
    assert.deepEqual([seenAfter(''), seenAfter('nop')], [0, 1]);
    const bench = pulse(start('mov TMOD,#6 \n mov TH0,#250 \n mov TL0,#250 \n setb TR0'), 'T0', 1000, 8);
    assert.deepEqual([bench.peek('TL0'), bench.bit('TF0')], [252, 1]);
  });

  it('count only while the gate is high', () => {
    const source = 'clr P3.2 \n mov TMOD,#9 \n setb TR0 \n setb P3.2 \n mov R7,#10 \n djnz R7,$ \n clr P3.2';
    assert.equal(start(source, { chip: '8051' }).runFor(1e5).peek('TL0'), 22);
  });

  it('run in Idle, and interrupt without drift', () => {
    const bench = boot(
      'sjmp main \n org 0Bh \n reti \n main: mov TMOD,#2 \n setb TR0 \n mov IEN0,#82h \n nap: orl PCON,#1 \n sjmp nap',
    );
    const rises = risesOf(bench, 'TF0');
    bench.runFor(1e7);
    assert.equal(rises.length, 143);
    assert.equal(rises.at(-1) - rises[0], 142 * 256 * 32);
  });

  it('let a run halt when they can wake nothing', () => {
    assert.equal(start('setb TR0').runFor(1e3).machine.outlook, 'halted');
    assert.equal(start('setb TR0 \n mov IEN0,#82h').runFor(1e3).machine.outlook, 'running');
  });

  itReports('a reserved mode', 'timer-misuse', /mode 4/, (wrong) =>
    start(`setb TR0 \n mov TAMOD,#1 \n mov TMOD,#${wrong ? 0 : 2}`).runFor(1e6),
  );
  itReports('toggle output on a counter', 'timer-misuse', /ENT1/, (wrong) =>
    start(`${T1_OUT} \n mov TMOD,#${wrong ? 0x60 : 0x20} \n setb TR1`).runFor(1e6),
  );
  itReports('an output that never reaches its pin', 'pin-not-output', /P0M1/, (wrong) =>
    start(`orl AUXR1,#20h \n mov TMOD,#20h \n setb TR1 \n mov P0M1,#${wrong ? 0xff : 0}`).runFor(1e6),
  );
  itReports('a count pulse shorter than a cycle', 'timer-misuse', /shorter/, (wrong) =>
    pulse(idle('mov TMOD,#5 \n setb TR0'), 'T0', wrong ? 50 : 2 * CLOCK_NANOS + 1),
  );
});

/** An idle chip stops at any nanosecond, not only between instructions. */
function idle(source) {
  return boot(`${source} \n orl PCON,#1`).runFor(100 * CLOCK_NANOS + 10);
}

describe('INT0 and INT1', () => {
  const withHandler = (setUp) => `sjmp main \n org 13h \n inc 30h \n reti \n main: ${setUp}`;

  it('latch a falling edge, which entering the handler clears', () => {
    const bench = pulse(start(withHandler('setb IT1 \n mov IEN0,#84h')), 'INT1', 1e4, 3);
    assert.deepEqual([bench.peek(0x30), bench.bit('IE1')], [3, 0]);
  });

  it('mirror a level, whatever software writes', () => {
    const bench = start('clr P3.2 \n nop \n clr IE0 \n setb IE1', { chip: '8051' });
    assert.deepEqual([bench.bit('IE0'), bench.bit('IE1')], [1, 0]);
    const repeating = pulse(start(withHandler('mov IEN0,#84h')), 'INT1', 1e4);
    assert.ok(repeating.peek(0x30) > 3);
    assert.deepEqual(repeating.findings, []);
  });

  it('end Power-down', () => {
    const bench = boot(withHandler('mov IEN0,#84h \n orl PCON,#2 \n clr EA \n sjmp $')).runFor(1e6);
    assert.equal(bench.machine.scheduler.isClockRunning, false);
    assert.equal(pulse(bench, 'INT1', 1e6).peek(0x30), 1);
  });

  it('run their handler once when the debugger raises a level-triggered one', () => {
    const bench = start(withHandler('mov IEN0,#84h'));
    bench.machine.apply({ kind: 'raise', source: 'int1' });
    assert.equal(bench.runFor(1e5).peek(0x30), 1);
  });

  itReports('a level that ends before it is served', 'interrupt-misuse', /IT1/, (wrong) =>
    pulse(boot(withHandler('mov IEN0,#84h \n orl PCON,#2 \n sjmp $')).runFor(1e5), 'INT1', wrong ? 1e4 : 1e6),
  );
  itReports('a pulse shorter than a cycle', 'interrupt-misuse', /shorter/, (wrong) =>
    pulse(idle(withHandler('setb IT1 \n mov IEN0,#84h')), 'INT1', wrong ? 50 : 300),
  );
});

describe('timer 2', () => {
  const timer2 = (reload, control, mode = 0) =>
    start(
      `mov RCAP2H,#${reload >> 8} \n mov RCAP2L,#${reload & 255} \n mov TH2,RCAP2H \n mov TL2,RCAP2L
       mov T2MOD,#${mode} \n mov T2CON,#${control}`,
      { chip: '8052', crystal: 12e6 },
    );
  const word = (bench, high, low) => bench.peek(high) * 256 + bench.peek(low);

  it('reloads 3CB0h every 50 ms', () => {
    const bench = timer2(0x3cb0, 0x04);
    assert.equal(summaryOf(bench, 'Timer 2'), 'auto-reload, overflow every 50.0 ms');
    assert.equal(cyclesUntil(bench, 'TF2'), 50_000);
    assert.equal(word(bench, 'TH2', 'TL2'), 0x3cb0 + 10_000);
  });

  it('captures or reloads when T2EX falls', () => {
    const capture = pulse(timer2(0, 0x0d).runFor(1e6), 'T2EX', 1e5);
    assert.deepEqual([word(capture, 'RCAP2H', 'RCAP2L'), capture.bit('EXF2')], [1001, 1]);
    const reload = pulse(timer2(0x1000, 0x0c).runFor(1e6), 'T2EX', 1e5);
    assert.deepEqual([word(reload, 'TH2', 'TL2'), reload.bit('EXF2')], [0x1000 + 199, 1]);
    assert.equal(pulse(timer2(0, 0x05), 'T2EX', 1e5).bit('EXF2'), 0);
  });

  it('counts down to RCAP2 while T2EX is low, toggling EXF2', () => {
    const bench = timer2(0x1000, 0x04, 1).runFor(100e3);
    bench.drive('T2EX', 0);
    assert.deepEqual([word(bench.runFor(102e3), 'TH2', 'TL2'), bench.peek('T2CON') >> 6], [0x1000, 0]);
    assert.deepEqual([word(bench.runFor(2e3), 'TH2', 'TL2'), bench.peek('T2CON') >> 6], [0xfffe, 3]);
  });

  it('counts edges of T2', () => {
    assert.equal(pulse(timer2(0, 0x06), 'T2', 1e4, 5).peek('TL2'), 5);
  });

  it('puts 1 kHz on T2 with F448h, and sets no flag', () => {
    const bench = timer2(0xf448, 0x04, 2);
    const edges = bench.edges('T2');
    bench.runFor(1.6e6);
    assert.deepEqual([...gaps(edges), bench.bit('TF2')], [6000, 6000, 0]);
    assert.equal(summaryOf(bench, 'Timer 2'), '1 kHz on T2');
  });
});

describeWith(['s51'], 'the classic timers against ucsim', () => {
  for (const mode of [0x00, 0x11, 0x22]) {
    it(`count as it does with TMOD = ${mode}`, () => {
      const bench = boot(
        `mov TMOD,#${mode} \n mov TH0,#0F3h \n mov TL0,#7 \n mov TH1,#21h \n mov RCAP2H,#0FEh \n mov TH2,#0FFh
         setb TR0 \n setb TR1 \n setb TR2 \n mov R7,#9 \n wait: djnz R6,$ \n djnz R7,wait
         clr TR0 \n clr TR1 \n clr TR2 \n done: sjmp $`,
        { chip: '8052' },
      ).runTo('done');
      const { sfr } = runOnUcsim(bench.machine.memory.code.slice(0, 0x100), bench.symbols.get('DONE'));
      for (const name of ['TCON', 'TL0', 'TH0', 'TL1', 'TH1', 'T2CON', 'TL2', 'TH2']) {
        const defined = mode === 0 && /TL[01]/.test(name) ? 0x1f : 0xff;
        const { address } = bench.machine.registers.get(name).description;
        assert.equal(bench.peek(name) & defined, sfr[address - 0x80] & defined, name);
      }
    });
  }
});
