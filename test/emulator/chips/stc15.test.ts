import assert from 'node:assert/strict';
import { Board } from '@probe51/emulator';
import { boot } from '../../support/bench';
import { STC89_EEPROM, stcCommand } from './stc-firmware';

const stc = (source, options = {}) => boot(source, { chip: 'stc15f2k60s2', ...options });
const W4K = { chip: 'stc15w4k32s4' };
const volts = (bench, pin, value) => bench.machine.apply({ kind: 'volts', pin: bench.net(pin), volts: value });
const vdd = (bench, value) => bench.machine.apply({ kind: 'vdd', volts: value });
/** In clocks, of which each has 16 ticks. */
const gaps = (edges) => edges.slice(1).map(({ ticks }, n) => (ticks - edges[n].ticks) / 16);
const counting = (vector, main) => `ljmp main\n org ${vector}\n inc 30h\n reti\n org 100h\nmain: ${main}\n sjmp $`;

function assertNear(value, expected, tolerance) {
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected}`);
}

describe("the STC15's core", () => {
  // As STC-ISP writes them for the STC-Y5 core.
  for (const [crystal, micros, body] of [
    [11_059_200, 1000, 'nop\n nop\n nop\n push 30h\n push 31h\n mov 30h,#9\n mov 31h,#148'],
    [12e6, 1000, 'push 30h\n push 31h\n mov 30h,#10\n mov 31h,#80'],
  ]) {
    it(`takes ${micros} µs for a delay loop at ${crystal} Hz`, () => {
      const delay = `${body}\nnext: djnz 31h,next\n djnz 30h,next\n pop 31h\n pop 30h\n ret`;
      assertNear(
        stc(`lcall delay\ndone: sjmp $\ndelay: ${delay}`, { crystal }).runTo('done').nanos,
        micros * 1e3,
        2000,
      );
    });
  }

  it("takes 13 clocks for a pass of the loop that STC's examples count to MAIN_Fosc / 13000", () => {
    const loop = 'next: mov A,R5\n dec R5\n jnz $+3\n dec R4\n mov A,R5\n orl A,R4\n jnz next\ndone: sjmp $';
    assert.equal(stc(`mov R5,#100\n ${loop}`).runTo('done').cycles, 2 + 1300);
  });

  it('divides its RC oscillator by CLK_DIV', () => {
    const { machine } = stc('mov CLK_DIV,#5\n sjmp $').runFor(1e4);
    assert.equal(machine.summaries.get('Clocks')(), 'CCLK 345.6 kHz from the RC oscillator, divided by 32');
  });

  it('has modes for ports 4 and 5, and the STC15W4K starts with its PWM pins floating', () => {
    const bench = stc('mov P4M1,#3\n mov P4M0,#6\n clr P5.4\n sjmp $').runFor(1e4);
    assert.deepEqual(['P4.0', 'P4.1', 'P4.2', 'P5.4', 'P0.6'].map(bench.pin, bench), ['z', 'z', 1, 0, 1]);
    const large = stc('clr P7.7\n sjmp $', W4K).runFor(1e4);
    assert.deepEqual(['P0.6', 'P0.5', 'P7.7'].map(large.pin, large), ['z', 1, 0]);
  });

  it('has 1792 bytes of XRAM in front of the external bus', () => {
    const both = (move) => `mov DPTR,#6FFh\n ${move}\n mov 30h,A\n inc DPTR\n ${move}\n`;
    const bench = stc(`mov A,#7\n ${both('movx @DPTR,A')} orl AUXR,#2\n ${both('movx A,@DPTR')}done: sjmp $`);
    assert.deepEqual([bench.runTo('done').peek(0x30), bench.peek('ACC')], [0, 7]);
  });
});

