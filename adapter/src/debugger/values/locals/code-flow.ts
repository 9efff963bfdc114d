/** What a compiled function does with bytes: which it copies where, how deep its stack is, and which are still needed. */
import {
  ACC,
  B,
  DPH,
  DPL,
  SP,
  XDATA,
  cellOf,
  decode,
  directCell,
  effectsOf,
  type Decoded,
  type Place,
} from '@probe51/emulator';
import type { Location } from '../../../firmware';
import { CONSTANT_BYTES, Callees, type Callee, type Effects } from './callees';
import { BIT, STACK, isStackSlot, type Slot } from './slots';

/** `from` is there if the byte is copied unchanged, and `constant` if the instruction alone gives it. */
export interface Move {
  readonly to: Slot;
  readonly from?: Slot;
  readonly constant?: number;
}

export interface Step {
  readonly decoded: Decoded;
  readonly next: readonly number[];
  /** They happen at once. */
  readonly moves: readonly Move[];
  readonly reads: readonly Slot[];
  /** The moves of a call are what its callee may write, if that has been read. */
  readonly isCall: boolean;
  /** How far SP is above its value at the function's entry, before the instruction. */
  readonly depth: number | undefined;
}

export interface FunctionCode {
  readonly code: Uint8Array;
  readonly start: number;
  readonly end: number;
  readonly bank: number;
  /** Where the jump through a table at this address may land. */
  casesOf(address: number): readonly number[];
  /** Its numbers are big-endian, and its callers rely on what a callee leaves alone. SDCC's save what they need. */
  readonly isKeil: boolean;
}

/** Values that the code alone fixes: a byte, or `STACK + n` for the address of that slot. */
type Known = ReadonlyMap<Slot, number>;

const NOTHING_KNOWN: Known = new Map();

/** The slots of the bits of a byte in bit-addressable RAM; none for any other byte. */
function bitSlots(address: number, mask: number): Slot[] {
  const bits = address >= 0x20 && address < 0x30 ? [0, 1, 2, 3, 4, 5, 6, 7] : [];
  return bits.filter((bit) => mask & (1 << bit)).map((bit) => BIT + 8 * (address - 0x20) + bit);
}

function constantStored(
  { instruction: { syntax, mnemonic, operands }, values }: Decoded,
  to: Slot,
): number | undefined {
  if (syntax === 'MOV DPTR,#data16') return to === DPL ? values[1] & 0xff : values[1] >> 8;
  if (to >= BIT || syntax === 'CLR A') return mnemonic === 'CLR' ? 0 : mnemonic === 'SETB' ? 1 : undefined;
  return mnemonic === 'MOV' && operands[1] === '#data' ? values[1] : undefined;
}

function plus(value: number | undefined, amount: number | undefined): number | undefined {
  if (value === undefined || amount === undefined || isStackSlot(amount)) return undefined;
  return isStackSlot(value) ? value + ((amount << 24) >> 24) : (value + amount) & 0xff;
}

export class CodeFlow {
  readonly steps = new Map<number, Step>();
  /** The slot that the function's frame pointer names, if it sets one. */
  frameBase: Slot | undefined = undefined;
  /** It names one of its registers by address, so it works in its own bank only. */
  dependsOnBank = false;
  private readonly predecessors = new Map<number, number[]>();
  private readonly liveness = new Map<Slot, Set<number>>();
  private readonly needs = new Map<Slot, Set<number>>();
  private readonly callees: Callees | undefined;

  constructor(readonly source: FunctionCode) {
    const registers = Array.from({ length: 8 }, (_, number) => 8 * source.bank + number);
    if (source.isKeil) this.callees = new Callees(source.code, registers, (decoded) => this.effectsOf(decoded));
    const known = new Map<number, Known>([[source.start, new Map([[SP, STACK]])]]);
    const pending = new Set([source.start]);
    for (const address of pending) {
      pending.delete(address);
      const decoded = decode(source.code, address);
      if (!decoded) continue;
      const step = this.withCallee(this.describe(decoded, known.get(address)!));
      this.steps.set(address, step);
      const after = this.execute(step, known.get(address)!);
      for (const next of step.next) {
        const old = known.get(next);
        const common = old ? new Map([...old].filter(([slot, value]) => after.get(slot) === value)) : after;
        if (common.size === old?.size) continue;
        known.set(next, common);
        pending.add(next);
      }
    }
    for (const [address, { next }] of this.steps) {
      for (const to of next) this.predecessors.set(to, [...(this.predecessors.get(to) ?? []), address]);
    }
  }

