/**
 * Works out where a local variable's value is at each instruction. SDCC names one home for a variable, but may keep it
 * elsewhere for part of its life, and lends the home to others. So the home is believed only from a line that assigns
 * the variable in the source and writes the home in the code, until something else is written there.
 */
import { SP } from '@probe51/emulator';
import type { Usage } from './c-source';
import type { CodeFlow, Step } from './code-flow';
import { slotsAfter, follow, type Placement } from './copies';
import type { Slot } from './slots';

export interface Local {
  readonly home: readonly Slot[];
  readonly usage: Usage;
  readonly atEntry: Placement;
  /** The source line of an instruction. */
  lineAt(address: number): number | undefined;
  assignsSeveral(line: number): boolean;
}

/** From this `Placement.uncertainty` on a value is not shown. Below it, and above 0, it is shown as stale. */
export const TOO_UNCERTAIN = 2;

function writes({ decoded, moves }: Step, slot: Slot): boolean {
  return decoded.instruction.mnemonic !== 'POP' && moves.some(({ to }) => to === slot);
}

/** SDCC runs a loop backwards when its body does not need the counter. */
function countsDown({ decoded, moves }: Step): boolean {
  const { mnemonic, syntax } = decoded.instruction;
  if (syntax === 'ADD A,#data') return decoded.values[1] === 0xff;
  return mnemonic === 'DJNZ' || (mnemonic === 'DEC' && moves[0]?.to !== SP);
}

class LiveRange {
  private readonly stepsByLine = new Map<number, Step[]>();
  /** For each line that assigns the variable: the uncertainty of the home once it has run. */
  private readonly assigning = new Map<number, number>();
  /** The lines before and after an assignment for which the compiler made no code. */
  private readonly beforeGap = new Set<number>();
  private readonly afterGap = new Set<number>();
  private readonly inRegisters: boolean;

  constructor(
    private readonly flow: CodeFlow,
    private readonly local: Local,
  ) {
    this.inRegisters = local.home.some((slot) => flow.isScratch(slot));
    for (const [address, step] of flow.steps) {
      const line = local.lineAt(address);
      if (line === undefined) continue;
      if (!this.stepsByLine.has(line)) this.stepsByLine.set(line, []);
      this.stepsByLine.get(line)!.push(step);
    }
    this.rateAssignments();
  }

  advance(placement: Placement, step: Step, next: number): Placement {
    const { flow, local } = this;
    const { home } = local;
    const line = local.lineAt(step.decoded.address) ?? -1;
    const assigned = this.assigning.get(line);
    let { uncertainty, changing } = placement;
    let byteSlots = placement.byteSlots?.map((slots, index) => slotsAfter(flow, step, slots, home[index]));
    const written = home.map((slot, index) => writes(step, slot) && !byteSlots?.[index].includes(slot));

    if (assigned !== undefined && assigned >= TOO_UNCERTAIN) {
      byteSlots = home.map(() => []);
    } else if (
      assigned !== undefined ? home.some((slot) => writes(step, slot)) : !this.inRegisters && written.includes(true)
    ) {
      // Nothing else lives in a home in memory, so a write there on another line is most likely a moved assignment.
      byteSlots = home.map((slot, index) => (writes(step, slot) || byteSlots?.[index].includes(slot) ? [slot] : []));
      uncertainty = assigned ?? 1;
      changing = true;
    }

    const nextLine = local.lineAt(next) ?? -1;
    if (nextLine === line) return { byteSlots, uncertainty, changing };
    if (local.usage.macros.includes(line) && assigned === undefined) uncertainty = Math.max(uncertainty, 1);
    if (this.beforeGap.has(line) && byteSlots) byteSlots = home.map(() => []);
    if (this.afterGap.has(nextLine)) uncertainty = Math.max(uncertainty, 1);
    return { byteSlots, uncertainty, changing: false };
  }

  private rateAssignments(): void {
    const { usage, atEntry } = this.local;
    const lines = [...this.stepsByLine.keys()].sort((a, b) => a - b);
    let sharedUncertainty = 0;
    for (const [index, line] of usage.assignments.entries()) {
      if (this.stepsByLine.has(line)) {
        this.assigning.set(line, this.uncertaintyAfter(line));
        if (this.inRegisters && this.assigning.get(line)! >= TOO_UNCERTAIN) sharedUncertainty = 1;
        continue;
      }
      // The assignment was dropped, or its code is counted to the next line.
      const [before, after] = [lines.findLast((other) => other < line), lines.find((other) => other > line)];
      if (before !== undefined) this.beforeGap.add(before);
      if (after !== undefined && !usage.assignments.includes(after)) {
        this.afterGap.add(after);
        this.assigning.set(after, Math.max(1, this.uncertaintyAfter(after)));
      }
      if (index > 0 || atEntry.byteSlots) sharedUncertainty = 1;
    }
    for (const [line, uncertainty] of this.assigning) this.assigning.set(line, uncertainty + sharedUncertainty);
  }

  private uncertaintyAfter(line: number): number {
    const { flow, local } = this;
    const steps = this.stepsByLine.get(line)!;
    if (!local.home.every((slot) => steps.some((step) => writes(step, slot)))) return TOO_UNCERTAIN;
    if (local.usage.countsUp.includes(line) && steps.some(countsDown)) return TOO_UNCERTAIN;
    if (!this.inRegisters) return 0;
    // A register that nothing reads afterwards may have held just a part of the calculation.
    const exits = steps.flatMap(({ next }) => next.filter((address) => local.lineAt(address) !== line));
    const needed = local.home.map((slot) => exits.some((address) => flow.isLive(slot, address)));
    if (!needed[0]) return TOO_UNCERTAIN;
    return Number(needed.includes(false)) + Number(local.assignsSeveral(line));
  }
}

/** Where the variable is before each instruction of the function. */
export function followLocal(flow: CodeFlow, local: Local): ReadonlyMap<number, Placement> {
  const range = new LiveRange(flow, local);
  return follow(flow, local.atEntry, (placement, step, next) => range.advance(placement, step, next));
}
