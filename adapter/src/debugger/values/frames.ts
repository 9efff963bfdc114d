import { InputError, SP } from '@probe51/emulator';
import type { Context } from './value';

/** Where a stack frame stands. */
export interface Position {
  /** The next instruction, or for a caller the call. */
  readonly address: number;
  /** SP before that instruction. */
  readonly sp: number;
  readonly isInCall: boolean;
}

export function positionOf({ machine, depth }: Context): Position {
  if (depth === 0) return { address: machine.cpu.pc, sp: machine.memory.cells[SP], isInCall: false };
  const frame = machine.cpu.callStack.frames[depth - 1];
  if (!frame) throw new InputError('That stack frame has ended.');
  return { address: frame.from, sp: frame.sp - 2, isInCall: !frame.interrupt };
}

export function frameAddress(context: Context): number {
  return context.depth === 0 ? context.machine.cpu.pc : positionOf(context).address;
}
