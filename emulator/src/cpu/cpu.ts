import type { Bus } from '../core/bus';
import { XDATA, bitCell } from '../core/memory';
import type { LiveBit } from '../core/registers';
import type { Scheduler } from '../core/scheduler';
import { HARDWARE } from '../core/traps';
import { cyclesByOpcode } from '../description';
import { OPCODES, isSelfJump } from '../isa';
import { Signal, hexDigits } from '../support';
import { CALL_MARK, CallStack, INTERRUPT_MARK } from './call-stack';
import { ACC, BANK, DPL, PSW, SP, parityOf } from './core-registers';
import type { CpuHost, Datapath } from './datapath';
import { OPERATIONS } from './operations';

/** Reasons for which the CPU executes nothing. Several may hold at once. */
export enum Hold {
  Idle = 1,
  PowerDown = 2,
  Reset = 4,
  Flash = 8,
}

export const LENGTHS = Uint8Array.from(OPCODES, (instruction) => instruction?.length ?? 1);
export const INTERCEPT_CYCLES = 2;

/** Something that can get through code faster than the interpreter, with the same result. */
export interface Accelerator {
  /** For each address, `ORDINARY` or the accelerator's own reason to be visited there. */
  readonly interest: Uint8Array;
  /** May execute instructions. Returns true if that ends the burst; if not, the interpreter executes the next one. */
  visit(pc: number, interest: number): boolean;
}

export const ORDINARY = 0;
const NO_INTEREST = new Uint8Array(0x10000).fill(ORDINARY);

interface CpuState {
  pc: number;
  instructionAddress: number;
  instructions: number;
  holds: number;
  resumeCycle: number;
  dptrCell: number;
}

/** The interpreter, and the means of access that its operations use. */
export class Cpu implements Datapath {
  /** The next instruction; while one executes, the one after it. */
  pc = 0;
  /** The instruction that is executing, or executed last. */
  instructionAddress = 0;
  instructions = 0;
  /** A set of `Hold` bits. */
  holds = 0;
  /** The low byte of the data pointer in use. */
  dptrCell = DPL;
  /** Why the last run ended with `fault`. */
  fault = '';
  accelerator: Accelerator = { interest: NO_INTEREST, visit: () => false };
  readonly cells: Uint8Array;
  /** The register that holds the high address byte for `MOVX @Ri`, if any does. */
  readonly pageCell: number | undefined;
  /** The bit without which that cell does not count. */
  readonly pageEnable: LiveBit | undefined;
  /** The chip's machine cycles, by opcode. */
  readonly cycleTable: Uint8Array;
  readonly callStack: CallStack;
  /** A RET, not a RETI, is about to take an interrupt's return address. */
  readonly leavingHandlerByRet = new Signal();
  /** One word: SP of the empty stack, which is what a reset or `MOV SP,#data` last put there. */
  readonly stackBase: Int32Array;
  /** A return is about to find less than an address above `stackBase`. */
  readonly returningFromBase = new Signal();

  private resumeCycle = 0;
  /** The tick and address at which execute traps stopped the last run, so that the next one can get past them. */
  private stoppedAt = { ticks: -1, pc: -1 };
  private readonly code: Uint8Array;
  private readonly marks: Int32Array;
  private readonly readTraps: Uint16Array;
  private readonly writeTraps: Uint16Array;
  private readonly executeTraps: Uint16Array;
  private readonly bus: Bus;
  private readonly scheduler: Scheduler;
  private readonly lastStackByte: number;
  private readonly intercepts = new Map<number, () => void>();

  constructor(readonly machine: CpuHost) {
    const { chip, memory, traps, registers } = machine;
    this.cells = memory.cells;
    this.code = memory.code;
    this.cycleTable = cyclesByOpcode(chip);
    this.readTraps = traps.read.flags;
    this.writeTraps = traps.write.flags;
    this.executeTraps = traps.execute.flags;
    this.bus = machine.bus;
    this.scheduler = machine.scheduler;
    this.callStack = new CallStack(machine);
    this.marks = this.callStack.marks;
    this.stackBase = machine.state.keep('stack base', memory.allocate(Int32Array, 1));
    this.lastStackByte = chip.sizes.idata - 1;
    const page = chip.xdataPage ?? (machine.assumptions.movxUsesP2 ? 'P2' : undefined);
    this.pageCell = page === undefined ? undefined : registers.find(page)?.cell;
    this.pageEnable = chip.xdataPageWhen === undefined ? undefined : registers.bit(chip.xdataPageWhen);

    registers.get('PSW').computeWith(() => (this.cells[PSW] & 0xfe) | parityOf(this.cells[ACC]));
    traps.execute.markHardware(chip.sizes.code, 0x10000 - chip.sizes.code, true);
    machine.state.attach('cpu', this);
    machine.resets.listen(() => (this.stackBase[0] = registers.get('SP').description.reset));
    machine.onInput('jump', ({ address }) => (this.pc = address));
  }

