import assert from 'node:assert/strict';
import { boot } from '../../support/bench';

/** Boots `main` with a RETI at each vector that `handlers` leaves out, and records entries and returns. */
function withHandlers(main, handlers = {}, options = {}) {
  const bodies = { 0x0b: '', 0x13: '', 0x1b: '', 0x23: 'clr RI', 0x53: 'anl RTCCON,#7Fh', ...handlers };
  const vectors = Object.entries(bodies).map(([vector, body]) => `org ${vector} \n ${body} \n reti`);
  const chip = boot(`ljmp main \n ${vectors.join('\n')} \n org 100h \n main: ${main} \n done: sjmp $`, options);
  const trace = [];
  chip.machine.interrupts.entered.listen(({ id }) => trace.push(id));
  chip.machine.interrupts.left.listen((source) => trace.push(`/${source.id}`));
  chip.machine.interrupts.returnedFromNone.listen(() => trace.push(`/undefined`));
  return { chip, trace };
}

const traceOf = (...program: Parameters<typeof withHandlers>) => {
  const { chip, trace } = withHandlers(...program);
  chip.runFor(200_000);
  return trace.join(' ');
};

describe('interrupts', () => {
  it('serves requests of one level in rank order', () => {
    assert.equal(
      traceOf('setb IT1 \n setb RI \n setb IE1 \n setb TF0 \n mov IEN0,#96h'),
      'timer0 /timer0 int1 /int1 uart /uart',
    );
    assert.equal(
      traceOf('setb TF0 \n mov RTCCON,#0E2h \n mov IEN0,#0C2h'),
      'watchdog-rtc /watchdog-rtc timer0 /timer0',
    );
  });

  it('lets only a higher level pre-empt', () => {
    const raisesUart = { 0x0b: 'setb RI \n nop \n nop' };
    const run = (priorities) => traceOf(`${priorities} \n mov IEN0,#92h \n setb TF0`, raisesUart);
    assert.equal(run('nop'), 'timer0 /timer0 uart /uart');
    assert.equal(run('mov IP0,#10h'), 'timer0 uart /uart /timer0');
    assert.equal(run('mov IP0,#10h \n mov IP0H,#02h'), 'timer0 /timer0 uart /uart');
  });

  it('nests through all four levels', () => {
    const handlers = { 0x0b: 'setb IE1 \n nop', 0x13: 'setb TF1 \n nop', 0x1b: 'setb RI \n nop' };
    assert.equal(
      traceOf('setb IT1 \n mov IP0,#14h \n mov IP0H,#18h \n mov IEN0,#9Eh \n setb TF0', handlers),
      'timer0 int1 timer1 uart /uart /timer1 /int1 /timer0',
    );
  });

  it('pushes PC low byte first, and shows the handler above the interrupted code', () => {
    const { chip } = withHandlers('mov IEN0,#82h \n ljmp 120h \n org 120h \n setb TF0 \n nop \n nop');
    chip.runTo(0x0b);
    assert.deepEqual([chip.peek(8), chip.peek(9), chip.peek('SP'), chip.bit('TF0')], [0x23, 0x01, 9, 0]);
    assert.deepEqual(
      chip.machine.cpu.callStack.frames.map(({ from, interrupt }) => [from, interrupt.id]),
      [[0x123, 'timer0']],
    );
  });

  for (const [following, latency] of [
    ['nop', 3],
    ['mul ab', 6],
    ['mov IP0,#0 \n mul ab', 8],
  ]) {
    it(`reaches the handler ${latency} cycles after the flag when ${following} follows`, () => {
      const { chip } = withHandlers(`mov IEN0,#82h \n setb TF0 \n flagged: ${following}`);
      const flagged = chip.runTo('flagged').cycles;
      assert.equal(chip.runTo(0x0b).cycles - flagged, latency);
    });
  }

  it('runs exactly one instruction after each RETI while a source stays pending', () => {
    const { chip } = withHandlers('setb RI \n mov IEN0,#90h \n inc a \n inc a \n inc a', { 0x23: 'nop' });
    assert.deepEqual(
      [1, 2, 3].map(() => chip.runTo(0x23).runFor(1).peek('ACC')),
      [1, 2, 3],
    );
  });

  it('loses a request that is cleared before it is served', () => {
    assert.equal(traceOf('mov IEN0,#82h \n setb TF0 \n clr TF0'), '');
  });

  it('does not release the level on RET', () => {
    assert.equal(traceOf('mov IEN0,#82h \n setb TF0 \n nop \n setb TF0', { 0x0b: 'ret' }), 'timer0');
  });

  it('has two levels on a classic chip', () => {
    const handlers = { 0x0b: 'setb RI \n nop', 0x53: '' };
    assert.equal(
      traceOf('mov IP,#10h \n mov IE,#92h \n setb TF0', handlers, { chip: '8051' }),
      'timer0 uart /uart /timer0',
    );
  });
});
