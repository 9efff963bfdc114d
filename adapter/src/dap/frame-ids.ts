/** The numbers by which a client names the one thread and its stack frames. Depth 0 is the innermost frame. */
import { InputError } from '@probe51/emulator';
import type { Session } from '../debugger/session';
import { framesOf } from '../runtime/frames';

export const THREAD_ID = 1;

const FIRST_LABEL_ID = 0x1000;

export function frameIdOf(depth: number): number {
  return depth + 1;
}

/** For a row that only names an interrupt. It stands for the frame that was interrupted, which is at `depth`. */
export function labelIdOf(depth: number): number {
  return FIRST_LABEL_ID + frameIdOf(depth);
}

export function depthOfFrame(session: Session, id = frameIdOf(0)): number {
  const depth = id - (id > FIRST_LABEL_ID ? labelIdOf(0) : frameIdOf(0));
  if (depth === 0 || (depth > 0 && depth <= framesOf(session).length)) return depth;
  throw new InputError('That stack frame has ended.');
}
