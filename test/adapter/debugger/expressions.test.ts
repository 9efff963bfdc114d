import assert from 'node:assert/strict';
import { InputError, createMachine, requireChip } from '@probe51/emulator';
import { Expression } from '../../../adapter/src/debugger/expressions';
import { randomSource } from '../../support/random-program';
import { sweep } from '../../support/sweep';
import { load } from '../firmware/helpers';

const PIECES =
  `count table start A PC DPTR TCON .TR0 .3 .99 ->x [ ] ( ) X: E: C:0 0 1 0FFh 1e30 .5 99999999999 'a' "s" $time
  + - * / % << >> & | ^ ~ ! && || == < ? : = += , sizeof (char) (float) (long*) (void) (void*) true constructor`.split(
    /\s+/,
  );

describe('expressions', () => {
  let subject;
  before(async () => {
    const program = await load({ 'a.asm': 'count DATA 30h\ndseg at 40h\ntable: ds 4\ncseg\nstart: sjmp $' });
    subject = { program, machine: createMachine({ chip: program.chip, segments: program.segments }) };
  });

  it('give a value or a message for any text, and change nothing', () => {
    const random = randomSource(1);
    const before = subject.machine.state.save();
    let valid = 0;
    for (let round = 0; round < sweep(20_000); round++) {
      const text = Array.from({ length: 1 + random.below(5) }, () => random.pick(PIECES)).join(random.pick(['', ' ']));
      try {
        const expression = new Expression(text, subject);
        expression.execute();
        expression.show();
        valid++;
      } catch (error) {
        assert.ok(error instanceof InputError, `${text}: ${error.stack}`);
      }
    }
    assert.ok(valid > sweep(1000));
    assert.deepEqual(subject.machine.state.save(), before);
  });

  it('take a pin in each of its spellings', () => {
    const machine = createMachine({ chip: requireChip('8052'), segments: [] });
    machine.apply({ kind: 'pin', pin: 8 + 4, level: 0 });
    const levels = ['p1.4', 'P1_4', 'p1_4', 'P1_5'].map((text) =>
      new Expression(text, { ...subject, machine }).number(),
    );
    assert.deepEqual(levels, [0, 0, 0, 1]);
  });

  it('are refused beyond their limits', () => {
    assert.throws(() => new Expression(`${'('.repeat(500)}1${')'.repeat(500)}`, subject), /nests more than 100 deep/);
    assert.throws(() => new Expression('1+'.repeat(2000), subject), /longer than 2000/);
  });
});
