import { FLAG_LEEWAY_CYCLES } from '../core/alarms';
import type { Bus } from '../core/bus';
import type { Scheduler } from '../core/scheduler';
import { earlier, later } from '../core/time';
import type { Traps } from '../core/traps';
import { DPL } from '../cpu/core-registers';
import { LENGTHS, type Accelerator, type Cpu } from '../cpu/cpu';
import type { Interrupts } from '../cpu/interrupts';
import type { PortBank } from '../pins/port-bank';
import { Environment, Word } from './environment';
import type { TranslatorHost } from './host';
import { PollingLoops, type SearchPlan } from './polling-loops';
import { ENTRY, SELF_JUMP, Translations, type WarmUp } from './translations';

/** Keeps the instruction count within its half of the fuel word. */
const MOST_CYCLES = 0x7fff;
const RETI = 0x32;

/**
 * Runs hot code as WebAssembly. That code never meets a trap or passes an event that could matter to it: it stops short
 * and lets the interpreter do that. Its writes to peripherals go through the same bus, at the same time, so it cannot
 * be noticed.
 */
export class Translator implements Accelerator {
  readonly interest: Uint8Array;
  private readonly environment: Environment;
  private readonly translations: Translations;
  private readonly pollingLoops: PollingLoops;
  private readonly cpu: Cpu;
  private readonly scheduler: Scheduler;
  private readonly interrupts: Interrupts;
  private readonly traps: Traps;
  private readonly bus: Bus;
  private readonly ports: PortBank;
  private readonly code: Uint8Array;
  private readonly cycleTable: Uint8Array;
  private readonly executeTraps: Uint16Array;
  private readonly words: Int32Array;
  /** The cycles that the code was last given, and those beyond them that it may have after a pause. */
  private granted = 0;
  private withheld = 0;
  private hasWriteEndedBurst = false;

  constructor(
    private readonly machine: TranslatorHost,
    warmUp?: WarmUp,
    searchPlan?: SearchPlan,
  ) {
    this.cpu = machine.cpu;
    this.scheduler = machine.scheduler;
    this.interrupts = machine.interrupts;
    this.traps = machine.traps;
    this.bus = machine.bus;
    this.ports = machine.ports.lowBank;
    this.code = machine.memory.code;
    this.cycleTable = machine.cpu.cycleTable;
    this.executeTraps = machine.traps.execute.flags;
    this.environment = new Environment(machine, () => this.translations.discard());
    this.words = this.environment.words;
    this.translations = new Translations(this.environment, this.write, warmUp);
    this.pollingLoops = new PollingLoops(this.environment, searchPlan);
    this.interest = this.translations.interest;
  }

  readonly visit = (pc: number, interest: number): boolean => {
    const { cpu, scheduler, interrupts } = this;
    if (interest < ENTRY) {
      if (this.traps.brieflyArmed === 0) this.visitUntranslated(pc, interest);
      return false;
    }
    if (!this.mayRun) return false;
    let left = scheduler.cyclesToDeadline(interrupts.dueCycle);
    if (left < interest - ENTRY) return false;
    this.hasWriteEndedBurst = false;
    do left = this.runThroughPauses(left);
    while (this.isAtReti(left) && (left = this.returnFromHandler(left)) > 0);
    // What a write has booked for its own moment rings in the next instruction.
    if (this.hasWriteEndedBurst) return true;
    // An instruction that begins before the deadline rings the overdue alarms by itself, but a trap would come before that.
    if (scheduler.budget > 0 || (left > 0 && this.executeTraps[cpu.pc] === 0)) {
      // The interpreter executes it without a visit.
      this.translations.count(cpu.pc);
      return false;
    }
    scheduler.catchUp();
    return true;
  };

  /** Translated code calls it in the last cycle of an instruction. It returns the fuel to go on with. */
  private readonly write = (cellAndByte: number, fuel: number): number => {
    const { cpu, scheduler } = this;
    // The instruction counts once it is over.
    this.account(fuel - 1);
    this.pollingLoops.abandonSearch();
    cpu.pc = (cpu.instructionAddress + LENGTHS[this.code[cpu.instructionAddress]]) & 0xffff;
    if (scheduler.budget <= 0) scheduler.catchUp();
    this.bus.write(cellAndByte >> 8, cellAndByte & 0xff);
    this.hasWriteEndedBurst = scheduler.budget <= 0;
    return (
      this.grant(!this.hasWriteEndedBurst && this.mayRun ? scheduler.cyclesToDeadline(this.interrupts.dueCycle) : 0) + 1
    );
  };

  private get mayRun(): boolean {
    return this.traps.brieflyArmed === 0 && this.cpu.dptrCell === DPL;
  }

  /** Runs the code as far as it can go. Returns the cycles that are left. */
  private runThroughPauses(cycles: number): number {
    const { cpu, words, pollingLoops } = this;
    pollingLoops.abandonSearch();
    for (let left = cycles; ; left -= pollingLoops.skip(left)) {
      words[Word.Fuel] = this.grant(left);
      words[Word.LastInstruction] = cpu.instructionAddress;
      cpu.pc = this.translations.routine!(cpu.pc);
      const fuel = words[Word.Fuel];
      this.account(fuel);
      left = (fuel >> 16) + this.withheld;
      const isPause = this.withheld > 0 && fuel >> 16 < this.interest[cpu.pc] - ENTRY;
      if (!isPause) return left;
    }
  }

  /** Tells the code what it needs to know for up to this many cycles, and returns its fuel. */
  private grant(left: number): number {
    const { words, ports } = this;
    const { budget } = this.scheduler;
    const cycles = (this.granted = earlier(earlier(left, MOST_CYCLES), this.pollingLoops.strideIn(left)) | 0);
    this.withheld = left - cycles;
    words[Word.FuelAtFirstFlag] = later(0, FLAG_LEEWAY_CYCLES - this.withheld) << 16;
    words[Word.FuelAtFirstAlarm] = cycles < budget ? 0 : (budget > 0 ? cycles - budget + 1 : cycles) << 16;
    if (this.environment.usesPorts) {
      words[Word.PortDifferences] = ports.inputs ^ ports.latch;
      words[Word.ObservedPins] = ~ports.unobserved;
    }
    return cycles << 16;
  }

  /** Brings the machine up to where the code has got. */
  private account(fuel: number): void {
    const { cpu } = this;
    cpu.instructions += fuel & 0xffff;
    cpu.instructionAddress = this.words[Word.LastInstruction];
    this.scheduler.budget -= this.granted - (fuel >> 16);
    if (this.environment.usesPorts) this.ports.followLatches();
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
    const goesOn = interrupts.dueCycle === Infinity && !machine.isStopOrResetPending && this.mayRun;
    return goesOn && this.interest[cpu.pc] >= ENTRY ? cycles - this.cycleTable[RETI] : 0;
  }

  private visitUntranslated(pc: number, interest: number): void {
    if (interest === SELF_JUMP) this.skipSelfJumps(pc);
    else this.translations.count(pc);
  }

  /** The first one is interpreted, so that the machine can notice that the firmware has halted. */
  private skipSelfJumps(pc: number): void {
    const { cpu, scheduler } = this;
    if (!cpu.isSpinning || this.executeTraps[pc] !== 0) return;
    const cycles = this.cycleTable[this.code[pc]];
    const turns = Math.floor((scheduler.budget - 1) / cycles);
    scheduler.budget -= turns * cycles;
    cpu.instructions += turns;
  }
}
