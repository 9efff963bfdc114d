import type { MachineCore } from '../core/machine-core';
import type { InterruptSource } from '../description';
import { SP } from './core-registers';

/** A call or interrupt entry that has not returned yet. */
export interface Frame {
  /** The call instruction, or the instruction that an interrupt came before. */
  readonly from: number;
  /** SP just after the return address was pushed. */
  readonly sp: number;
  readonly interrupt?: InterruptSource;
}

/** A mark is one of these plus the frame's `from`. Source n of the chip has `INTERRUPT_MARK + (n << 16)`. */
export const CALL_MARK = 0x10000;
export const INTERRUPT_MARK = 0x20000;

/**
 * The call stack as it was observed. Each stack byte that a call pushed last carries a mark, which goes when SP drops
 * below it. So RET used as a jump and a reloaded SP need no special care.
 */
export class CallStack {
  readonly marks: Int32Array;

  constructor(private readonly machine: MachineCore) {
    this.marks = machine.state.keep('call stack', machine.memory.allocate(Int32Array, 256));
    const sp = machine.registers.get('SP');
    sp.onWrite((written, previous) => this.marks.fill(0, written + 1, previous + 1));
  }

  /** Innermost first. */
  get frames(): Frame[] {
    const frames: Frame[] = [];
    for (let sp = this.machine.memory.cells[SP]; sp >= 0; sp--)
      if (this.marks[sp] !== 0) frames.push(this.frameAt(sp)!);
    return frames;
  }

  /** The frame whose mark is on this byte of the stack. */
  frameAt(sp: number): Frame | undefined {
    const mark = this.marks[sp];
    if (!mark) return undefined;
    const interrupt = mark < INTERRUPT_MARK ? undefined : this.machine.chip.interrupts[(mark - INTERRUPT_MARK) >> 16];
    return { from: mark & 0xffff, sp, interrupt };
  }
}
