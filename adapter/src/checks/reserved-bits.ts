import { OPCODES } from '@probe51/emulator';
import type { CheckContext } from './context';

/** Reports a 1 written to a reserved bit. Ports and their modes are left out: they are rightly written whole. */
export function checkReservedBits({ machine }: CheckContext): void {
  const { chip, cpu, memory, registers } = machine;
  for (const { name, group, reserved, reset } of chip.registers) {
    const mustBeZero = reserved & ~reset;
    if (mustBeZero === 0 || group === 'Ports') continue;
    registers.get(name).onWrite((written, previous) => {
      const set = written & mustBeZero & ~previous;
      // INC AUXR1 toggles DPS, and bit 2 is there to swallow its carry.
      if (set === 0 || OPCODES[memory.code[cpu.instructionAddress]]?.mnemonic === 'INC') return;
      machine.report(
        'undefined-sfr',
        `A 1 is written to bit ${31 - Math.clz32(set)} of ${name}, which is reserved on the ${chip.title}. Its maker ` +
          'promises nothing about what silicon then does. Write 0 to it, and check that the code is meant for this part.',
      );
    });
  }
}
