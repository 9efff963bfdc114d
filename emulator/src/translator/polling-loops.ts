import { FLAG_LEEWAY_CYCLES } from '../core/alarms';
import { XDATA } from '../core/memory';
import type { Scheduler } from '../core/scheduler';
import { earlier, later } from '../core/time';
import type { Cpu } from '../cpu/cpu';
import { Word, type Environment } from './environment';

/** When to search. Costs are the machine cycles that translated code would do in that time. */
export interface SearchPlan {
  /** The cycles before a search, which take the code out of a handler and into its loop. */
  readonly lead: number;
  readonly searchCost: number;
  readonly stepCost: number;
  /** After a search that did not pay, the next waits for this many times its cost. */
  readonly pauseFactor: number;
}

const SEARCH_PLAN: SearchPlan = { lead: 128, searchCost: 500, stepCost: 80, pauseFactor: 100 };

const MOST_STEPS = 256;

/**
 * Skips the turns of a loop that only polls, whatever calls and branches it has. Translated code reads nothing but
 * memory. So once it comes back to an instruction with all of memory as it was, and has not used the bus on the way,
 * each further turn is the same until the next event. Now and then a search steps the code to see whether it does.
 */
export class PollingLoops {
  private readonly cpu: Cpu;
  private readonly scheduler: Scheduler;
  private readonly words: Int32Array;
  /** RAM and the SFRs. The code itself tells of a write to XDATA. */
  private readonly internal: Int32Array;
  /** How things stood when the search began. */
  private readonly origin;
  /** Of the present search; 0 between searches. */
  private steps = 0;
  private stepCycles = 0;
  /** The cycles of a turn of the loop that the last search found, or 0. The next search tries it as its first step. */
  private period = 0;
  private nextSearchCycle = 0;

  constructor(
    { machine, words }: Environment,
    private readonly plan = SEARCH_PLAN,
  ) {
    this.cpu = machine.cpu;
    this.scheduler = machine.scheduler;
    this.words = words;
    this.internal = new Int32Array(machine.memory.cells.buffer, 0, XDATA / 4);
    this.origin = { internal: this.internal.slice(), stackBase: 0, pc: 0, cycles: 0, instructions: 0, isLate: false };
    machine.state.restored.listen(() => (this.nextSearchCycle = 0));
  }

  /** After how many of the cycles that are left the code is to pause for `skip`. */
  strideIn(left: number): number {
    if (this.steps > 0) return this.stepCycles;
    const { lead, searchCost } = this.plan;
    return left < lead + searchCost ? left : later(lead, this.nextSearchCycle - this.scheduler.cycles);
  }

  /** Something other than translated code is at work. */
  abandonSearch(): void {
    this.steps = 0;
  }

  /** For code that has paused with `left` cycles to go. Returns how many of them it has let pass. */
  skip(left: number): number {
    if (this.steps === 0) {
      if (left >= this.plan.searchCost && this.scheduler.cycles >= this.nextSearchCycle) this.beginSearch();
    } else if (this.words[Word.HasWrittenXdata] !== 0 || this.steps === MOST_STEPS) {
      this.abandonSearch();
    } else if (this.isAtOrigin) {
      return this.passTurns(left);
    } else {
      this.steps++;
      this.nextSearchCycle += this.plan.stepCost * this.plan.pauseFactor;
      this.stepCycles = this.nextCycles;
    }
    return 0;
  }

  private get nextCycles(): number {
    return this.cpu.cycleTable[this.cpu.machine.memory.code[this.cpu.pc]];
  }

  private get isAtOrigin(): boolean {
    const { cpu, internal, origin } = this;
    if (cpu.pc !== origin.pc || cpu.stackBase[0] !== origin.stackBase) return false;
    for (let index = 0; index < internal.length; index++) if (internal[index] !== origin.internal[index]) return false;
    return true;
  }

  private beginSearch(): void {
    const { cpu, scheduler, origin } = this;
    origin.internal.set(this.internal);
    origin.stackBase = cpu.stackBase[0];
    origin.pc = cpu.pc;
    origin.cycles = scheduler.cycles;
    origin.instructions = cpu.instructions;
    origin.isLate = scheduler.budget <= 0;
    this.words[Word.HasWrittenXdata] = 0;
    this.steps = 1;
    this.stepCycles = later(this.period, this.nextCycles);
    this.period = 0;
    this.nextSearchCycle = scheduler.cycles + this.plan.searchCost * this.plan.pauseFactor;
  }

  /** A turn that was made with an alarm overdue has shown that it cannot tell. Any other must stop short of the alarm. */
  private passTurns(left: number): number {
    const { cpu, scheduler, origin, plan } = this;
    const period = (this.period = (scheduler.cycles - origin.cycles) | 0);
    const room = earlier(left - FLAG_LEEWAY_CYCLES, origin.isLate ? left : scheduler.budget - 1);
    const turns = room > 0 ? Math.floor(room / period) : 0;
    cpu.instructions += turns * (cpu.instructions - origin.instructions);
    scheduler.budget -= turns * period;
    if (turns * period >= plan.searchCost + plan.stepCost * this.steps) this.nextSearchCycle = 0;
    this.abandonSearch();
    return turns * period;
  }
}
