import { CALL_MARK, INTERRUPT_MARK, SP, type Machine } from '@probe51/emulator';

/** The call stack as it was when a step began, to compare with at each instruction without allocating. */
export class StackBaseline {
  private readonly marks: Int32Array;
  private readonly cells: Uint8Array;
  private readonly known: Int32Array;
  /** SP of each frame of the baseline, outermost first. */
  private readonly tops: number[];

  constructor({ cpu, memory }: Machine) {
    this.marks = cpu.callStack.marks;
    this.cells = memory.cells;
    this.known = this.marks.slice().fill(0, this.cells[SP] + 1);
    this.tops = cpu.callStack.frames.map(({ sp }) => sp).reverse();
  }

  /** Whether a call or handler is running that is not in the baseline. */
  get isDeeper(): boolean {
    return this.hasNewMark(CALL_MARK);
  }

  /** Whether a handler is running that is not in the baseline. */
  get isInterrupted(): boolean {
    return this.hasNewMark(INTERRUPT_MARK);
  }

  /** SP of the innermost frame as things stand, or -1: it tells the frames of one stack apart. */
  get level(): number {
    let sp = this.cells[SP];
    while (sp >= 0 && this.marks[sp] === 0) sp--;
    return sp;
  }

  /** Drops the frames that have ended, and says whether there were any. */
  dropEnded(): boolean {
    const { tops, marks, known } = this;
    const count = tops.length;
    while (tops.length > 0) {
      const sp = tops[tops.length - 1];
      if (sp <= this.cells[SP] && marks[sp] === known[sp]) break;
      known[tops.pop()!] = 0;
    }
    return tops.length < count;
  }

  private hasNewMark(least: number): boolean {
    const { marks, known } = this;
    for (let sp = this.cells[SP]; sp >= 0; sp--) if (marks[sp] >= least && marks[sp] !== known[sp]) return true;
    return false;
  }
}
