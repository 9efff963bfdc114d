/** What a compiled function does with bytes: which it copies where, how deep its stack is, and which are still needed. */
import { ACC, B, DPH, DPL, SP, XDATA, decode, directCell, type Decoded } from '@probe51/emulator';
import { CONSTANT_BYTES, Callees, type Callee, type Effects } from './callees';

/** A cell, `STACK + n` for the byte n above SP at the function's entry, or `BIT` plus a bit address. */
export type Slot = number;
export const STACK = 0x100000;
export const BIT = 0x200000;

export function isStackSlot(slot: Slot): boolean {
  return Math.abs(slot - STACK) < 0x1000;
}

/** `from` is there if the byte is copied unchanged. */
export interface Move {
  readonly to: Slot;
  readonly from?: Slot;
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
  /** Where a jump through a table may land. */
  readonly lineStarts: readonly number[];
  /** Otherwise a caller saves what it needs, as SDCC's do. */
  readonly readsCallees: boolean;
}

/** Values that the code alone fixes: a byte, or `STACK + n` for the address of that slot. */
type Known = ReadonlyMap<Slot, number>;

const NOTHING_KNOWN: Known = new Map();
const OVERWRITES = /^(MOV[XC]?|POP|CLR|SETB)$/;
const ONLY_READS = /^(PUSH|CJNE|JN?[BCZ]|[SAL]?JMP|[AL]CALL|RETI?|NOP)$/;

function plus(value: number | undefined, amount: number | undefined): number | undefined {
  if (value === undefined || amount === undefined || isStackSlot(amount)) return undefined;
  return isStackSlot(value) ? value + ((amount << 24) >> 24) : (value + amount) & 0xff;
}

export class CodeFlow {
  readonly steps = new Map<number, Step>();
  /** The slot that the function's frame pointer names, if it sets one. */
  frameBase: Slot | undefined = undefined;
  private readonly predecessors = new Map<number, number[]>();
  private readonly liveness = new Map<Slot, Set<number>>();
  private readonly callees: Callees | undefined;

  constructor(readonly source: FunctionCode) {
    const registers = Array.from({ length: 8 }, (_, number) => 8 * source.bank + number);
    if (source.readsCallees) this.callees = new Callees(source.code, registers, (decoded) => this.effectsOf(decoded));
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

  /** The places through which compiled code passes values. */
  isScratch(slot: Slot): boolean {
    return this.isRegister(slot) || slot === ACC || slot === B || slot === DPL || slot === DPH;
  }

  /** Whether some way on from `address` reads the slot before it writes it. */
  isLive(slot: Slot, address: number): boolean {
    let live = this.liveness.get(slot);
    if (!live) {
      live = new Set([...this.steps].filter(([, step]) => step.reads.includes(slot)).map(([at]) => at));
      for (const at of live) {
        for (const before of this.predecessors.get(at) ?? []) {
          if (!this.steps.get(before)!.moves.some(({ to }) => to === slot)) live.add(before);
        }
      }
      this.liveness.set(slot, live);
    }
    return live.has(address);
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

  private successors({ address, instruction, target }: Decoded, takes?: Callee['takes']): number[] {
    const { start, end, lineStarts } = this.source;
    const { mnemonic, length } = instruction;
    if (mnemonic === 'JMP' || takes === 'table') return lineStarts.filter((lineStart) => lineStart > address);
    const jumps = target === undefined || mnemonic.endsWith('CALL') ? [] : [target];
    const next = /JMP|RET/.test(mnemonic) ? jumps : [...jumps, address + length + (takes ? CONSTANT_BYTES : 0)];
    return next.filter((to) => to >= start && to < end);
  }

  private slotOf({ instruction, values }: Decoded, index: number, known: Known): Slot | undefined {
    const value = values[index];
    switch (instruction.operands[index]) {
      case 'A':
        return ACC;
      case 'Rn':
        return 8 * this.source.bank + value;
      case 'direct':
        return directCell(value);
      case 'bit':
      case '/bit':
        return value < 0x80 ? BIT + value : directCell(value & 0xf8);
      case '@Ri': {
        const pointer = known.get(8 * this.source.bank + value);
        if (instruction.mnemonic !== 'MOVX' || pointer === undefined) return pointer;
        return isStackSlot(pointer) ? undefined : XDATA + pointer;
      }
      case '@DPTR': {
        const [low, high] = [known.get(DPL), known.get(DPH)];
        return low === undefined || high === undefined || isStackSlot(low) ? undefined : XDATA + low + (high << 8);
      }
      default:
        return undefined;
    }
  }

  private describe(decoded: Decoded, known: Known): Step {
    const { mnemonic, operands } = decoded.instruction;
    const slots = operands.map((_, index) => this.slotOf(decoded, index, known));
    const [first, second] = slots;
    const top = known.get(SP);
    const reads = slots.slice(OVERWRITES.test(mnemonic) ? 1 : 0);
    if (operands.includes('@Ri')) reads.push(8 * this.source.bank + decoded.values[operands.indexOf('@Ri')]);
    if (mnemonic === 'POP') reads.push(top);

    let moves: Partial<Move>[] = ONLY_READS.test(mnemonic) ? [] : [{ to: first }];
    if (mnemonic === 'MOV' || mnemonic === 'MOVX') moves = [{ to: first, from: second }];
    if (mnemonic === 'POP') moves = [{ to: first, from: top }];
    if (mnemonic === 'PUSH') moves = [{ to: plus(top, 1), from: first }];
    if (mnemonic === 'XCHD') moves = [{ to: first }, { to: second }];
    if (mnemonic === 'XCH') moves = [0, 1].map((index) => ({ to: slots[index], from: slots[1 - index] }));
    if (operands[0] === 'AB') moves = [{ to: ACC }, { to: B }];
    if (operands[0] === 'DPTR') moves = [{ to: DPL }, { to: DPH }];
    return {
      decoded,
      next: this.successors(decoded),
      moves: moves.filter((move): move is Move => move.to !== undefined),
      reads: reads.filter((slot) => slot !== undefined),
      isCall: mnemonic.endsWith('CALL'),
      depth: top !== undefined && isStackSlot(top) ? top - STACK : undefined,
    };
  }

  /** The value that a move which copies nothing stores. Only what compilers use to form addresses is followed. */
  private result({ decoded }: Step, to: Slot, known: Known): number | undefined {
    const { instruction, values } = decoded;
    const { syntax, mnemonic, operands } = instruction;
    if (syntax === 'MOV DPTR,#data16') return to === DPL ? values[1] & 0xff : values[1] >> 8;
    if (syntax === 'INC DPTR') {
      const low = known.get(DPL);
      return low === undefined ? undefined : plus(known.get(to), to === DPL || low === 0xff ? 1 : 0);
    }
    if (syntax === 'CLR A') return 0;
    if (mnemonic === 'MOV' && operands[1] === '#data') return values[1];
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
    for (const { to, from } of step.moves)
      store(to, from === undefined ? this.result(step, to, known) : known.get(from));
    const { mnemonic } = step.decoded.instruction;
    if (mnemonic === 'PUSH' || mnemonic === 'POP') store(SP, plus(known.get(SP), mnemonic === 'PUSH' ? 1 : 0xff));
    // A variable on the stack can be changed through a pointer, so only pushed bytes stay known.
    else for (const { to } of step.moves) if (isStackSlot(to)) after.delete(to);
    return after;
  }
}