describe("the STC15's timers and interrupts", () => {
  // D4CDh is STC-ISP's reload for 1 ms at 11.0592 MHz and one clock a count, FC66h that for twelve.
  for (const [n, vector, pin, start, fast] of [
    [0, 0x0b, 'P3.5', 'setb ET0\n orl INT_CLKO,#1\n setb TR0', 'AUXR,#80h'],
    [1, 0x1b, 'P3.4', 'setb ET1\n orl INT_CLKO,#2\n setb TR1', 'AUXR,#40h'],
    [2, 0x63, 'P3.0', 'orl IE2,#4\n orl INT_CLKO,#4\n orl AUXR,#10h', 'AUXR,#4'],
    [3, 0x9b, 'P0.4', 'orl IE2,#20h\n orl T4T3M,#9', 'T4T3M,#2'],
    [4, 0xa3, 'P0.6', 'orl IE2,#40h\n orl T4T3M,#90h', 'T4T3M,#20h'],
  ]) {
    it(`reload timer ${n} with 16 bits, and show it on ${pin} whatever the latch holds`, () => {
      for (const [clock, reload, clocks] of [
        [`orl ${fast}`, 0xd4cd, 11_059],
        ['nop', 0xfc66, 11_064],
      ]) {
        const load = `mov TL${n},#${reload & 0xff}\n mov TH${n},#${reload >> 8}`;
        const bench = stc(counting(vector, `mov P0M1,#0\n clr ${pin}\n ${clock}\n ${load}\n setb EA\n ${start}`), W4K);
        const edges = bench.runFor(1e5).edges(pin);
        assert.deepEqual([bench.runFor(3e6).peek(0x30), gaps(edges), bench.findings], [3, [clocks, clocks], []]);
      }
    });
  }

  it('forget an overflow of timer 2 from before its interrupt was enabled', () => {
    const main = 'mov T2H,#0FFh\n mov AUXR,#14h\n djnz R7,$\n mov AUXR,#0\n setb EA\n mov IE2,#4';
    assert.equal(stc(counting(0x63, main)).runFor(1e6).peek(0x30), 0);
  });

  for (const [pin, vector, enable, entries] of [
    ['INT0', 0x03, 'setb EX0', 2],
    ['INT0', 0x03, 'setb IT0\n setb EX0', 1],
    ['INT1', 0x13, 'setb EX1', 2],
    ['INT2', 0x53, 'mov INT_CLKO,#10h', 1],
    ['INT3', 0x5b, 'mov INT_CLKO,#20h', 1],
    ['INT4', 0x83, 'mov INT_CLKO,#40h', 1],
  ]) {
    it(`wake from Power-down, and enter ${entries} times for a pulse on ${pin}`, () => {
      const bench = stc(counting(vector, `${enable}\n setb EA\n orl PCON,#2\n nop\n inc 31h`)).runFor(1e5);
      assert.equal(bench.peek(0x31), 0);
      for (const level of [0, 1]) {
        bench.drive(pin, level);
        bench.runFor(1e5);
      }
      assert.deepEqual([bench.peek(0x30), bench.peek(0x31), bench.findings], [entries, 1, []]);
    });
  }
});

describe("the STC15's serial interfaces", () => {
  // STC-ISP's settings for 9600 baud at 11.0592 MHz, which is 1152 clocks a bit.
  const TIMER_2 = 'mov T2L,#0E0h\n mov T2H,#0FEh\n orl AUXR,#14h';
  for (const [source, pin, setUp, n = ''] of [
    ['timer 2, as after a reset', 'P3.1', TIMER_2],
    ['timer 1 with 16 bits', 'P3.1', 'mov AUXR,#40h\n mov TL1,#0E0h\n mov TH1,#0FEh\n setb TR1'],
    ['timer 1 with 8 bits', 'P3.1', 'mov AUXR,#0\n mov TMOD,#20h\n mov TL1,#0FDh\n mov TH1,#0FDh\n setb TR1'],
    ['timer 2', 'P1.1', TIMER_2, 2],
    ['timer 2', 'P4.7', `mov P_SW2,#1\n ${TIMER_2}`, 2],
    ['timer 3', 'P0.1', 'mov T3L,#0E0h\n mov T3H,#0FEh\n mov T4T3M,#0Ah', 3],
    ['timer 4', 'P5.3', 'mov P_SW2,#4\n mov T4L,#0E0h\n mov T4H,#0FEh\n mov T4T3M,#0A0h', 4],
  ]) {
    it(`send from UART ${n || 1} on ${pin} at the rate of ${source}`, () => {
      const bench = stc(`mov S${n}CON,#50h\n ${setUp}\n mov S${n}BUF,#55h\n sjmp $`, W4K);
      const edges = bench.edges(pin);
      assert.deepEqual([bench.runFor(2e6).findings, gaps(edges)], [[], Array(9).fill(1152)]);
    });
  }

  function echoing(place) {
    let board;
    const received = [];
    const echo = 'next: jnb RI,$\n clr RI\n mov SBUF,SBUF\n sjmp next';
    const bench = stc(`mov P_SW1,#${place}\n mov SCON,#50h\n ${TIMER_2}\n ${echo}`, {
      attachBoard: (machine) => (board = new Board(machine, {})),
    });
    board.terminal.received.listen((byte) => received.push(byte));
    return { bench, received };
  }

  for (const [place, rxd, txd] of [
    [0x40, 'P3.6', 'P3.7'],
    [0x80, 'P1.6', 'P1.7'],
  ]) {
    it(`take the terminal along to ${rxd} and ${txd}`, () => {
      const { bench, received } = echoing(place);
      const edges = [rxd, txd, 'P3.0', 'P3.1'].map(bench.edges, bench);
      bench.machine.apply({ kind: 'uart', bytes: [0x55] });
      bench.runFor(5e6);
      assert.deepEqual([received, edges.map(({ length }) => length)], [[0x55], [10, 10, 0, 0]]);
    });
  }

  it('get typed bytes at a given rate for a software UART that finds start bits with INT4', () => {
    const bench = stc(counting(0x83, 'mov INT_CLKO,#40h\n setb EA'), {
      attachBoard: (machine) => new Board(machine, { terminal: { baud: 9600 } }),
    });
    bench.machine.apply({ kind: 'uart', bytes: [0x55] });
    assert.equal(bench.runFor(1e7).peek(0x30), 5);
  });

  it('go on from a snapshot on the pins that were chosen in it', () => {
    const [source, target] = [echoing(0x80), echoing(0)];
    source.bench.machine.apply({ kind: 'uart', bytes: [1, 2] });
    target.bench.machine.state.restore(source.bench.runFor(15e5).machine.state.save());
    const edges = target.bench.edges('P1.7');
    target.bench.runFor(5e6);
    assert.deepEqual([target.received, edges.length], [[1, 2], 8]);
  });

  for (const [chip, clocks] of [
    ['stc15f2k60s2', 16],
    ['stc15w4k32s4', 8],
  ]) {
    it(`clock the SPI of the ${chip} on port 4, although the latch of SCLK is 0`, () => {
      const bench = stc('mov P_SW1,#8\n mov SPCTL,#0D1h\n clr P4.3\ngo: mov SPDAT,#1\n sjmp $', { chip }).runTo('go');
      const edges = bench.edges('P4.3');
      bench.drive('P4.1', 0);
      bench.runFor(1e5);
      assert.deepEqual([gaps(edges), bench.peek('SPDAT'), bench.findings], [Array(15).fill(clocks / 2), 0, []]);
    });
  }
});

