import assert from 'node:assert/strict';
import { OPCODES } from '@probe51/emulator';
import { boot } from '../../support/bench';

describe('the instruction table', () => {
  it('has the lengths and cycles of the 80C51', () => {
    const count = (field, value) => OPCODES.filter((instruction) => instruction?.[field] === value).length;
    assert.deepEqual([count('cycles', 1), count('cycles', 2), count('cycles', 4)], [161, 92, 2]);
    assert.deepEqual([count('length', 1), count('length', 2), count('length', 3)], [140, 91, 24]);
  });
});

describe('the CPU', () => {
  it('takes 201 cycles, or 54.525 µs, for 100 turns of DJNZ', () => {
    const chip = boot('mov r7,#100 \n djnz r7,$ \n done: sjmp $').runTo('done');
    assert.deepEqual([chip.cycles, chip.nanos], [201, 54_525]);
  });

  it('takes 12 clocks a cycle on a classic chip', () => {
    assert.equal(boot('mul ab \n done: sjmp $', { chip: '8051', crystal: 12e6 }).runTo('done').nanos, 4000);
  });

  it('reaches RAM, never an SFR, by an indirect address', () => {
    const chip = boot('mov B,#11h \n mov r0,#0F0h \n mov @r0,#22h \n mov a,@r0 \n done: sjmp $').runTo('done');
    assert.deepEqual([chip.peek('B'), chip.peek(0xf0), chip.peek('ACC')], [0x11, 0x22, 0x22]);
  });

  it('switches the register bank by a bit instruction', () => {
    assert.equal(boot('mov 11h,#55h \n setb RS1 \n mov a,r1 \n done: sjmp $').runTo('done').peek('ACC'), 0x55);
  });

  it('keeps the parity bit following ACC, whatever is written to it', () => {
    assert.equal(boot('mov a,#3 \n mov PSW,#1 \n mov 30h,PSW \n done: sjmp $').runTo('done').peek(0x30), 0);
  });

  it('has two data pointers behind DPL and DPH', () => {
    const chip = boot(
      'mov dptr,#1234h \n inc AUXR1 \n mov dptr,#5678h \n inc AUXR1 \n back: inc AUXR1 \n done: sjmp $',
    );
    assert.equal(chip.runTo('back').machine.cpu.dptr, 0x1234);
    assert.deepEqual([chip.runTo('done').peek('DPH'), chip.peek('DPL')], [0x56, 0x78]);
  });

  it('is not reset by 256 increments of AUXR1', () => {
    const chip = boot('again: inc AUXR1 \n djnz r7,again \n done: sjmp $').runTo('done');
    assert.deepEqual([chip.cycles, chip.peek('AUXR1')], [256 * 3, 0]);
  });

  it('keeps the second data pointer of an AT89S52 at its own addresses', () => {
    const chip = boot('mov dptr,#1234h \n inc 0A2h \n mov dptr,#5678h \n done: sjmp $', { chip: 'at89s52' });
    assert.deepEqual([chip.runTo('done').peek('DPL'), chip.peek('DP1L')], [0x34, 0x78]);
  });

  it('pages MOVX @Ri by P2 only on a classic chip, or when told to assume so', () => {
    const source = 'mov P2,#1 \n mov r0,#34h \n mov a,#7 \n movx @r0,a \n done: sjmp $';
    const written = (options) => boot(source, options).runTo('done').machine.memory.xdata.indexOf(7);
    assert.deepEqual(
      [written({}), written({ chip: '8052' }), written({ assumptions: { movxUsesP2: true } })],
      [0x34, 0x134, 0x134],
    );
  });

  it('faults before the first instruction beyond the flash, and stays there', () => {
    const { machine } = boot('ljmp 2000h');
    assert.deepEqual([machine.run(1e6), machine.run(1e6), machine.cpu.pc], ['fault', 'fault', 0x2000]);
    assert.match(machine.cpu.fault, /2000h.*ends at 1FFFh/);
  });

  for (const [id, source, nearMiss, chip] of [
    ['undefined-sfr', 'mov 8Eh,#1', 'mov 8Fh,#1', 'p89lpc9321'],
    ['unmapped-memory', 'mov dptr,#200h \n movx a,@dptr', 'mov dptr,#1FFh \n movx a,@dptr', 'p89lpc9321'],
    ['unmapped-memory', 'mov r0,#80h \n mov @r0,#1', 'mov r0,#80h \n mov @r0,#0', '8051'],
    ['stack-overflow', 'mov SP,#0FFh \n push ACC', 'mov SP,#0FEh \n push ACC', 'p89lpc9321'],
    ['runaway-code', 'db 0A5h', 'nop', 'p89lpc9321'],
  ]) {
    it(`reports ${id} for ${source.split('\n').at(-1).trim()} on the ${chip}, and not for its near miss`, () => {
      const findings = (text) => boot(`${text} \n done: sjmp $`, { chip }).runTo('done').findingIds;
      assert.deepEqual([findings(source), findings(nearMiss)], [[id], []]);
    });
  }
});

describe('the observed call stack', () => {
  const callers = (source) =>
    boot(source)
      .runTo('here')
      .machine.cpu.callStack.frames.map(({ from }) => from);

  it('lists the calls that have not returned, innermost first', () => {
    assert.deepEqual(callers('lcall one \n one: lcall gone \n lcall here \n gone: ret \n here: sjmp $'), [6, 0]);
  });

  it('survives RET used as a jump', () => {
    const jump = 'mov dptr,#here \n push DPL \n push DPH \n ret';
    assert.deepEqual(callers(`nop \n lcall one \n one: ${jump} \n here: sjmp $`), [1]);
  });

  it('loses frames for good when SP drops below them', () => {
    assert.deepEqual(callers('lcall one \n one: lcall two \n two: mov SP,#9 \n mov SP,#20h \n here: sjmp $'), [0]);
    assert.deepEqual(callers('lcall one \n one: pop ACC \n push ACC \n here: sjmp $'), []);
  });
});
