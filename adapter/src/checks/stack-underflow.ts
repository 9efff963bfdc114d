import { SP, hexDigits } from '@probe51/emulator';
import type { Program } from '../firmware';
import type { CheckContext } from './context';

function adviceFor(program: Program, address: number, isOneLeft: boolean): string {
  if (program.functionAt(address)?.name === 'main') return 'On a chip nothing calls main: end it with an endless loop.';
  if (isOneLeft) return 'Look for a POP without its PUSH.';
  if (program.start !== 0) return 'If it is meant to return to a monitor: none runs here, so end with SJMP $.';
  return (
    'Look for code that runs on into a subroutine or jumps to it, such as a main program without its final loop, ' +
    'or for a POP too many. A file that has only subroutines needs a program that calls them.'
  );
}

/** Reports a return for which no address has been pushed. */
export function checkStackUnderflow({ machine, program, code }: CheckContext): void {
  const { cpu, memory, registers } = machine;
  const { cells } = memory;
  const atReset = registers.get('SP').description.reset;
  cpu.returningFromBase.listen(() => {
    const [sp, base, here] = [cells[SP], cpu.stackBase[0], cpu.instructionAddress];
    if (cpu.callStack.marks[sp] !== 0) return;
    const target = (cells[sp] << 8) | cells[(sp - 1) & 0xff];
    // A task is started by pointing SP at an address that was put there for it.
    const isPrepared = base !== atReset && target !== 0 && code.isProgrammed(target);
    if (isPrepared && program.functionAt(here)?.name !== 'main') return;
    machine.report(
      'stack-underflow',
      `This return finds ${sp === base ? 'nothing' : 'only one byte'} on the stack (SP is ${hexDigits(sp)}h), so it ` +
        `takes other RAM for its address and goes astray. ${adviceFor(program, here, sp !== base)}`,
      here,
      { losesControl: true },
    );
  });
}
