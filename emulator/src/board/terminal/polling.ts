import type { Trap } from '../../core';
import { decode } from '../../isa';
import type { Machine } from '../../machine';

/** A single look at RXD is a check of a jumper or for a break; this many are a wait for a start bit. */
const POLLS = 8;
const ACC_BITS = 0xe0;
const MOV_A_DIRECT = 0xe5;
const ANL_A_IMMEDIATE = 0x54;
/** JB, JNB, and the MOV, ANL and ORL that take a bit into the carry. */
const BIT_READS = [0x20, 0x30, 0xa2, 0x82, 0xb0, 0x72, 0xa0];

/** A countdown that starts over whenever the pin is low waits for silence, as PAULMON2 does before it times a byte. */
function awaitsSilence(code: Uint8Array, pc: number): boolean {
  const test = decode(code, pc);
  if (test?.instruction.mnemonic !== 'JNB' || test.target! > pc) return false;
  return decode(code, pc + test.instruction.length)?.instruction.mnemonic === 'DJNZ';
}

/** Notices firmware that waits for a start bit by reading RXD itself: to find the baud rate, or as a software UART. */
export class PollingDetector {
  private readonly state;
  private readonly trap: Trap;
  private readonly portCell: number;
  private readonly portAddress: number;
  private readonly bit: number;

  constructor(
    private readonly machine: Machine,
    pin: number,
    detected: () => void,
  ) {
    const port = machine.registers.get(`P${pin >> 3}`);
    this.portCell = port.cell;
    this.portAddress = port.description.address;
    this.bit = pin & 7;
    this.state = machine.state.keep('terminal polling', { watching: false, polls: 0 });
    this.trap = machine.traps.read.create(() => {
      if (this.state.polls < POLLS && this.testsPin() && ++this.state.polls === POLLS) detected();
    });
    machine.state.restored.listen(() => this.arm());
  }

  get isPolling(): boolean {
    return this.state.polls === POLLS;
  }

  /** Watching slows the reads of the port, so it is only for while a byte is waiting. */
  watch(watching: boolean): void {
    if (watching === this.state.watching) return;
    this.state.watching = watching;
    this.forget();
    this.arm();
  }

  forget(): void {
    this.state.polls = 0;
  }

  private arm(): void {
    if (this.state.watching) this.trap.arm(this.portCell);
    else this.trap.disarm(this.portCell);
  }

  /** Whether the instruction that is reading the port is after this one pin. */
  private testsPin(): boolean {
    const { bit } = this;
    const { code } = this.machine.memory;
    const pc = this.machine.cpu.instructionAddress;
    const testsBit = (at: number, byte: number): boolean => BIT_READS.includes(code[at]) && code[at + 1] === byte + bit;
    if (code[pc] !== MOV_A_DIRECT) return testsBit(pc, this.portAddress) && !awaitsSilence(code, pc);
    return testsBit(pc + 2, ACC_BITS) || (code[pc + 2] === ANL_A_IMMEDIATE && code[pc + 3] === 1 << bit);
  }
}