describe("the STC15's PCA", () => {
  for (const [bits, extension, low, high] of [
    [8, 0x00, 16, 240],
    [7, 0x40, 16, 112],
    [6, 0x80, 16, 48],
  ]) {
    it(`gives a PWM of ${bits} bits on P2.5`, () => {
      const module = `mov PCA_PWM0,#${extension}\n mov CCAP0L,#16\n mov CCAP0H,#16\n mov CCAPM0,#42h`;
      const bench = stc(`mov P_SW1,#20h\n mov CMOD,#8\n ${module}\ngo: setb CR\n sjmp $`).runTo('go');
      const edges = bench.edges('P2.5');
      bench.runFor(1e5);
      assert.deepEqual(gaps(edges).slice(0, 2), [high, low]);
    });
  }

  it('captures on the pin that P_SW1 chooses, and interrupts with no enable bit but ECCF1', () => {
    const main = 'mov P_SW1,#10h\n mov CCAPM1,#11h\n setb CR\n setb EA\n sjmp $';
    const bench = stc(`ljmp main\n org 3Bh\n clr CCF1\n inc 30h\n reti\nmain: ${main}`).runFor(1e5);
    const entries = ['P1.0', 'P3.6'].map((pin) => (bench.drive(pin, 0), bench.runFor(1e5).peek(0x30)));
    assert.deepEqual(entries, [0, 1]);
    assertNear(bench.peek('CCAP1L'), (2e-4 * 11_059_200) / 12, 3);
  });
});

