import {
  CODE,
  DPH,
  DPL,
  OPCODES,
  SP,
  systemOf,
  type InterruptSource,
  type Machine,
  type Trap,
} from '@probe51/emulator';
import type { Hits } from '../run/hits';
import { IMPLIED_ACCESSES } from './implied-access';

export interface Access {
  readonly cell: number;
  readonly isWrite: boolean;
  /** The bits concerned. */
  readonly mask: number;
  readonly previous: number;
  readonly value: number;
  /** The instruction's address, or the interrupt whose entry pushed a return address. */
  readonly by: number | InterruptSource;
}

/** A read-modify-write of a byte is the way to set some of its bits, so it counts as writing those that change. */
const MASKING = ['ORL', 'ANL', 'XRL'];

/** Notes each access to the watched cells, and ends the run after the instruction that made it. */
export class AccessLog {
  private accesses: Access[] = [];
  /** The implied accesses of the instruction that is about to execute, and the instruction count before it. */
  private expected: { readonly accesses: readonly Access[]; readonly instructions: number } | undefined;
  private readonly reads: Trap;
  private readonly writes: Trap;
  private readonly executes: Trap;
  /** By opcode: whether it may use a watched register without addressing it. */
  private mayImplyAccess: readonly boolean[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly hits: Hits,
  ) {
    const { traps, bus, interrupts } = machine;
    this.reads = traps.read.create((cell, value) => this.note(cell, false, value, value));
    this.writes = traps.write.create((cell, value, previous) => this.note(cell, true, value, previous));
    this.executes = traps.execute.create((pc) => {
      if (this.watchImpliedAccesses(pc)) machine.requestStop();
    });
    bus.overwritten.listen((cell) => this.armIfImplying(cell - CODE));
    interrupts.entered.listen((source) => this.noteInterrupt(source));
  }

  watch(read: ReadonlySet<number>, written: ReadonlySet<number>): void {
    for (const trap of [this.reads, this.writes, this.executes]) trap.disarmAll();
    for (const cell of read) this.reads.arm(cell);
    for (const cell of written) this.writes.arm(cell);
    const second = this.machine.registers.find('DP1L')?.cell;
    const isIn = (cells: ReadonlySet<number>, cell: number): boolean =>
      cells.has(cell) || (second !== undefined && (cell === DPL || cell === DPH) && cells.has(second + cell - DPL));
    this.mayImplyAccess = IMPLIED_ACCESSES.map((accesses) =>
      accesses.some(
        (use) => (use.read !== 0 && isIn(read, use.cell)) || (use.written !== 0 && isIn(written, use.cell)),
      ),
    );
    if (!this.mayImplyAccess.includes(true)) return;
    for (let address = 0; address < this.machine.chip.sizes.code; address++) this.armIfImplying(address);
  }

  /** Looks at an instruction before it executes. If it returns true, `take` must be called right after that one. */
  watchImpliedAccesses(pc: number): boolean {
    const { cpu, bus, memory } = this.machine;
    if (this.hits.listening === 'off' || !this.mayImplyAccess[memory.code[pc]]) return false;
    const accesses = IMPLIED_ACCESSES[memory.code[pc]].flatMap(({ cell: named, read, written }) => {
      const cell = named === DPL || named === DPH ? cpu.dptrCell + named - DPL : named;
      const previous = bus.peek(cell);
      const access = (isWrite: boolean, mask: number): Access => ({
        cell,
        isWrite,
        mask,
        previous,
        value: previous,
        by: pc,
      });
      return [access(false, read), access(true, written)].filter(({ mask }) => mask !== 0);
    });
    this.expected = { accesses, instructions: cpu.instructions };
    return true;
  }

  /** The accesses of the instruction or event that has just ended. */
  take(): Access[] {
    const { accesses, expected } = this;
    const { cpu, bus } = this.machine;
    this.accesses = [];
    this.expected = undefined;
    if (!expected || expected.instructions === cpu.instructions) return accesses;
    const implied = expected.accesses.map((access) =>
      access.isWrite ? { ...access, value: bus.peek(access.cell) } : access,
    );
    return [...implied, ...accesses];
  }

  private armIfImplying(address: number): void {
    const { code } = this.machine.memory;
    if (address >= 0 && address < code.length && this.mayImplyAccess[code[address]]) this.executes.arm(address);
  }

  private note(cell: number, isWrite: boolean, value: number, previous: number): void {
    if (this.hits.listening === 'off') return;
    const { machine } = this;
    const programmer = isWrite ? systemOf(machine).programmedBy(cell) : undefined;
    const by = programmer ?? machine.cpu.instructionAddress;
    const mask = programmer === undefined ? this.maskOf(by, isWrite, value ^ previous) : 0xff;
    this.accesses.push({ cell, isWrite, mask, previous, value, by });
    machine.requestStop();
  }

  private maskOf(address: number, isWrite: boolean, changed: number): number {
    const { code } = this.machine.memory;
    const instruction = OPCODES[code[address]];
    if (!instruction) return 0xff;
    if (instruction.operands.some((operand) => operand.endsWith('bit'))) return 1 << (code[(address + 1) & 0xffff] & 7);
    return isWrite && MASKING.includes(instruction.mnemonic) ? changed : 0xff;
  }

  private noteInterrupt(source: InterruptSource): void {
    if (this.accesses.length === 0 && !this.writes.isArmed(SP)) return;
    if (this.hits.listening === 'off') return;
    const sp = this.machine.memory.cells[SP];
    const isPushed = ({ cell }: Access): boolean => cell === sp || cell === ((sp - 1) & 0xff);
    this.accesses = this.accesses.map((access) => (isPushed(access) ? { ...access, mask: 0xff, by: source } : access));
    this.accesses.push({ cell: SP, isWrite: true, mask: 0xff, previous: (sp - 2) & 0xff, value: sp, by: source });
    this.machine.requestStop();
  }
}
