import assert from 'node:assert/strict';
import { SFR, createMachine, requireChip } from '@probe51/emulator';
import { ALL_OPCODES, randomInstruction, randomSource } from '../../support/random-program';
import { describeWith } from '../../support/tools';
import { runOnUcsim } from '../../support/ucsim';

const CORE_SFRS = [0x81, 0x82, 0x83, 0xd0, 0xe0, 0xf0];

function compare(program, accelerate = false) {
  // MOVC can read anything, so all of the code space is given.
  const code = new Uint8Array(0x10000).map((_, address) => address * 7);
  code.set([...program, 0x80, 0xfe]);
  const expected = runOnUcsim(code, program.length);
  const machine = createMachine({ chip: requireChip('8052'), segments: [{ address: 0, bytes: code }], accelerate });
  machine.traps.execute.create(() => true).arm(program.length);
  assert.equal(machine.run(100e9), 'trap');
  assert.equal(machine.scheduler.cycles, expected.cycles);
  assert.deepEqual(Buffer.from(machine.memory.idata), expected.idata);
  assert.deepEqual(
    CORE_SFRS.map((address) => machine.bus.peek(SFR + address)),
    CORE_SFRS.map((address) => expected.sfr[address - 0x80]),
  );
  assert.equal(expected.xdata.length, 0x10000);
  assert.deepEqual(Buffer.from(machine.memory.xdata), expected.xdata);
}

/** Stores A and PSW at an XDATA address of their own, so that no wrong result can be overwritten unseen. */
function logResult(address) {
  const dptr = [0x90, address >> 8, address & 0xff];
  const saveDptr = [0x85, 0x82, 0x7e, 0x85, 0x83, 0x7f];
  const restoreDptr = [0x85, 0x7e, 0x82, 0x85, 0x7f, 0x83];
  return [...saveDptr, ...dptr, 0xf0, 0xa3, 0xf5, 0x7d, 0xe5, 0xd0, 0xf0, 0xe5, 0x7d, ...restoreDptr];
}

describeWith(['s51'], 'the CPU beside ucsim', () => {
  for (let seed = 0; seed < 8; seed++) {
    it(`ends random program ${seed} with the same memory and cycle count`, () => {
      const random = randomSource(seed);
      const program = [];
      for (let address = 1; address < 0x80; address++) program.push(0x75, address, random.byte());
      const opcodes = [1, 2, 3, 4, 5].flatMap(() => ALL_OPCODES).map((opcode) => [random.below(1e9), opcode]);
      for (const [index, [, opcode]] of opcodes.sort(([a], [b]) => a - b).entries()) {
        if (random.below(4) === 0) program.push(0x74, random.byte());
        // ucsim keeps a value written to the parity bit, and misses a bank switch by a bit instruction. So PSW is
        // only written whole, just before A is.
        if (random.below(8) === 0) program.push(0x75, 0xd0, random.byte(), 0x74, random.byte());
        program.push(...randomInstruction(random, opcode, program.length, [], false));
        program.push(...logResult(0x4000 + 2 * index));
      }
      compare(program);
    });
  }

  it('adjusts every value of A to decimal alike, with each AC and CY', () => {
    const program = [0x90, 0, 0];
    for (const psw of [0x00, 0x40, 0x80, 0xc0]) {
      // loop: MOV PSW,#psw; MOV A,R7; DA A; store A and PSW; DJNZ R7,loop
      program.push(0x75, 0xd0, psw, 0xef, 0xd4, 0xf0, 0xa3, 0xe5, 0xd0, 0xf0, 0xa3, 0xdf, 0xf3);
    }
    compare(program);
  });

  for (const [name, opcode] of Object.entries({ 'MUL AB': 0xa4, 'DIV AB': 0x84 })) {
    it(`computes ${name} alike for all inputs, translated too`, () => {
      // For each R6 and R7: A = R6, B = R7, the operation, then A, B and PSW are folded into 30h-32h.
      const fold = (source, sum) => [0xe5, source, 0x25, sum, 0x23, 0xf5, sum];
      const body = [0xee, 0x8f, 0xf0, opcode, 0xf5, 0x40, 0x85, 0xd0, 0x41];
      body.push(...fold(0x40, 0x30), ...fold(0xf0, 0x31), ...fold(0x41, 0x32));
      compare([...body, 0xdf, 254 - body.length, 0xde, 252 - body.length], true);
    });
  }
});
