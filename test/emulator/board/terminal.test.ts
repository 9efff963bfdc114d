import assert from 'node:assert/strict';
import { CLASSIC_UART, ECHO, LPC_UART, bootWithTerminal, send } from '../../support/serial';

const CLASSIC = { chip: '8052' };
const PASTED = 'The quick brown fox\r\n\x00\xff\x55\xaa';
const DELAY = 'mov R7,#100 \n wait: djnz R6,$ \n djnz R7,wait';

describe('the terminal', () => {
  for (const [title, setUp, options] of [
    ['the baud rate generator', `${LPC_UART} \n mov SCON,#50h`, {}],
    ['nine-bit frames', `${LPC_UART} \n mov SCON,#0D0h`, {}],
    ['timer 1', `mov SCON,#50h \n ${CLASSIC_UART}`, CLASSIC],
    ['timer 2', 'mov SCON,#50h \n mov T2CON,#34h \n mov RCAP2H,#0FFh \n mov RCAP2L,#0DCh', CLASSIC],
    ['a receiver that is enabled late', `${DELAY} \n ${CLASSIC_UART} \n mov SCON,#50h`, CLASSIC],
    ['a rate that is set last', 'mov SCON,#50h \n mov TMOD,#20h \n setb TR1 \n mov TH1,#-1 \n mov PCON,#80h', CLASSIC],
    [
      'firmware that reads the port first',
      `poll: mov A,P3 \n jb P3.2,$+3 \n djnz R7,poll \n jb RXD,$+3 \n ${CLASSIC_UART} \n mov SCON,#50h`,
      CLASSIC,
    ],
  ]) {
    it(`gets pasted text echoed with ${title}, and then lets the run wait`, () => {
      const { bench, type, text, terminal } = bootWithTerminal(`${setUp} \n ${ECHO}`, options);
      type(PASTED);
      assert.equal(terminal.waiting, PASTED.length);
      bench.runFor(150e6);
      assert.equal(text(), PASTED);
      assert.equal(terminal.waiting, 0);
      assert.deepEqual(bench.findings, []);
    });
  }

  it('never overruns a slow reader', () => {
    const slow = ECHO.replace('jnb RI,$', `jnb RI,$ \n ${DELAY}`);
    const { bench, type, text } = bootWithTerminal(`${LPC_UART} \n mov SCON,#50h \n ${slow}`);
    type('abc');
    bench.runFor(60e6);
    assert.deepEqual([text(), bench.bit('OE')], ['abc', 0]);
  });

  const AUTOBAUD = `
    mov SCON,#5Ah
    mov T2CON,#34h  ; 5 baud, with the receiver on
    mov TMOD,#1
    jb RXD,$
    setb TR0
    jnb RXD,$       ; a space is low for six bits
    clr TR0
    jb RXD,$
    jnb RXD,$
  done:
    sjmp $`;
  for (const [baud, cycles] of [
    [undefined, 576],
    [2400, 2304],
  ]) {
    it(`serves firmware that times RXD itself, at ${baud ?? 'its default of 9600'} baud`, () => {
      const { bench, type, terminal } = bootWithTerminal(AUTOBAUD, { ...CLASSIC, baud });
      type(' x');
      bench.runTo('done').runFor(20e6);
      assert.ok(Math.abs(bench.peek('TH0') * 256 + bench.peek('TL0') - cycles) <= 2);
      assert.equal(terminal.waiting, 1);
    });
  }

  it('keeps the run alive until the last byte is out', () => {
    const { bench, text } = bootWithTerminal(`${LPC_UART} \n mov SCON,#40h \n mov SBUF,#'!' \n sjmp $`);
    assert.equal(bench.machine.run(1e9, 'halted'), 'halt');
    assert.equal(text(), '!');
  });

  it('lets a run end whose firmware never takes its input', () => {
    const { bench, type } = bootWithTerminal(`${LPC_UART} \n mov SCON,#50h \n sjmp $`);
    type('abc');
    assert.equal(bench.machine.run(1e9, 'halted'), 'halt');
  });

  it('explains a rate that does not match, once', () => {
    const source = `${CLASSIC_UART} \n mov SCON,#40h \n ${send("'a'")} \n ${send("'b'")} \n sjmp $`;
    const wrong = bootWithTerminal(source, { ...CLASSIC, baud: 19200 });
    wrong.bench.runFor(5e6);
    assert.notEqual(wrong.text(), 'ab');
    assert.equal(wrong.notices.length, 1);
    assert.match(wrong.notices[0], /19200 baud.*9600 baud/);
    const near = bootWithTerminal(source, { ...CLASSIC, baud: 9800 });
    near.bench.runFor(5e6);
    assert.deepEqual([near.text(), near.notices], ['ab', []]);
  });

  it('decodes a software UART only when it is given a rate', () => {
    const source = `
      mov A,#'K'
      mov R6,#10
      clr C
    next:
      mov TXD,C
      mov R7,#44
      djnz R7,$
      nop
      setb C
      rrc A
      djnz R6,next
      sjmp $`;
    const texts = [9600, undefined].map((baud) => {
      const { bench, text } = bootWithTerminal(source, { ...CLASSIC, baud });
      bench.runFor(3e6);
      return text();
    });
    assert.deepEqual(texts, ['K', '']);
  });

  it('does not fight firmware that drives RXD', () => {
    const { bench } = bootWithTerminal('mov P1M1,#0 \n mov P1M2,#2 \n clr P1.1 \n sjmp $');
    assert.equal(bench.pin('RXD'), 1);
    assert.equal(bench.runFor(1e4).pin('RXD'), 0);
    assert.deepEqual(bench.findings, []);
  });

  it('sends a break, even past bytes that the firmware does not take', () => {
    const { bench, type } = bootWithTerminal(`${LPC_UART} \n mov SCON,#50h \n sjmp $`);
    type('abc');
    bench.machine.apply({ kind: 'uart-break' });
    assert.equal(bench.runFor(200e6).bit('BR'), 1);
  });

  it('goes on the same way from a snapshot, however long the paste', () => {
    const { bench, type, text } = bootWithTerminal(`${LPC_UART} \n mov SCON,#50h \n ${ECHO}`);
    const { state } = bench.machine;
    type('0123456789'.repeat(100_000));
    bench.runFor(1_234_567);
    const [saved, before] = [state.save(), text().length];
    bench.runFor(2e6);
    const [end, added] = [state.save(), text().slice(before)];
    state.restore(saved);
    bench.runFor(2e6);
    assert.deepEqual(state.save(), end);
    assert.equal(text().slice(before), added + added);
    assert.ok(added.length > 5 && saved['terminal queue'].chunks.length < 100);
  });
});
