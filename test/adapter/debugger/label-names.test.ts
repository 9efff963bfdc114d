import assert from 'node:assert/strict';
import { createMachine } from '@probe51/emulator';
import { Expression } from '../../../adapter/src/debugger/expressions';
import { load } from '../firmware/helpers';

describe('a label in an expression', () => {
  it("comes before the chip's bit of that name, but not before a register of the CPU", async () => {
    const program = await load({ 'a.asm': '$MOD9321\nnop\nnop\nbusy: nop\npc: sjmp busy' });
    const machine = createMachine({ chip: program.chip, segments: program.segments });
    const values = ['busy', '$BUSY', 'BUSY', 'pc'].map((text) => new Expression(text, { program, machine }).number());
    assert.deepEqual(values, [2, 0, 0, 0]);
  });
});