  isRegister(slot: Slot): boolean {
    return slot >> 3 === this.source.bank;
  }

  /** A slot on the stack does only while SP is known to be above it. */
  exists(slot: Slot, address: number): boolean {
    return !isStackSlot(slot) || slot - STACK <= (this.steps.get(address)?.depth ?? -Infinity);
  }

  /** Least significant byte first; undefined if the place is not known. */
  slotsAt(location: Location, size: number): Slot[] | undefined {
    const { frameBase, source } = this;
    const run = (start: number): Slot[] => {
      const slots = Array.from({ length: size }, (_, offset) => start + offset);
      return source.isKeil ? slots.reverse() : slots;
    };
    if (location.kind === 'registers') return location.registers.map((n) => 8 * source.bank + n);
    if (location.kind === 'bit') return [BIT + location.address];
    if (location.kind === 'stack') return frameBase === undefined ? undefined : run(frameBase + location.offset);
    if (location.kind !== 'static') return undefined;
    return run(cellOf(location.space === 'pdata' ? 'xdata' : location.space, location.address));
  }

  /** The places through which compiled code passes values. */
  isScratch(slot: Slot): boolean {
    return this.isRegister(slot) || slot === ACC || slot === B || slot === DPL || slot === DPH;
  }

  /** Whether some way on from `address` reads the slot before it writes it. */
  isLive(slot: Slot, address: number): boolean {
    if (!this.liveness.has(slot)) this.liveness.set(slot, this.readLater(slot, false));
    return this.liveness.get(slot)!.has(address);
  }

  /** The same, but saving it counts only if what is restored is read: SDCC saves registers that it has never filled. */
  isNeeded(slot: Slot, address: number): boolean {
    if (!this.needs.has(slot)) this.needs.set(slot, this.readLater(slot, true));
    return this.needs.get(slot)!.has(address);
  }

  private readLater(slot: Slot, followsStack: boolean): Set<number> {
    const isSaving = ({ decoded, moves, next }: Step): boolean =>
      followsStack && decoded.instruction.mnemonic === 'PUSH' && moves.length > 0 && this.isLive(moves[0].to, next[0]);
    const readers = [...this.steps.values()].filter((step) => step.reads.includes(slot) && !isSaving(step));
    const pending = readers.map(({ decoded }): [address: number, holder: Slot] => [decoded.address, slot]);
    const live = new Map<Slot, Set<number>>([[slot, new Set()]]);
    for (const [address, holder] of pending) {
      const addresses = live.get(holder) ?? live.set(holder, new Set()).get(holder)!;
      if (addresses.has(address)) continue;
      addresses.add(address);
      for (const before of this.predecessors.get(address) ?? []) {
        const { moves, decoded } = this.steps.get(before)!;
        const move = moves.find(({ to }) => to === holder);
        const isOnStack = followsStack && /^(PUSH|POP)$/.test(decoded.instruction.mnemonic);
        if (!move) pending.push([before, holder]);
        else if (isOnStack && move.from !== undefined) pending.push([before, move.from]);
      }
    }
    return live.get(slot)!;
  }

  private effectsOf(decoded: Decoded): Effects {
    const { reads, moves } = this.describe(decoded, NOTHING_KNOWN);
    return { reads, writes: moves.map(({ to }) => to) };
  }

  private withCallee(step: Step): Step {
    const { decoded, isCall } = step;
    const { target } = decoded;
    const leaves = target !== undefined && (target < this.source.start || target >= this.source.end);
    if (!this.callees || !(isCall || leaves)) return step;
    const { reads, writes, takes } = this.callees.at(target!);
    if (!isCall) return { ...step, reads: [...step.reads, ...reads] };
    const moves = [...new Set([...writes, ACC, B, DPL, DPH])].filter((slot) => slot !== SP).map((to) => ({ to }));
    return { ...step, reads, moves, next: this.successors(decoded, takes) };
  }

