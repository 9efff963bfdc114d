/**
 * The call stack. The CPU marks calls as they happen, but a kernel that switches tasks moves the stack's bytes under the
 * marks. So a mark counts only while the stack holds its return address, and the rest is read from the bytes.
 */
import { SP, decode, type Frame, type Machine } from '@probe51/emulator';
import type { Program } from '../firmware';
import { isCall } from '../firmware/code-walk';
import { routinesOf, type Routines } from './routines';
import { SP_AFTER_RESET } from './stack-pointer';

export interface CallFrame extends Frame {
  /** It was read from the stack's bytes, and has no mark. */
  readonly isRecovered?: boolean;
}

const CALL_LENGTHS = [3, 2];

/** Where a RET with this SP would go. */
export function returnAddressAt({ memory: { cells } }: Machine, sp: number): number {
  return (cells[sp] << 8) | cells[(sp - 1) & 0xff];
}

export function holdsReturnAddress(machine: Machine, { from, sp, interrupt }: Frame): boolean {
  const length = (returnAddressAt(machine, sp) - from) & 0xffff;
  return interrupt ? length === 0 : CALL_LENGTHS.includes(length);
}

class Unwinder {
  readonly frames: CallFrame[] = [];
  private readonly machine: Machine;
  private readonly routines: Routines;
  private readonly marked: readonly Frame[];
  /** The lowest SP that a frame can have. */
  private readonly floor: number;
  /** The instruction whose caller is looked for, and SP before it. */
  private address: number;
  private top: number;

  constructor(subject: { machine: Machine; program: Program }) {
    const { machine, program } = subject;
    this.machine = machine;
    this.routines = routinesOf(subject);
    this.marked = machine.cpu.callStack.frames.filter((frame) => holdsReturnAddress(machine, frame));
    this.address = machine.cpu.pc;
    this.top = machine.memory.cells[SP];
    // A kernel may keep the stacks of its tasks among the variables.
    const { stackStart = Infinity } = program;
    this.floor = this.top >= stackStart - 1 ? stackStart + 1 : SP_AFTER_RESET + 2;
    for (let frame = this.next(); frame; frame = this.next()) {
      this.frames.push(frame);
      this.address = frame.from;
      this.top = frame.sp - 2;
    }
  }

  private next(): CallFrame | undefined {
    const { routines, address, top } = this;
    const mark = this.marked.find(({ sp }) => sp <= top);
    if (!mark) return top < this.floor || this.isOutermost() ? undefined : this.recover(this.floor);
    if (this.leadsHere(mark)) return mark;
    const recovered = this.recover(Math.max(this.floor, mark.sp + 2));
    if (recovered) return recovered;
    // Where each task has its own part of RAM, the one below may be waiting in the kernel.
    const routine = routines.enteredBy(mark);
    return routines.switchesTasks(routine) && !routine!.pushes.has(address) ? undefined : mark;
  }

  /** The code from the reset accounts for every byte of the stack. */
  private isOutermost(): boolean {
    const { isComplete, base, sources } = this.routines.at(0).pushes.get(this.address) ?? {};
    if (!isComplete || base === undefined) return false;
    return (base === 'entry' ? SP_AFTER_RESET : base) + sources!.length === this.top;
  }

  /** Whether the code that a frame entered comes to the instruction, with as many bytes pushed as lie above it. */
  private leadsHere(frame: Frame): boolean {
    const { routines, address, top } = this;
    const routine = routines.enteredBy(frame);
    // Once a kernel has loaded SP, only what it is going to pop tells.
    const depth =
      routines.depthIn(routine, address) ??
      (routines.switchesTasks(routine) ? routines.popsBeforeReturn(address) : undefined);
    return routine?.pushes.get(address)?.base === 'entry' && (depth === undefined || depth === top - frame.sp);
  }

  private recover(lowest: number): CallFrame | undefined {
    const { routines, address, top } = this;
    if (lowest > top) return undefined;
    const depth = routines.depthInFunction(address) ?? routines.popsBeforeReturn(address);
    // Only where the code says that the return address lies is it safe to take an interrupt or a call by pointer.
    if (depth !== undefined && top - depth >= lowest) {
      const calls = this.callsAt(top - depth);
      const frame =
        this.interruptAt(top - depth) ??
        calls.find((call) => this.leadsHere(call)) ??
        calls.find((call) => routines.enteredBy(call)!.jumpsAnywhere);
      if (frame) return frame;
    }
    for (let sp = top; sp >= lowest; sp--) {
      const frame = this.callsAt(sp).find((call) => this.leadsHere(call));
      if (frame) return frame;
    }
    return undefined;
  }

  /** The calls that end where these two bytes point. */
  private callsAt(sp: number): CallFrame[] {
    const { machine } = this;
    const end = returnAddressAt(machine, sp);
    return CALL_LENGTHS.flatMap((length) => {
      const call = end >= length ? decode(machine.memory.code, end - length) : undefined;
      return isCall(call) && call.instruction.length === length ? { from: call.address, sp, isRecovered: true } : [];
    });
  }

  private interruptAt(sp: number): CallFrame | undefined {
    const from = returnAddressAt(this.machine, sp);
    return this.machine.interrupts.statuses
      .filter(({ inServiceAt }) => inServiceAt !== undefined)
      .filter(({ source }) => !this.frames.some(({ interrupt }) => interrupt === source))
      .map(({ source }): CallFrame => ({ from, sp, interrupt: source, isRecovered: true }))
      .find((frame) => this.leadsHere(frame));
  }
}

/** The calls and interrupts of the running task that have not returned, innermost first. */
export function framesOf(subject: { machine: Machine; program: Program }): CallFrame[] {
  return new Unwinder(subject).frames;
}
