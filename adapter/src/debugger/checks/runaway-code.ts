import { hexDigits } from '@probe51/emulator';
import type { CheckContext } from './context';

/** Reports the instruction after which execution enters flash that holds nothing. */
export function checkRunawayCode({ machine, program, code }: CheckContext): void {
  const { chip, cpu } = machine;
  const trap = machine.traps.execute.create((address) => {
    const from = cpu.instructionAddress;
    const isFirst = cpu.instructions === 0;
    if (code.isProgrammed(address) || !(isFirst || code.isProgrammed(from))) return;
    // An empty vector is a missing handler.
    if (cpu.callStack.frames.at(0)?.interrupt?.vector === address) return;
    const erased = chip.erasedCode === 0 ? '00h, which is NOP' : 'FFh, which is MOV R7,A';
    const cure =
      address === 0
        ? 'Put a jump to the start of the program at ORG 0.'
        : 'Look for a missing final loop or jump, a wrong ORG, or a PUSH without its POP before a return.';
    machine.report(
      'runaway-code',
      `Execution goes on at ${hexDigits(address, 4)}h, where the program has no code. Erased flash reads ${erased}, ` +
        `so silicon runs through it into whatever comes next. ${cure}`,
      from,
    );
  });
  let start = 0;
  for (const { address, bytes } of [...program.segments, { address: chip.sizes.code, bytes: [] }]) {
    trap.arm(start, Math.min(address, chip.sizes.code) - start);
    start = address + bytes.length;
  }
}