  get isWaiting(): boolean {
    return this.holds !== 0 || this.scheduler.cycles < this.resumeCycle;
  }

  get resumeTick(): number {
    return this.holds === 0 ? this.resumeCycle * this.scheduler.ticksPerCycle : Infinity;
  }

  /** Whether the last instruction was an unconditional jump to itself. */
  get isSpinning(): boolean {
    return this.pc === this.instructionAddress && this.instructions > 0 && isSelfJump(this.code, this.pc);
  }

  /** Stops the CPU after the present instruction. */
  hold(reason: Hold): void {
    this.holds |= reason;
    this.scheduler.endBurst();
  }

  /** With the last hold gone, the CPU goes on at a cycle boundary; if an interrupt is on its way, with the handler. */
  release(reason: Hold): void {
    if ((this.holds & reason) === 0) return;
    this.holds &= ~reason;
    const { dueCycle } = this.machine.interrupts;
    const boundary = this.scheduler.nextBoundary;
    this.resumeCycle = dueCycle === Infinity ? boundary : Math.max(boundary, dueCycle);
  }

  /** Has `routine` stand for the instruction at `address`. It takes two cycles, and must set `pc` to move on. */
  intercept(address: number, routine: () => void): void {
    this.intercepts.set(address, routine);
    this.machine.traps.execute.markHardware(address, 1, true);
  }

  /** The next run starts without asking the execute traps at the present instruction. */
  passTrapsHere(): void {
    this.stoppedAt = { ticks: this.scheduler.ticks, pc: this.pc };
  }

  /** Executes instructions until the scheduler's budget is spent. */
  runBurst(): 'trap' | 'fault' | undefined {
    const { code, cycleTable, executeTraps, scheduler, accelerator } = this;
    const { interest } = accelerator;
    do {
      if (interest[this.pc] !== ORDINARY && accelerator.visit(this.pc, interest[this.pc])) break;
      const { pc } = this;
      if (executeTraps[pc] !== 0) {
        if (this.askTraps(pc)) return this.stopBefore('trap');
        if (executeTraps[pc] & HARDWARE) return this.runIntercept(pc);
      }
      const opcode = code[pc];
      this.instructionAddress = pc;
      this.pc = (pc + LENGTHS[opcode]) & 0xffff;
      this.spend(cycleTable[opcode]);
      OPERATIONS[opcode](this, code[(pc + 1) & 0xffff], code[(pc + 2) & 0xffff], opcode);
      this.instructions++;
    } while (scheduler.budget > 0);
    return undefined;
  }

  /** Lets time pass. Instructions do so first: they take effect in their last cycle, after the events up to it. */
  spend(cycles: number): void {
    const { scheduler } = this;
    if ((scheduler.budget -= cycles) <= 0) scheduler.catchUp();
  }

  read(cell: number): number {
    return this.readTraps[cell] === 0 ? this.cells[cell] : this.bus.read(cell, false);
  }

  /** The read of a read-modify-write instruction, which gets a port's latch. */
  readToModify(cell: number): number {
    return this.readTraps[cell] === 0 ? this.cells[cell] : this.bus.read(cell, true);
  }

  write(cell: number, value: number): void {
    if (this.writeTraps[cell] === 0) this.cells[cell] = value;
    else this.bus.write(cell, value & 0xff);
  }

  /** The cell of the Rn that an opcode names. */
  register(opcode: number): number {
    return (this.cells[PSW] & BANK) | (opcode & 7);
  }

  /** The cell that an opcode's @Ri points at: always RAM. */
  indirect(opcode: number): number {
    return this.read(this.register(opcode & 1));
  }

  /** The XDATA cell that an opcode's @Ri points at. */
  paged(opcode: number): number {
    return XDATA + (this.page << 8) + this.indirect(opcode);
  }

  /** The high address byte of `MOVX @Ri`. */
  get page(): number {
    return this.pageCell === undefined || this.pageEnable?.isSet === false ? 0 : this.cells[this.pageCell];
  }

  get dptr(): number {
    return this.cells[this.dptrCell] | (this.cells[this.dptrCell + 1] << 8);
  }

