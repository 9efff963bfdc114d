/** Follows a value through a function's code: at each instruction, the slots that hold it on every way there. */
import type { CodeFlow, Step } from './code-flow';
import { isStackSlot, type Slot } from './slots';

export interface Placement {
  /** For each byte of the value, the slots with a copy of it. Undefined before the value has been given. */
  readonly byteSlots: readonly (readonly Slot[])[] | undefined;
  /** 0 if the slots surely have the value, and one more for each reason why they may not. */
  readonly uncertainty: number;
  /** An assignment has begun, and its line has not ended. */
  readonly changing: boolean;
}

export function placedIn(slots: readonly Slot[]): Placement {
  return { byteSlots: slots.map((slot) => [slot]), uncertainty: 0, changing: false };
}

/** The slots that have one byte after an instruction. A callee that is not read is trusted to leave `home` alone. */
export function slotsAfter(flow: CodeFlow, step: Step, byteSlots: readonly Slot[], home?: Slot): Slot[] {
  if (step.isCall && !flow.source.isKeil) {
    // The compiler knows what a call preserves: it is just what the code goes on to use.
    const survives = (slot: Slot): boolean =>
      flow.isRegister(slot) || (isStackSlot(slot) && slot !== home)
        ? step.next.some((next) => flow.isLive(slot, next))
        : !flow.isScratch(slot);
    return byteSlots.filter(survives);
  }
  const pushes = step.decoded.instruction.mnemonic === 'PUSH';
  const copies = step.moves.filter(
    ({ to, from }) => from !== undefined && byteSlots.includes(from) && (pushes || to === home || flow.isScratch(to)),
  );
  return [...byteSlots.filter((slot) => !step.moves.some(({ to }) => to === slot)), ...copies.map(({ to }) => to)];
}

function merge(old: Placement, other: Placement): Placement {
  const [a, b] = [old.byteSlots, other.byteSlots];
  return {
    byteSlots: a && b ? a.map((slots, index) => slots.filter((slot) => b[index].includes(slot))) : (a ?? b),
    uncertainty: Math.max(old.uncertainty, other.uncertainty, !a === !b ? 0 : 1),
    changing: old.changing || other.changing,
  };
}

/** The placement before each instruction. `advance` gives it once a step has led to the address `next`. */
export function follow(
  flow: CodeFlow,
  initial: Placement,
  advance: (placement: Placement, step: Step, next: number) => Placement,
): ReadonlyMap<number, Placement> {
  const placements = new Map([[flow.source.start, initial]]);
  const pending = new Set([flow.source.start]);
  for (const address of pending) {
    pending.delete(address);
    const step = flow.steps.get(address);
    for (const next of step?.next ?? []) {
      const old = placements.get(next);
      const arriving = advance(placements.get(address)!, step!, next);
      const merged = old ? merge(old, arriving) : arriving;
      if (old && JSON.stringify(old) === JSON.stringify(merged)) continue;
      placements.set(next, merged);
      pending.add(next);
    }
  }
  return placements;
}

/** Follows what a register held when the function was entered, as an interrupt handler saves and restores it. */
export function followEntryValue(flow: CodeFlow, register: Slot): ReadonlyMap<number, Placement> {
  return follow(flow, placedIn([register]), (placement, step) => ({
    ...placement,
    byteSlots: [slotsAfter(flow, step, placement.byteSlots![0], register)],
  }));
}
