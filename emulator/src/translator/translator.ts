import { FLAG_LEEWAY_CYCLES } from '../core/alarms';
import { CODE } from '../core/memory';
import type { Scheduler } from '../core/scheduler';
import type { Traps } from '../core/traps';
import { DPL } from '../cpu/core-registers';
import { ORDINARY, type Accelerator, type Cpu } from '../cpu/cpu';
import type { Interrupts } from '../cpu/interrupts';
import { isSelfJump } from '../isa';
import { Environment, Word } from './environment';
import type { TranslatorHost } from './host';
import { compileRegions } from './regions';
import type { Routine } from './wasm';

/** Interest in an address, beside `ORDINARY`. A translated instruction has `ENTRY` plus its cycles. */
const UNSEEN = 1;
const SEEN = 2;
const SELF_JUMP = 3;
const ENTRY = 4;

/** Keeps the instruction count within its half of the fuel word. */
const MOST_CYCLES = 0x7fff;
const RETI = 0x32;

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
 * Runs the code that the interpreter has met as WebAssembly. Translated code never sets off a peripheral, meets a trap
 * or passes an event that could matter to it: it stops short and lets the interpreter do that, so it cannot be noticed.
 */
export class Translator implements Accelerator {
  readonly interest = new Uint8Array(0x10000).fill(UNSEEN);
  private readonly environment: Environment;
  private readonly cpu: Cpu;
  private readonly scheduler: Scheduler;
  private readonly interrupts: Interrupts;
  private readonly traps: Traps;
  private readonly code: Uint8Array;
  private readonly cycleTable: Uint8Array;
  private readonly executeTraps: Uint16Array;
  private readonly seen: number[] = [];
  private routine: Routine | undefined = undefined;
  /** The flash as it was translated. */
  private translatedCode = new Uint8Array(0);
  private interpreted = 0;
  private doublings = 0;
  private threshold = 0;

  constructor(
    private readonly machine: TranslatorHost,
    private readonly patience = PATIENCE,
  ) {
    this.cpu = machine.cpu;
    this.scheduler = machine.scheduler;
    this.interrupts = machine.interrupts;
    this.traps = machine.traps;
    this.code = machine.memory.code;
    this.cycleTable = machine.cpu.cycleTable;
    this.executeTraps = machine.traps.execute.flags;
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

  readonly visit = (pc: number, interest: number): boolean => {
    const { cpu, scheduler, interrupts, traps } = this;
    if (traps.brieflyArmed !== 0) return false;
    if (interest < ENTRY) {
      this.visitUntranslated(pc, interest);
      return false;
    }
    if (cpu.dptrCell !== DPL) return false;
    let left = Math.min(scheduler.reach(interrupts.dueCycle), MOST_CYCLES);
    if (left < interest - ENTRY) return false;
    do left = this.runRoutine(left);
    while (this.isAtReti(left) && (left = this.returnFromHandler(left)) > 0);
    // An instruction that begins within reach rings the overdue alarms by itself, but a trap would come before that.
    if (scheduler.budget > 0 || (left > 0 && this.executeTraps[cpu.pc] === 0)) {
      this.noteExit(cpu.pc);
      return false;
    }
    scheduler.catchUp();
    return true;
  };

  /** Returns the cycles that are left. */
  private runRoutine(cycles: number): number {
    const { cpu, scheduler } = this;
    const { words, usesPorts } = this.environment;
    words[Word.Fuel] = cycles << 16;
    words[Word.SteadyFuel] = Math.max(0, cycles - Math.max(0, scheduler.budget - 1)) << 16;
    words[Word.LastInstruction] = cpu.instructionAddress;
    if (usesPorts) {
      const ports = this.machine.ports.lowBank;
      words[Word.PortDifferences] = ports.inputs ^ ports.latch;
      words[Word.LoudPins] = ~ports.quiet;
    }
    cpu.pc = this.routine!(cpu.pc);
    const fuel = words[Word.Fuel];
    cpu.instructions += fuel & 0xffff;
    cpu.instructionAddress = words[Word.LastInstruction];
    scheduler.budget -= cycles - (fuel >> 16);
    if (usesPorts) this.machine.ports.lowBank.followLatches();
    return fuel >> 16;
  }

  private isAtReti(cycles: number): boolean {
    const { pc } = this.cpu;
    return (
      cycles >= this.cycleTable[RETI] + FLAG_LEEWAY_CYCLES && this.code[pc] === RETI && this.executeTraps[pc] === 0
    );
  }

  /** Unlike the interpreter's RETI, it rings no alarms. Returns the cycles left, or 0 if translated code cannot go on. */
  private returnFromHandler(cycles: number): number {
    const { machine, cpu, scheduler, interrupts } = this;
    cpu.instructionAddress = cpu.pc;
    cpu.pc = (cpu.pc + 1) & 0xffff;
    scheduler.budget -= this.cycleTable[RETI];
    interrupts.leave();
    cpu.instructions++;
    const goesOn = interrupts.dueCycle === Infinity && !machine.mustLookUp && this.traps.brieflyArmed === 0;
    return goesOn && this.interest[cpu.pc] >= ENTRY ? cycles - this.cycleTable[RETI] : 0;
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
      this.interest[pc] = isSelfJump(this.code, pc) ? SELF_JUMP : SEEN;
      this.setThreshold();
    }
    if (++this.interpreted >= this.threshold) this.translate();
  }

  /** The first one is interpreted, so that the machine can notice that the firmware has halted. */
  private skipSelfJumps(pc: number): void {
    const { cpu, scheduler } = this;
    if (!isSelfJump(this.code, pc)) this.interest[pc] = SEEN;
    if (!cpu.isSpinning || this.executeTraps[pc] !== 0) return;
    const cycles = this.cycleTable[this.code[pc]];
    const turns = Math.floor((scheduler.budget - 1) / cycles);
    scheduler.budget -= turns * cycles;
    cpu.instructions += turns;
  }

  private translate(): void {
    const { environment, interest, seen, code } = this;
    environment.forget();
    seen.sort((a, b) => a - b);
    this.routine = compileRegions(environment, seen);
    this.translatedCode = code.slice();
    for (const address of seen) {
      if (environment.numberAt[address] !== address) interest[address] = ENTRY + this.cycleTable[code[address]];
      else interest[address] = isSelfJump(code, address) ? SELF_JUMP : ORDINARY;
    }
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
    for (const address of this.seen) {
      const wasTrapped = interest[address] === ORDINARY && !environment.executes.isAssumed(address);
      if (wasTrapped && this.executeTraps[address] === 0) interest[address] = SEEN;
    }
  }

  /** Whether this byte has changed, and may be part of a translated instruction. */
  private isOutdated(byte: number): boolean {
    const address = byte & 0xffff;
    if (!this.routine || this.translatedCode[address] === this.code[address]) return false;
    return [0, 1, 2].some((back) => this.interest[(address - back) & 0xffff] !== UNSEEN);
  }
}
