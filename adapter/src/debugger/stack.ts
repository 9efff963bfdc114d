import { hex, type InterruptSource, type Machine } from '@probe51/emulator';
import type { SourcePlace } from '../firmware';
import type { Target } from '../launch';
import { placeAt, routineAt } from './places';

export interface StackFrame {
  readonly name: string;
  /** The next instruction; for a caller, the call. */
  readonly address: number;
  readonly place?: SourcePlace;
}

/** Such as `Timer 0 interrupt, vector 0x000B, priority 1`. */
export function describeInterrupt({ interrupts }: Machine, source: InterruptSource): string {
  const { level, inServiceAt } = interrupts.statuses.find((status) => status.source === source)!;
  return `${source.title} interrupt, vector ${hex(source.vector, 4)}, priority ${inServiceAt ?? level}`;
}

/** Innermost first, so that a frame's index is its depth. */
export function stackFrames({ machine, program }: Target): StackFrame[] {
  const { frames } = machine.cpu.callStack;
  return [machine.cpu.pc, ...frames.map(({ from }) => from)].map((address, depth) => {
    const interrupt = frames.at(depth)?.interrupt;
    const routine = routineAt(program, address);
    const name = interrupt ? `${routine} [${describeInterrupt(machine, interrupt)}]` : routine;
    return { name, address, place: placeAt(program, address) };
  });
}
