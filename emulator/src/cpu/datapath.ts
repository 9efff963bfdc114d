import type { MachineCore } from '../core/machine-core';

/** What the CPU needs of the machine around it. */
export interface CpuHost extends MachineCore {
  readonly interrupts: { readonly dueCycle: number; leave(): void };
}

/** What an instruction can do with the CPU. `Cpu` describes each member. */
export interface Datapath {
  readonly machine: CpuHost;
  readonly cells: Uint8Array;
  readonly stackBase: Int32Array;
  pc: number;
  dptr: number;
  read(cell: number): number;
  readToModify(cell: number): number;
  readBit(bit: number): number;
  write(cell: number, value: number): void;
  register(opcode: number): number;
  indirect(opcode: number): number;
  paged(opcode: number): number;
  growStack(): number;
  pop(): number;
  jump(target: number): void;
  branch(offset: number): void;
  call(target: number): void;
  returnFromCall(): void;
}
