import { InputError, SP, type Frame } from '@probe51/emulator';
import { framesOf } from '../../runtime/frames';
import type { Context } from './value';

/** Where a stack frame stands. */
export interface Position {
  /** The next instruction, or for a caller the call. */
  readonly address: number;
  /** SP before that instruction. */
  readonly sp: number;
  readonly isInCall: boolean;
}

/** Each row of a scope asks for them. */
const unwound = new WeakMap<Context, { readonly ticks: number; readonly frames: readonly Frame[] }>();

function framesIn(context: Context): readonly Frame[] {
  const { ticks } = context.machine.scheduler;
  if (unwound.get(context)?.ticks !== ticks) unwound.set(context, { ticks, frames: framesOf(context) });
  return unwound.get(context)!.frames;
}

export function positionOf(context: Context, depth = context.depth): Position {
  const { cpu, memory } = context.machine;
  if (depth === 0) return { address: cpu.pc, sp: memory.cells[SP], isInCall: false };
  const frame = framesIn(context).at(depth - 1);
  if (!frame) throw new InputError('That stack frame has ended.');
  return { address: frame.from, sp: frame.sp - 2, isInCall: !frame.interrupt };
}

/** Of the frames that have been entered since this one stopped, innermost first. */
export function innerPositions(context: Context): (Position & { readonly isAtVector: boolean })[] {
  return Array.from({ length: context.depth }, (_, depth) => {
    const position = positionOf(context, depth);
    return { ...position, isAtVector: position.address === framesIn(context)[depth].interrupt?.vector };
  });
}

export function frameAddress(context: Context): number {
  return context.depth === 0 ? context.machine.cpu.pc : positionOf(context).address;
}
