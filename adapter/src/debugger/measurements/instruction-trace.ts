import { SP, type InterruptSource, type Machine } from '@probe51/emulator';

export interface Observer {
  /** `next` is where execution went on, and `sp` the stack pointer there. Both are -1 if a reset came between. */
  executed(address: number, next: number, sp: number): void;
  entered?(source: InterruptSource, sp: number): void;
}

/** Tells observers of each instruction once it has executed. The chip is interpreted from then on. */
export class InstructionTrace {
  private seen: number;

  constructor(
    private readonly machine: Machine,
    private readonly observers: readonly Observer[],
  ) {
    const { cpu, interrupts, memory, traps } = machine;
    this.seen = cpu.instructions;
    traps.execute.create(() => this.catchUp(), { brief: true }).armAll();
    machine.inputs.listen(() => this.catchUp());
    machine.resets.listen(() => this.catchUp(-1, -1));
    interrupts.entered.listen((source) => {
      const sp = memory.cells[SP];
      this.catchUp(cpu.callStack.marks[sp] & 0xffff, (sp - 2) & 0xff);
      for (const observer of observers) observer.entered?.(source, sp);
    });
  }

  /** Call it before reading the observers' results. */
  catchUp(next = this.machine.cpu.pc, sp = this.machine.memory.cells[SP]): void {
    const { observers } = this;
    const { instructions, instructionAddress } = this.machine.cpu;
    if (instructions === this.seen) return;
    this.seen = instructions;
    for (let n = 0; n < observers.length; n++) observers[n].executed(instructionAddress, next, sp);
  }
}