  private successors({ address, instruction, target }: Decoded, takes?: Callee['takes']): readonly number[] {
    const { source } = this;
    const { flow, goesOn, length } = instruction;
    if ((flow === 'jump' && target === undefined) || takes === 'table') return source.casesOf(address);
    const jumps = target === undefined || flow === 'call' ? [] : [target];
    const next = goesOn ? [...jumps, address + length + (takes ? CONSTANT_BYTES : 0)] : jumps;
    return next.filter((to) => to >= source.start && to < source.end);
  }

  /** Undefined behind a pointer that the code alone does not fix. */
  private slotOf(place: Place, known: Known): Slot | undefined {
    const register = (number: number): Slot => 8 * this.source.bank + number;
    if (place.kind === 'register') return register(place.number);
    if (place.kind === 'stack') return plus(known.get(SP), place.offset & 0xff);
    if (place.kind === 'direct')
      return place.mask === 0xff
        ? directCell(place.address)
        : (bitSlots(place.address, place.mask)[0] ?? directCell(place.address));
    if (place.space === 'code') return undefined;
    const [low, high] =
      place.pointer === 'DPTR' ? [known.get(DPL), known.get(DPH)] : [known.get(register(place.pointer as number)), 0];
    if (place.space === 'idata') return low;
    return low === undefined || high === undefined || isStackSlot(low) ? undefined : XDATA + low + (high << 8);
  }

  private describe(decoded: Decoded, known: Known): Step {
    const { reads, writes, copies, stackChange } = effectsOf(decoded);
    const isCall = decoded.instruction.flow === 'call';
    const top = known.get(SP);
    this.dependsOnBank ||= [...reads, ...writes].some(
      (place) => place.kind === 'direct' && this.isRegister(place.address),
    );
    // Pushing and popping show in the depth, and a call takes its return address away again.
    const isSp = (place: Place): boolean => stackChange !== 0 && place.kind === 'direct' && place.isImplied;
    const moves = (isCall ? [] : writes).flatMap((place): Move[] => {
      const to = isSp(place) ? undefined : this.slotOf(place, known);
      if (to === undefined) return [];
      const source = place.mask === 0xff ? copies.find((copy) => copy.to === place)?.from : undefined;
      const move = { to, from: source && this.slotOf(source, known), constant: constantStored(decoded, to) };
      return [move, ...bitSlots(to, 0xff).map((bit) => ({ to: bit }))];
    });
    // The rest of a byte outlives a write to one of its bits.
    const kept = writes.filter((place) => place.mask !== 0xff && this.slotOf(place, known)! < BIT);
    return {
      decoded,
      next: this.successors(decoded),
      moves,
      reads: [...reads, ...kept].flatMap((place) => this.slotOf(place, known) ?? []),
      isCall,
      depth: top !== undefined && isStackSlot(top) ? top - STACK : undefined,
    };
  }

  /** The value that a move which copies nothing stores. Only what compilers use to form addresses is followed. */
  private result({ decoded }: Step, to: Slot, known: Known): number | undefined {
    const { instruction, values } = decoded;
    const { syntax, mnemonic } = instruction;
    if (syntax === 'INC DPTR') {
      const low = known.get(DPL);
      return low === undefined ? undefined : plus(known.get(to), to === DPL || low === 0xff ? 1 : 0);
    }
    if (syntax === 'ADD A,#data') return plus(known.get(to), values[1]);
    return plus(known.get(to), mnemonic === 'INC' ? 1 : mnemonic === 'DEC' ? 0xff : undefined);
  }

  private execute(step: Step, known: Known): Known {
    const after = new Map(step.isCall ? [...known].filter(([slot]) => !this.isScratch(slot)) : known);
    const store = (slot: Slot, value: number | undefined): void => {
      const isOurs = this.isScratch(slot) || isStackSlot(slot) || slot === SP;
      if (value !== undefined && (isOurs || isStackSlot(value))) after.set(slot, value);
      else after.delete(slot);
      if (!isOurs && after.has(slot)) this.frameBase ??= value;
    };
    for (const { to, from, constant } of step.moves)
      store(to, from === undefined ? (constant ?? this.result(step, to, known)) : known.get(from));
    const { mnemonic } = step.decoded.instruction;
    if (mnemonic === 'PUSH' || mnemonic === 'POP') store(SP, plus(known.get(SP), mnemonic === 'PUSH' ? 1 : 0xff));
    // A variable on the stack can be changed through a pointer, so only pushed bytes stay known.
    else for (const { to } of step.moves) if (isStackSlot(to)) after.delete(to);
    return after;
  }
}
