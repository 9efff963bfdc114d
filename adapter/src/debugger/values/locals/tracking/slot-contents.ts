/** Follows terms through the machine's slots: by what instructions copy, and by where operations put their results. */
import { ACC, B, DPH, DPL } from '@probe51/emulator';
import type { Operand, Operation } from '../../../../firmware';
import type { CodeFlow, Step } from '../code-flow';
import { BIT, isStackSlot, type Slot } from '../slots';
import type { Knowledge } from './knowledge';
import { RETURNED } from './lockstep';
import type { Region } from './regions';
import { isConstant, type Bytes, type Term, type Terms } from './terms';

/** SDCC passes the first argument here, and the result. */
export const RETURN_REGISTERS: readonly Slot[] = [DPL, DPH, B, ACC];

/** A result that has been computed and is on its way to a slot is named thus, with the slot. */
const DUE = 'due ';

/** The passage from one region to an address in another. */
export interface Crossing {
  readonly from: Region | undefined;
  readonly to: Region;
  readonly address: number;
  /** The slots of the results that are still to come, up to that of the second region's owner. */
  readonly claimed: readonly Slot[];
}

export class SlotContents {
  /** Where the function keeps variables and temporaries in memory. No pointer and no callee reaches them. */
  private readonly homes: ReadonlySet<Slot>;
  private readonly bitRegisters: ReadonlySet<Slot>;
  private readonly written = new Map<Region, Set<Slot>>();

  constructor(
    private readonly flow: CodeFlow,
    private readonly terms: Terms,
    followed: readonly Operand[],
    homes: readonly Slot[],
  ) {
    const slots = [...homes, ...followed.flatMap((operand) => this.slotsOf(operand))];
    this.homes = new Set(slots.filter((slot) => !flow.isScratch(slot)));
    this.bitRegisters = new Set(followed.flatMap((operand) => (operand.isInBitRegister ? this.slotsOf(operand) : [])));
  }

  slotsOf({ location, type, isInReturnRegisters }: Operand): readonly Slot[] {
    const size = type?.size ?? 1;
    return this.flow.slotsAt(location, size) ?? (isInReturnRegisters ? RETURN_REGISTERS.slice(0, size) : []);
  }

  isBitRegister(slot: Slot): boolean {
    return this.bitRegisters.has(slot);
  }

  isHome(slot: Slot): boolean {
    return this.homes.has(slot);
  }

  /** Whether a slot is as it was while a call is under way. A pushed argument is the callee's to change. */
  outlastsCall(slot: Slot, { next }: Step): boolean {
    if (this.homes.has(slot)) return !this.isBitRegister(slot);
    return isStackSlot(slot) && next.some((address) => this.flow.isLive(slot, address));
  }

  execute(known: Knowledge, step: Step): void {
    const { flow, terms } = this;
    const { slots } = known;
    if (step.isCall) {
      // The compiler knows which registers a callee spares: they are those that the code goes on to use.
      for (const slot of slots.keys()) {
        const isSpared = flow.isRegister(slot) && step.next.some((next) => flow.isNeeded(slot, next));
        if (!isSpared && !this.outlastsCall(slot, step)) slots.delete(slot);
      }
      const returned = terms.fresh(RETURN_REGISTERS.length);
      for (const [index, slot] of RETURN_REGISTERS.entries()) slots.set(slot, returned[index]);
      known.assign(RETURNED, returned);
      return;
    }
    const { mnemonic } = step.decoded.instruction;
    const contents = step.moves.map(({ from, constant }) => constant ?? slots.get(from ?? -1) ?? terms.fresh(1)[0]);
    for (const [index, { to, from }] of step.moves.entries()) {
      if (mnemonic === 'POP') {
        slots.delete(from ?? -1);
        known.assign(DUE + to, undefined);
      }
      if (flow.isScratch(to) || this.homes.has(to) || mnemonic === 'PUSH') slots.set(to, contents[index]);
      else slots.delete(to);
    }
  }

  /** Notes the result of an operation, until `settle` finds it in its slots. */
  expect(known: Knowledge, { kind, result }: Operation, value: Bytes): void {
    const slots = this.slotsOf(result!);
    // A byte without a place is handed over in A.
    const places =
      slots.length === 0 && value.length === 1 && !result!.isBoolean && kind === 'arithmetic' ? [ACC] : slots;
    for (const [index, slot] of places.slice(0, value.length).entries()) known.assign(DUE + slot, [value[index]]);
  }

  /**
   * Where the code passes from one region into the next, the results so far should be in their slots. But the peephole
   * optimiser drops stores that nothing reads, and moves the last ones into the next region. `isExact` if those results
   * are known to have been computed in the region that ends.
   */
  settle(known: Knowledge, { from, to, address, claimed }: Crossing, isExact: boolean): void {
    const { flow } = this;
    const [before, after] = [from && this.writtenIn(from), this.writtenIn(to)];
    const missing: Term[] = [];
    for (const name of [...known.names.keys()].filter((candidate) => candidate.startsWith(DUE))) {
      const [term] = known.names.get(name)!;
      const slot = Number(name.slice(DUE.length));
      const isWritten = before?.has(slot) ?? false;
      const isRead = flow.isNeeded(slot, address);
      const isPassing = flow.isScratch(slot) && !flow.isRegister(slot);
      const isLate = !isPassing && after.has(slot) && !claimed.includes(slot);
      const mayBeWrittenUnseen = !flow.isRegister(slot) && slot < BIT;
      const isThere =
        isPassing || after.has(slot)
          ? isExact && isWritten && !isLate && (isRead || (isPassing && slot !== ACC && !this.writesFirst(slot, to)))
          : (isRead || this.homes.has(slot)) && (isWritten || mayBeWrittenUnseen);
      if (isThere) this.place(known, slot, term, isWritten);
      else if (!isConstant(term) && known.holdersOf(term).length === 0) missing.push(term);
      if (!isLate) known.assign(name, undefined);
    }
    // Only the byte that an operation computes last can still be waiting in A.
    const waiting = isExact && before?.has(ACC) && flow.isNeeded(ACC, address) ? known.slots.get(ACC) : undefined;
    if (missing.length === 1 && waiting !== undefined && !isConstant(waiting) && !known.isNamed(waiting))
      this.place(known, ACC, missing[0], true);
  }

  /** Whether a region writes a slot before its call, which may read it, does. */
  private writesFirst(slot: Slot, { start, end }: Region): boolean {
    for (let address = start; address < end; address++) {
      const step = this.flow.steps.get(address);
      if (step?.isCall) return false;
      if (step?.moves.some(({ to }) => to === slot)) return true;
    }
    return false;
  }

  /** The slots that the instructions of a region write, other than by restoring them. */
  private writtenIn(region: Region): ReadonlySet<Slot> {
    if (!this.written.has(region)) {
      const slots = new Set<Slot>();
      for (let address = region.start; address < region.end; address++) {
        const step = this.flow.steps.get(address);
        if (step?.isCall) for (const slot of RETURN_REGISTERS) slots.add(slot);
        if (step?.decoded.instruction.mnemonic !== 'POP') for (const { to } of step?.moves ?? []) slots.add(to);
      }
      this.written.set(region, slots);
    }
    return this.written.get(region)!;
  }

  private place(known: Knowledge, slot: Slot, term: Term, isWritten: boolean): void {
    const content = known.slots.get(slot);
    if (content === term) return;
    const hasCopies =
      isWritten && slot < BIT && content !== undefined && !isConstant(content) && !known.isNamed(content);
    for (const holder of hasCopies ? known.holdersOf(content) : [slot]) known.slots.set(holder, term);
  }
}
