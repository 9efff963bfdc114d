/** What is known at one place in a function: which bytes its names stand for, and which its slots hold. */
import type { Slot } from '../slots';
import { isConstant, type Bytes, type Term, type Terms } from './terms';

/** For a name that has not been assigned. */
const UNSET = -1;
/** For a slot whose content is not known. */
const JUNK = -2;

function pairOf(one: Term, other: Term): number {
  return one * 2 ** 26 + other;
}

export class Knowledge {
  /** Many instructions change no name, so the names are copied only when one does. */
  private ownsNames = false;

  constructor(
    private nameMap = new Map<string, Bytes>(),
    readonly slots = new Map<Slot, Term>(),
  ) {}

  get names(): ReadonlyMap<string, Bytes> {
    return this.nameMap;
  }

  copy(): Knowledge {
    this.ownsNames = false;
    return new Knowledge(this.nameMap, new Map(this.slots));
  }

  assign(name: string, bytes: Bytes | undefined): void {
    if (!bytes && !this.nameMap.has(name)) return;
    if (!this.ownsNames) [this.nameMap, this.ownsNames] = [new Map(this.nameMap), true];
    if (bytes) this.nameMap.set(name, bytes);
    else this.nameMap.delete(name);
  }

  holdersOf(term: Term): Slot[] {
    const holders: Slot[] = [];
    for (const [slot, content] of this.slots) if (content === term) holders.push(slot);
    return holders;
  }

  isNamed(term: Term): boolean {
    for (const bytes of this.nameMap.values()) if (bytes.includes(term)) return true;
    return false;
  }

  /** Notes that two values are equal, as far as both go. The terms of the second stay, unless the first is constant. */
  equate(first: Bytes, second: Bytes): void {
    for (const [index, one] of first.slice(0, second.length).entries()) {
      const [lost, kept] = isConstant(one) ? [second[index], one] : [one, second[index]];
      if (lost === kept || isConstant(lost)) continue;
      for (const slot of this.holdersOf(lost)) this.slots.set(slot, kept);
      for (const [name, bytes] of this.nameMap) {
        if (bytes.includes(lost))
          this.assign(
            name,
            bytes.map((term) => (term === lost ? kept : term)),
          );
      }
    }
  }

  /**
   * What holds on both of two ways: things stay equal if they are so on each. A name that one way leaves unset may be
   * taken to equal anything there.
   *
   * At the head of a loop, `merged` has the terms that earlier rounds made there. They are kept while they still fit,
   * and this very object is returned once nothing changes.
   */
  join(other: Knowledge, terms: Terms, merged = new Set<Term>()): Knowledge {
    const pairs = new Map<number, Term>();
    const reused = new Set<Term>();
    let hasChanged = false;
    const termFor = (mine: Term, theirs: Term): Term => {
      if (mine === theirs && !merged.has(mine)) return mine;
      const key = pairOf(mine, theirs);
      if (!pairs.has(key)) {
        const term = merged.has(mine) && !reused.has(mine) ? mine : terms.fresh(1)[0];
        hasChanged ||= term !== mine;
        pairs.set(key, term);
        reused.add(term);
        merged.add(term);
      }
      return pairs.get(key)!;
    };

    const names = new Map<string, Bytes>();
    for (const name of new Set([...this.nameMap.keys(), ...other.nameMap.keys()])) {
      const [mine, theirs] = [this.nameMap.get(name), other.nameMap.get(name)];
      const lengths = (mine ?? theirs)!.slice(0, theirs?.length);
      names.set(
        name,
        lengths.map((_, index) => termFor(mine?.[index] ?? UNSET, theirs?.[index] ?? UNSET)),
      );
    }
    const slots = new Map<Slot, Term>();
    for (const slot of new Set([...this.slots.keys(), ...other.slots.keys()])) {
      const [mine, theirs] = [this.slots.get(slot) ?? JUNK, other.slots.get(slot) ?? JUNK];
      const named = pairs.get(pairOf(mine, theirs));
      const adopted =
        mine === theirs ? undefined : (pairs.get(pairOf(UNSET, theirs)) ?? pairs.get(pairOf(mine, UNSET)));
      const term = named ?? adopted ?? (mine === JUNK || theirs === JUNK ? undefined : termFor(mine, theirs));
      if (term !== undefined) slots.set(slot, term);
      hasChanged ||= (term ?? JUNK) !== mine;
    }
    return hasChanged ? new Knowledge(names, slots) : this;
  }
}