  set dptr(value: number) {
    this.cells[this.dptrCell] = value;
    this.cells[this.dptrCell + 1] = value >> 8;
  }

  readBit(bit: number): number {
    return (this.read(bitCell(bit)) >> (bit & 7)) & 1;
  }

  /** Moves SP up, and returns the cell to fill. */
  growStack(): number {
    if (this.cells[SP] === this.lastStackByte) this.reportStackOverflow();
    return (this.cells[SP] = (this.cells[SP] + 1) & 0xff);
  }

  pop(): number {
    const sp = this.cells[SP];
    const value = this.read(sp);
    this.marks[sp] = 0;
    this.cells[SP] = sp - 1;
    return value;
  }

  jump(target: number): void {
    this.pc = target;
    // The firmware may have halted for good.
    if (target === this.instructionAddress) this.scheduler.endBurst();
  }

  branch(offset: number): void {
    this.pc = (this.pc + ((offset << 24) >> 24)) & 0xffff;
  }

  call(target: number, mark = CALL_MARK + this.instructionAddress): void {
    const { cells, writeTraps, pc } = this;
    const sp = cells[SP] + 2;
    if (sp <= this.lastStackByte && (writeTraps[sp - 1] | writeTraps[sp]) === 0) {
      cells[sp - 1] = pc;
      cells[sp] = pc >> 8;
      cells[SP] = sp;
    } else {
      this.write(this.growStack(), pc);
      this.write(this.growStack(), pc >> 8);
    }
    this.marks[cells[SP]] = mark;
    this.pc = target;
  }

  returnFromCall(): void {
    if (this.marks[this.cells[SP]] >= INTERRUPT_MARK) this.leavingHandlerByRet.emit();
    this.popPc();
  }

  popPc(): void {
    const { cells, readTraps, marks } = this;
    const sp = cells[SP];
    if ((sp - this.stackBase[0]) >> 1 === 0) this.returningFromBase.emit();
    if (sp === 0 || (readTraps[sp - 1] | readTraps[sp]) !== 0) {
      this.pc = (this.pop() << 8) | this.pop();
      return;
    }
    this.pc = (cells[sp] << 8) | cells[sp - 1];
    marks[sp] = marks[sp - 1] = 0;
    cells[SP] = sp - 2;
  }

  reset(): void {
    this.pc = 0;
    this.dptrCell = DPL;
    this.marks.fill(0);
    this.stoppedAt = { ticks: -1, pc: -1 };
    this.release(Hold.Idle | Hold.PowerDown | Hold.Flash);
  }

  save(): CpuState {
    const { pc, instructionAddress, instructions, holds, resumeCycle, dptrCell } = this;
    return { pc, instructionAddress, instructions, holds, resumeCycle, dptrCell };
  }

  restore(saved: CpuState): void {
    Object.assign(this, saved);
    this.stoppedAt = { ticks: -1, pc: -1 };
  }

  private askTraps(pc: number): boolean {
    if (pc === this.stoppedAt.pc && this.scheduler.ticks === this.stoppedAt.ticks) return false;
    const { listeners } = this.machine.traps.execute;
    let stop = false;
    for (let bits = this.executeTraps[pc] >> 1, slot = 1; bits !== 0; bits >>= 1, slot++) {
      if (bits & 1 && listeners[slot]?.(pc) === true) stop = true;
    }
    return stop;
  }

  private stopBefore<Reason>(reason: Reason): Reason {
    this.scheduler.endBurst();
    this.passTrapsHere();
    return reason;
  }

  private runIntercept(pc: number): 'fault' | undefined {
    const routine = this.intercepts.get(pc);
    if (!routine) {
      const { title, sizes } = this.machine.chip;
      this.fault =
        `Execution reached ${hexDigits(pc, 4)}h, but the ${title}'s flash ends at ${hexDigits(sizes.code - 1, 4)}h. ` +
        'Look for a missing final loop, a bad jump or an unbalanced stack.';
      return this.stopBefore('fault');
    }
    this.instructionAddress = pc;
    this.scheduler.endBurst();
    this.spend(INTERCEPT_CYCLES);
    routine();
    this.instructions++;
    return undefined;
  }

  private reportStackOverflow(): void {
    this.machine.report(
      'stack-overflow',
      `The stack grew past the end of RAM at ${hexDigits(this.lastStackByte)}h, so return addresses and registers ` +
        'are lost. Start the stack lower, nest fewer calls, or look for a PUSH or call without its POP or RET.',
      undefined,
      { losesControl: true },
    );
  }
}
