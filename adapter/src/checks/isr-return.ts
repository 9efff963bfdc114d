import { decode } from '@probe51/emulator';
import { isCall } from '../firmware/code-walk';
import { namedBytes } from './code-map';
import type { CheckContext } from './context';

/** Reports RET at the end of a handler, and RETI at the end of a subroutine. */
export function checkReturns({ machine, code }: CheckContext): void {
  const { cpu, interrupts, memory, registers } = machine;

  cpu.leavingHandlerByRet.listen(() => {
    const source = cpu.callStack.frames[0].interrupt!;
    // A handler may call a RETI to let its own level in again, and then rightly ends with RET.
    if (interrupts.statuses.find((status) => status.source === source)!.inServiceAt === undefined) return;
    machine.report(
      'isr-return',
      `The ${source.title} handler ends with RET. Silicon counts the interrupt as still in service, so no interrupt ` +
        'of its priority or below is ever taken again. End the handler with RETI.',
    );
  });

  interrupts.returnedFromNone.listen(() => {
    const here = cpu.instructionAddress;
    const call = [3, 2]
      .map((length) => decode(memory.code, (cpu.pc - length) & 0xffff))
      .find((decoded) => decoded && isCall(decoded) && decoded.address + decoded.instruction.length === cpu.pc);
    // Calling a lone RETI, or a handler as a subroutine, is done on purpose.
    if (!call || call.target === here) return;
    // So is the RETI of a routine that switches interrupts off, to leave none in service.
    const body = code.follow(call.target!, (jump) => !isCall(jump));
    if (body.flatMap(namedBytes).includes(registers.bit('EA').register.description.address)) return;
    if (code.handlerFlow.some(({ address }) => address === here)) return;
    machine.report(
      'isr-return',
      'This subroutine ends with RETI, but no interrupt is in service. Called from a handler, it would end that ' +
        'interrupt early and let it nest in itself. End the subroutine with RET.',
    );
  });
}