describe("the STC15's analog parts", () => {
  const result = (bench) => [bench.peek('ADC_RES'), bench.peek('ADC_RESL')];

  for (const [speed, clocks] of [540, 360, 180, 90].entries()) {
    it(`convert to 1024 × Vin / VDD in ${clocks} clocks`, () => {
      const bench = stc(`mov P1ASF,#8\n mov ADC_CONTR,#${0x8b + (speed << 5)}\ngo: nop\n sjmp go`);
      volts(bench, 'P1.3', 3);
      const start = bench.runTo('go').cycles;
      assertNear(bench.runUntil(() => bench.bit('ADC_FLAG')).cycles - start, clocks, 3);
      assert.deepEqual([result(bench), bench.bit('ADC_START'), bench.findings], [[614 >> 2, 614 & 3], 0, []]);
    });
  }

  it('give the highest code for VDD itself', () => {
    const bench = stc('mov P1ASF,#8\n mov ADC_CONTR,#0EBh\n sjmp $');
    volts(bench, 'P1.3', 5);
    assert.deepEqual(result(bench.runFor(1e5)), [0xff, 3]);
  });

  it('measure the band gap while P1ASF is 0, and align the result by ADRJ', () => {
    const bench = stc('mov CLK_DIV,#20h\n mov ADC_CONTR,#0E8h\n sjmp $', { chip: 'stc15l2k60s2' }).runFor(1e5);
    assert.deepEqual(result(bench), [387 >> 8, 387 & 0xff]);
  });

  for (const [control, message] of [
    [0x8a, /Set bit 2 of P1ASF/],
    [0x08, /Set ADC_POWER/],
  ]) {
    it(`advise: ${message.source}`, () =>
      assert.match(stc(`mov ADC_CONTR,#${control}\n sjmp $`).runFor(1e5).findings[0].message, message));
  }

  it('compare P5.5 with the band gap, and interrupt on the chosen edge', () => {
    const source = 'ljmp main\n org 0ABh\n anl CMPCR1,#0BFh\n inc 30h\n reti\nmain: mov CMPCR1,#92h\n setb EA\n sjmp $';
    const bench = stc(source, { chip: 'stc15w408as' });
    const seen = [1.3, 1.2, 1.3].map((input) => {
      volts(bench, 'P5.5', input);
      return [bench.runFor(1e5).pin('P1.2'), bench.peek(0x30)].join();
    });
    assert.deepEqual(seen, ['1,0', '0,1', '1,1']);
  });

  it('interrupt when VDD falls, once the LVDF of power-on is cleared', () => {
    const bench = stc(counting(0x33, 'anl PCON,#0DFh\n mov IE,#0C0h'));
    assert.deepEqual([bench.peek('PCON'), bench.runFor(1e5).peek(0x30)], [0x30, 0]);
    vdd(bench, 3.5);
    assert.ok(bench.runFor(1e4).peek(0x30) > 0);
  });
});

describe("the STC15's sleep, watchdog and EEPROM", () => {
  for (const [count, micros] of [
    [9, 4882.8],
    [4095, 2e6],
  ]) {
    it(`wake after ${micros} µs for a count of ${count}`, () => {
      const bench = stc(
        `mov WKTCL,#${count & 0xff}\n mov WKTCH,#${0x80 + (count >> 8)}\n orl PCON,#2\n nop\nup: sjmp $`,
      );
      assertNear(bench.runTo('up', 3e9).nanos, micros * 1e3, 2000);
      assert.equal(bench.peek('WKTCL'), count & 0xff);
    });
  }

  it('wake at a falling edge of RXD only while ES is set', () => {
    const wakes = (enable) => {
      const bench = stc(`mov IE,#${enable}\n orl PCON,#2\n nop\n inc 30h\n sjmp $`).runFor(1e5);
      bench.drive('RXD', 0);
      return bench.runFor(1e5).peek(0x30);
    };
    assert.deepEqual([wakes(0x80), wakes(0x90)], [0, 1]);
  });

  it('reset after 71.1 ms at 11.0592 MHz, and leave WDT_FLAG set', () => {
    const bench = stc('mov WDT_CONTR,#30h\nfed: sjmp $').runTo('fed');
    assertNear(bench.runTo(0).nanos, 71.11e6, 1e4);
    assert.equal(bench.peek('WDT_CONTR'), 0x80);
  });

  const iap = STC89_EEPROM.replace('46h', '5Ah').replace('0B9h', '0A5h');
  const onEeprom = (main, options?) => stc(`${main}\ndone: sjmp $\n${iap}`, options).runTo('done');
  it('keep 1 kB from address 0, and set CMD_FAIL beyond it', () => {
    const bench = onEeprom(stcCommand(2, 0x3ff, 0x5a) + stcCommand(3, 0) + stcCommand(1, 0x3ff));
    assert.deepEqual([bench.peek('ACC'), bench.bit('CMD_FAIL'), bench.findings], [0x5a, 0, []]);
    assertNear(bench.nanos, 21.06e6, 2e4);
    assert.equal(onEeprom(stcCommand(1, 0x400)).bit('CMD_FAIL'), 1);
  });

  it("work on the program's own flash in an IAP15", () => {
    const main = `${stcCommand(1, 0)} mov 30h,A\n${stcCommand(2, 0xe000, 0x42)} clr A\n movc A,@A+DPTR`;
    const bench = onEeprom(main, { chip: 'iap15f2k61s2' });
    assert.deepEqual([bench.peek(0x30), bench.peek('ACC')], [0x7f, 0x42]);
  });
});
