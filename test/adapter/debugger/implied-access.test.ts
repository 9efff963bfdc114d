import assert from 'node:assert/strict';
import { ACC, B, DPH, DPL, OPCODES, PSW, SP, createMachine, requireChip } from '@probe51/emulator';
import { IMPLIED_ACCESSES } from '../../../adapter/src/debugger/breakpoints/implied-access';
import { randomSource } from '../../support/random-program';

const REGISTERS = [ACC, B, PSW, SP, DPL, DPH];

describe('the table of implied accesses', () => {
  it('has as written exactly the registers, and the flags, that the CPU is seen to change', () => {
    const random = randomSource(7);
    const machine = createMachine({ chip: requireChip('8052'), accelerate: false });
    const { cells, code } = machine.memory;
    machine.run(1e5);
    for (const [opcode, instruction] of OPCODES.entries()) {
      if (!instruction) continue;
      const changed = REGISTERS.map(() => 0);
      for (let round = 0; round < 200; round++) {
        code.set([opcode, 0x30, 0x31]);
        for (let cell = 0; cell < 0x100; cell++) cells[cell] = random.byte();
        for (const cell of REGISTERS) cells[cell] = random.byte();
        const before = REGISTERS.map((cell) => cells[cell]);
        machine.cpu.pc = 0;
        machine.run(machine.scheduler.nanos + 1);
        REGISTERS.forEach((cell, n) => (changed[n] |= cells[cell] ^ before[n]));
      }
      const written = REGISTERS.map((cell) =>
        IMPLIED_ACCESSES[opcode].reduce((mask, use) => mask | (use.cell === cell ? use.written : 0), 0),
      );
      const shape = (masks) => masks.map((mask, n) => (REGISTERS[n] === PSW ? mask : mask !== 0));
      assert.deepEqual(shape(written), shape(changed), instruction.syntax);
    }
  });
});
