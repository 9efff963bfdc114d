/** The page of AJMP and ACALL is that of the next instruction, which differs from their own at 07FEh and 07FFh. */
import assert from 'node:assert/strict';
import { chipNames, decode, disassemble, requireChip } from '@probe51/emulator';
import { assemble, bytesOf } from '../../assembler/helpers';
import { boot } from '../../support/bench';

const CLASSIC = { chip: '8052' };

describe('an 11-bit address at the end of a 2 kB page', () => {
  for (const [address, target] of [
    ['07fd', '0123'],
    ['07fe', '0923'],
    ['07ff', '0923'],
  ]) {
    for (const [mnemonic, generic, opcode] of [
      ['AJMP', 'JMP', '21'],
      ['ACALL', 'CALL', '31'],
    ]) {
      const [from, to] = [address, target].map((digits) => parseInt(digits, 16));

      describe(`${mnemonic} at ${address}h`, () => {
        it(`is assembled for ${target}h, and refused for the other page`, () => {
          assert.equal(bytesOf(`org ${from} | ${mnemonic} ${to}`), `${address}:${opcode}23`);
          assert.match(assemble(`org ${from} | ${mnemonic} ${to ^ 0x800}`).diagnostics[0].message, /outside the 2 kB/);
        });

        it(`is chosen for ${generic} only within that page`, () => {
          assert.equal(bytesOf(`org ${from} | ${generic} ${to}`), `${address}:${opcode}23`);
          assert.match(bytesOf(`org ${from} | ${generic} ${to ^ 0x800}`), /:[01]20[19]23$/);
        });

        it(`is read as going to ${target}h`, () => {
          const code = new Uint8Array(0x10000);
          code.set(Buffer.from(`${opcode}23`, 'hex'), from);
          // Every walk over code follows this target.
          assert.equal(decode(code, from).target, to);
          assert.equal(disassemble(code, from, chipNames(requireChip('8052'))).text, `${mnemonic} ${target}h`);
        });

        it(`takes the CPU to ${target}h`, () => {
          const bench = boot(`ljmp ${from}\n org ${from}\n db ${opcode}h,23h`, CLASSIC);
          assert.equal(bench.runTo(from).runFor(1).machine.cpu.pc, to);
        });
      });
    }
  }

  it('is no jump to itself, though it has the low bits of its own address', () => {
    const { machine } = boot('ljmp 7FEh\n org 7FEh\n db 0E1h,0FEh\n org 0FFEh\n db 80h,0FEh', CLASSIC);
    assert.deepEqual([machine.run(1e6, 'halted'), machine.cpu.pc], ['halt', 0xffe]);
  });
});
