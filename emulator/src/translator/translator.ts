import type { Machine } from '../core/machine';
import { CODE } from '../core/memory';
import { DPL } from '../cpu/core-registers';
import { ORDINARY, type Accelerator } from '../cpu/cpu';
import { isSelfJump } from '../isa';
import { cyclesOf, formBlocks } from './blocks';
import { Environment, Word } from './environment';
import { compileBlocks } from './regions';
import type { Routine } from './wasm';

/** Interest in an address, beside `ORDINARY`. A block's start has `ENTRY` plus the block's cycles. */
const UNSEEN = 1;
const SEEN = 2;
const SELF_JUMP = 3;
const ENTRY = 4;

/** Keeps the instruction count within its half of the fuel word. */
const MOST_CYCLES = 0x7fff;
const SELF_JUMP_CYCLES = 2;

/**
 * How many untranslated instructions to interpret before translating. It is about what a translation would cost in
 * time, so a short run is never much slower for it. Each further translation waits twice as long, up to a limit.
 */
export interface Patience {
  readonly base: number;
  readonly perInstruction: number;
}

const PATIENCE: Patience = { base: 500_000, perInstruction: 1500 };
const MOST_DOUBLINGS = 3;

/**
 * Runs the code that the interpreter has met as WebAssembly. Translated code never touches a peripheral, meets a trap
 * or reaches the next event: it stops short and lets the interpreter do that, which is why it cannot be noticed.
 */
export class Translator implements Accelerator {
  readonly interest = new Uint8Array(0x10000).fill(UNSEEN);
  private readonly environment: Environment;
  private readonly seen: number[] = [];
  private routine: Routine | undefined = undefined;
  /** The flash as it was translated. */
  private translatedCode = new Uint8Array(0);
  private interpreted = 0;
  private doublings = 0;
  private threshold = 0;

  constructor(
    private readonly machine: Machine,
    private readonly patience = PATIENCE,
  ) {
    this.environment = new Environment(machine, () => this.discard());
    machine.bus.overwritten.listen((cell) => {
      const address = cell - CODE;
      if (address >= 0 && address < 0x10000 && this.isOutdated(address)) this.discard();
    });
    machine.state.restored.listen(() => {
      const isOutdated = (start: number): boolean => [0, 1, 2].some((offset) => this.isOutdated(start + offset));
      if (this.routine && this.seen.some(isOutdated)) this.discard();
    });
    machine.traps.execute.disarmed.listen(() => this.reconsiderTrapped());
  }

  visit(pc: number, interest: number): void {
    const { cpu, scheduler, traps } = this.machine;
    if ((traps.execute.briefBits | traps.read.briefBits | traps.write.briefBits) !== 0) return;
    if (interest < ENTRY) {
      this.visitUntranslated(pc, interest);
    } else if (scheduler.budget > interest - ENTRY && cpu.dptrCell === DPL) {
      const { words, blockAt } = this.environment;
      const cycles = Math.min(scheduler.budget - 1, MOST_CYCLES);
      words[Word.Fuel] = cycles << 16;
      words[Word.LastInstruction] = cpu.instructionAddress;
      words[Word.PortInputs] = this.machine.ports.inputs;
      this.routine!(blockAt[pc]);
      scheduler.budget -= cycles - (words[Word.Fuel] >> 16);
      cpu.instructions += words[Word.Fuel] & 0xffff;
      cpu.instructionAddress = words[Word.LastInstruction];
      cpu.pc = words[Word.Pc];
      this.noteExit(cpu.pc);
    }
  }

  /** The interpreter executes the instruction at an exit without a visit. */
  private noteExit(pc: number): void {
    const interest = this.interest[pc];
    if (interest === UNSEEN || interest === SEEN) this.visitUntranslated(pc, interest);
  }

  private visitUntranslated(pc: number, interest: number): void {
    if (interest === SELF_JUMP) {
      this.skipSelfJumps(pc);
      return;
    }
    if (interest === UNSEEN) {
      this.seen.push(pc);
      this.interest[pc] = isSelfJump(this.machine.memory.code, pc) ? SELF_JUMP : SEEN;
      this.setThreshold();
    }
    if (++this.interpreted >= this.threshold) this.translate();
  }

  /** The first one is interpreted, so that the machine can notice that the firmware has halted. */
  private skipSelfJumps(pc: number): void {
    const { cpu, scheduler, traps, memory } = this.machine;
    if (!isSelfJump(memory.code, pc)) this.interest[pc] = SEEN;
    if (!cpu.isSpinning || traps.execute.flags[pc] !== 0) return;
    const turns = Math.floor((scheduler.budget - 1) / SELF_JUMP_CYCLES);
    scheduler.budget -= turns * SELF_JUMP_CYCLES;
    cpu.instructions += turns;
  }

  private translate(): void {
    const { environment, interest, seen } = this;
    const { code } = this.machine.memory;
    environment.forget();
    seen.sort((a, b) => a - b);
    const blocks = formBlocks(environment, seen);
    this.routine = compileBlocks(environment, blocks);
    this.translatedCode = code.slice();
    for (const address of seen) interest[address] = isSelfJump(code, address) ? SELF_JUMP : ORDINARY;
    for (const { address, steps } of blocks)
      if (environment.blockAt[address]) interest[address] = ENTRY + cyclesOf(steps);
    this.interpreted = 0;
    this.doublings = Math.min(MOST_DOUBLINGS, this.doublings + 1);
    this.setThreshold();
  }

  private discard(): void {
    this.routine = undefined;
    this.environment.forget();
    for (const address of this.seen) if (this.interest[address] !== SELF_JUMP) this.interest[address] = SEEN;
    this.interpreted = 0;
    this.doublings = 0;
    this.setThreshold();
  }

  private setThreshold(): void {
    const { base, perInstruction } = this.patience;
    this.threshold = (base + perInstruction * this.seen.length) << this.doublings;
  }

  /** Lets instructions that were left out for a trap count towards the next translation, once it is gone. */
  private reconsiderTrapped(): void {
    const { interest, environment } = this;
    const { flags } = environment.executes.map;
    for (const address of this.seen) {
      const wasTrapped = interest[address] === ORDINARY && !environment.executes.isAssumed(address);
      if (wasTrapped && flags[address] === 0) interest[address] = SEEN;
    }
  }

  /** Whether this byte has changed, and may be part of a translated instruction. */
  private isOutdated(byte: number): boolean {
    const address = byte & 0xffff;
    if (!this.routine || this.translatedCode[address] === this.machine.memory.code[address]) return false;
    return [0, 1, 2].some((back) => this.interest[(address - back) & 0xffff] !== UNSEEN);
  }
}
