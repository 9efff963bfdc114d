/** Follows a value through a function's code: at each instruction, the slots that hold it on every way there. */
import type { CodeFlow, Step } from './code-flow';
import { isStackSlot, type Slot } from './slots';

export interface Holding {
  /** For each byte of the value, the slots with a copy of it. Undefined before the value has been given. */
  readonly holders: readonly (readonly Slot[])[] | undefined;
  /** How many reasons there are to doubt that the holders have it. */
  readonly doubts: number;
  /** An assignment has begun, and its line has not ended. */
  readonly changing: boolean;
}

export function heldIn(slots: readonly Slot[]): Holding {
  return { holders: slots.map((slot) => [slot]), doubts: 0, changing: false };
}

/** The holders of one byte after an instruction. A callee that is not read is trusted to leave `home` alone. */
export function carry(flow: CodeFlow, step: Step, holders: readonly Slot[], home?: Slot): Slot[] {
  if (step.isCall && !flow.source.isKeil) {
    // The compiler knows what a call preserves: it is just what the code goes on to use.
    const survives = (slot: Slot): boolean =>
      flow.isRegister(slot) || (isStackSlot(slot) && slot !== home)
        ? step.next.some((next) => flow.isLive(slot, next))
        : !flow.isScratch(slot);
    return holders.filter(survives);
  }
  const pushes = step.decoded.instruction.mnemonic === 'PUSH';
  const copies = step.moves.filter(
    ({ to, from }) => from !== undefined && holders.includes(from) && (pushes || to === home || flow.isScratch(to)),
  );
  return [...holders.filter((slot) => !step.moves.some(({ to }) => to === slot)), ...copies.map(({ to }) => to)];
}

function merge(old: Holding, other: Holding): Holding {
  const [a, b] = [old.holders, other.holders];
  return {
    holders: a && b ? a.map((slots, index) => slots.filter((slot) => b[index].includes(slot))) : (a ?? b),
    doubts: Math.max(old.doubts, other.doubts, !a === !b ? 0 : 1),
    changing: old.changing || other.changing,
  };
}

/** What holds before each instruction. `advance` gives what holds once a step has led to the address `next`. */
export function follow(
  flow: CodeFlow,
  initial: Holding,
  advance: (holding: Holding, step: Step, next: number) => Holding,
): ReadonlyMap<number, Holding> {
  const holdings = new Map([[flow.source.start, initial]]);
  const pending = new Set([flow.source.start]);
  for (const address of pending) {
    pending.delete(address);
    const step = flow.steps.get(address);
    for (const next of step?.next ?? []) {
      const old = holdings.get(next);
      const arriving = advance(holdings.get(address)!, step!, next);
      const merged = old ? merge(old, arriving) : arriving;
      if (old && JSON.stringify(old) === JSON.stringify(merged)) continue;
      holdings.set(next, merged);
      pending.add(next);
    }
  }
  return holdings;
}

/** Follows what a register held when the function was entered, as an interrupt handler saves and restores it. */
export function followEntryValue(flow: CodeFlow, register: Slot): ReadonlyMap<number, Holding> {
  return follow(flow, heldIn([register]), (holding, step) => ({
    ...holding,
    holders: [carry(flow, step, holding.holders![0], register)],
  }));
}
