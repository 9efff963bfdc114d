import { hex, type InterruptSource, type Machine } from '@probe51/emulator';
import type { SourcePlace } from '../firmware';
import type { Target } from '../launch';
import { flashedProgram } from '../runtime/flashed-program';
import { framesOf } from '../runtime/frames';
import { placeAt, routineAt } from '../runtime/places';

export interface StackFrame {
  readonly routine: string;
  /** For the frame that an interrupt has entered, a description of that. */
  readonly interrupt?: string;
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
export function stackFrames(target: Target): StackFrame[] {
  const { machine } = target;
  const program = flashedProgram(target);
  const frames = framesOf(target);
  return [machine.cpu.pc, ...frames.map(({ from }) => from)].map((address, depth) => {
    const source = frames.at(depth)?.interrupt;
    const interrupt = source && describeInterrupt(machine, source);
    // The end of an exercise has no line of its own, so it is shown at the instruction that led there.
    const hasEnded = depth === 0 && !program.isLoaded(address) && address === program.ending;
    const shown = hasEnded ? machine.cpu.instructionAddress : address;
    return { routine: routineAt(program, shown), interrupt, address, place: placeAt(program, shown) };
  });
}
