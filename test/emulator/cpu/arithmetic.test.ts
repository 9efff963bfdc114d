import assert from 'node:assert/strict';
import { ACC, PSW, createMachine, requireChip } from '@probe51/emulator';

const signed = (byte) => (byte > 127 ? byte - 256 : byte);
const ones = (byte) => [...byte.toString(2)].filter((digit) => digit === '1').length;

/** Runs `code` from given A, R0 and PSW, and returns A and PSW as one number. */
function executor(code) {
  const segments = [{ address: 0, bytes: Uint8Array.from(code) }];
  const machine = createMachine({ chip: requireChip('8051'), segments, accelerate: false });
  const { cells } = machine.memory;
  return (a, r0, psw) => {
    [cells[ACC], cells[0], cells[PSW], machine.cpu.pc] = [a, r0, psw, 0];
    while (machine.cpu.pc < code.length) machine.run(machine.scheduler.nanos + 1);
    return (cells[ACC] << 8) | machine.bus.peek(PSW);
  };
}

/** The flags as Intel defines them, in whole numbers. */
function expected(whole, lowNibbles, asSigned) {
  const a = (whole + 256) % 256;
  const outside = (value, lowest, highest) => Number(value < lowest || value > highest);
  const flags = (outside(whole, 0, 255) << 7) | (outside(lowNibbles, 0, 15) << 6) | (outside(asSigned, -128, 127) << 2);
  return (a << 8) | flags | (ones(a) % 2);
}

describe('arithmetic, for all inputs', () => {
  for (const [name, opcode, sign, usesCarry] of [
    ['ADD', 0x28, 1, 0],
    ['ADDC', 0x38, 1, 1],
    ['SUBB', 0x98, -1, 1],
  ] as const) {
    it(`${name} gives the result, CY, AC, OV and P`, () => {
      const execute = executor([opcode]);
      for (let input = 0; input < 0x20000; input++) {
        const [a, b, carry] = [input & 0xff, (input >> 8) & 0xff, input >> 16];
        const combine = (left, right) => left + sign * (right + carry * usesCarry);
        const wanted = expected(combine(a, b), combine(a % 16, b % 16), combine(signed(a), signed(b)));
        if (execute(a, b, carry ? 0xc4 : 0) !== wanted) assert.fail(`${a} and ${b} with carry ${carry}`);
      }
    });
  }

  it('DA turns every sum of two BCD numbers into their decimal sum', () => {
    const execute = executor([0x38, 0xd4]);
    const bcd = (value) => parseInt(String(value), 16);
    for (let input = 0; input < 20_000; input++) {
      const [a, b, carry] = [input % 100, Math.floor(input / 100) % 100, Math.floor(input / 10_000)];
      const result = execute(bcd(a), bcd(b), carry << 7);
      assert.equal(((result & 0x80) << 1) | (result >> 8), bcd(a + b + carry));
    }
  });
});
