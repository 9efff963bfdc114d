import { IDATA, OPCODES, SP, type Machine, type Trap } from '@probe51/emulator';
import type { Target } from '../../launch';
import { framesOf } from '../../runtime/frames';
import { routinesOf } from '../../runtime/routines';

export function isReturnAt({ memory }: Machine, pc: number): boolean {
  return OPCODES[memory.code[pc]]?.flow === 'return';
}

/**
 * Tells when a task that has entered a kernel is about to run again. If nothing has touched its return address, each task
 * has a stack of its own, and SP tells. Otherwise the stack has been moved or put aside, and its bytes tell.
 */
export class TaskWatch {
  private readonly traps: readonly Trap[];
  private waiting: { readonly sp: number; readonly stack: Uint8Array; isTouched: boolean } | undefined;

  constructor(private readonly target: Target) {
    const { read, write } = target.machine.traps;
    const touch = (): void => void (this.waiting!.isTouched = true);
    this.traps = [read, write].map((map) => map.create(touch, { brief: true }));
  }

  get isWaiting(): boolean {
    return this.waiting !== undefined;
  }

  /** The return address at `sp` leads back into the task. */
  begin(sp: number): void {
    const outermost = framesOf(this.target).at(-1);
    // Two tasks that run the same code differ only in their locals.
    const locals = (outermost && routinesOf(this.target).depthInFunction(outermost.from)) ?? 0;
    const lowest = Math.max(0, Math.min(sp, outermost?.sp ?? sp) - 1 - locals);
    this.waiting = { sp, stack: this.target.machine.memory.cells.slice(lowest, sp + 1), isTouched: false };
    for (const trap of this.traps) trap.arm(IDATA + sp);
  }

  /** If the instruction at `pc` returns into the task, the wait is over, and this gives how far its stack has moved. */
  resumption(pc: number): number | undefined {
    const { machine } = this.target;
    if (!this.waiting || !isReturnAt(machine, pc)) return undefined;
    const { sp, stack, isTouched } = this.waiting;
    const { cells } = machine.memory;
    const lowest = cells[SP] + 1 - stack.length;
    const isBack = isTouched ? stack.every((byte, index) => byte === cells[lowest + index]) : cells[SP] === sp;
    if (!isBack) return undefined;
    this.end();
    return cells[SP] - sp;
  }

  end(): void {
    for (const trap of this.waiting ? this.traps : []) trap.disarm(IDATA + this.waiting!.sp);
    this.waiting = undefined;
  }
}
