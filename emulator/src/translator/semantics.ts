/** The WebAssembly for each mnemonic. Operands, lengths and cycles come from the instruction table. */
import { directCell } from '../core/memory';
import { CALL_MARK, INTERRUPT_MARK } from '../cpu/call-stack';
import { B, SP } from '../cpu/core-registers';
import type { Mnemonic } from '../isa';
import { acc, carries, carry, setAcc, sp, spare, temporary } from './locals';
import type { Operands } from './operands';
import * as w from './wasm';

export interface Effect {
  readonly code?: w.Code;
  /** Where control goes after `code`, if not to the next instruction. */
  readonly jump?: {
    readonly to: w.Value;
    /** Only if this is not 0. */
    readonly if?: w.Value;
    /** Done only when the jump is taken. */
    readonly first?: w.Code;
  };
}

type Semantics = (o: Operands) => Effect;
type Binary = (a: w.Value, b: w.Value) => w.Value;

const t = temporary.get;
const plain =
  (generate: (o: Operands) => w.Code): Semantics =>
  (o) => ({ code: generate(o) });
const jumpIf =
  (test: (o: Operands) => w.Value): Semantics =>
  (o) => ({ jump: { to: o.decoded.target!, if: test(o) } });
const logic = (operation: Binary): Semantics => plain((o) => o.write(0, operation(o.read(0, true), o.read(1))));
const rotate = (left: number): Semantics =>
  plain(() => setAcc(w.or(w.shiftLeft(acc.get, left), w.shiftRight(acc.get, 8 - left))));
const move = plain((o) => o.write(0, o.read(1)));
const jump: Semantics = (o) => ({ jump: { to: o.decoded.target! } });

function arithmetic(operation: Binary, withCarry: boolean): Semantics {
  return plain((o) => {
    const result = operation(acc.get, t);
    return [
      temporary.set(o.read(1)),
      spare.set(withCarry ? operation(result, carry.get) : result),
      carries.set(w.xor(acc.get, t, spare.get)),
      carry.set(w.and(w.shiftRight(spare.get, 8), 1)),
      setAcc(spare.get),
    ];
  });
}

/** What MUL and DIV do to the flags. */
function setOverflow(overflow: w.Value): w.Code {
  return [carry.set(0), carries.set(w.or(w.and(carries.get, 0x10), w.shiftLeft(overflow, 7)))];
}

function exchange(mask: number): Semantics {
  const mix = (kept: w.Value, taken: w.Value): w.Value =>
    mask === 0xff ? taken : w.or(w.and(kept, ~mask), w.and(taken, mask));
  return plain((o) => [temporary.set(o.read(1)), o.write(1, mix(t, acc.get)), setAcc(mix(acc.get, t))]);
}

function pushByte(value: w.Value): w.Code {
  return [sp.set(w.add(sp.get, 1)), w.store8(0, sp.get, value)];
}

function dropByte(o: Operands): w.Code {
  return [w.store32(...o.markOf(sp.get), 0), sp.set(w.subtract(sp.get, 1))];
}

const call: Semantics = (o) => {
  o.guardStack('write', 2);
  const mark = w.store32(...o.markOf(sp.get), CALL_MARK + o.decoded.address);
  return {
    code: [pushByte(o.nextAddress & 0xff), pushByte(o.nextAddress >> 8), mark],
    jump: { to: o.decoded.target! },
  };
};

export const SEMANTICS: Record<Mnemonic, Semantics> = {
  ADD: arithmetic(w.add, false),
  ADDC: arithmetic(w.add, true),
  SUBB: arithmetic(w.subtract, true),
  INC: plain((o) => o.write(0, w.add(o.read(0, true), 1))),
  DEC: plain((o) => o.write(0, w.subtract(o.read(0, true), 1))),
  MUL: plain(() => [
    temporary.set(w.multiply(acc.get, w.load8(B))),
    setAcc(t),
    w.store8(B, 0, w.shiftRight(t, 8)),
    setOverflow(w.greater(t, 0xff)),
  ]),
  DIV: plain((o) => {
    o.hazards.push(w.isZero(w.load8(B)));
    return [
      temporary.set(w.load8(B)),
      setOverflow(0),
      w.store8(B, 0, w.remainder(acc.get, t)),
      setAcc(w.divide(acc.get, t)),
    ];
  }),
  DA: plain(() => [
    temporary.set(
      w.add(acc.get, w.choose(w.or(w.greater(w.and(acc.get, 0x0f), 9), w.and(carries.get, 0x10)), 0x06, 0)),
    ),
    temporary.set(w.add(t, w.choose(w.or(w.greater(t, 0x9f), carry.get), 0x60, 0))),
    carry.set(w.or(carry.get, w.greater(t, 0xff))),
    setAcc(t),
  ]),

  ORL: logic(w.or),
  ANL: logic(w.and),
  XRL: logic(w.xor),
  CLR: plain((o) => o.write(0, 0)),
  SETB: plain((o) => o.write(0, 1)),
  CPL: plain((o) => o.write(0, w.xor(o.read(0, true), o.decoded.instruction.operands[0] === 'A' ? 0xff : 1))),
  RL: rotate(1),
  RR: rotate(7),
  SWAP: rotate(4),
  RLC: plain(() => [temporary.set(w.or(w.shiftLeft(acc.get, 1), carry.get)), carry.set(w.shiftRight(t, 8)), setAcc(t)]),
  RRC: plain(() => [
    temporary.set(w.or(acc.get, w.shiftLeft(carry.get, 8))),
    carry.set(w.and(t, 1)),
    setAcc(w.shiftRight(t, 1)),
  ]),

  MOV: plain((o) => {
    const { instruction, values } = o.decoded;
    const startsStack = instruction.syntax === 'MOV direct,#data' && directCell(values[0]) === SP;
    const base = startsStack ? w.store32(o.environment.machine.cpu.stackBase.byteOffset, 0, values[1]) : [];
    return [o.write(0, o.read(1)), base];
  }),
  MOVC: move,
  MOVX: move,
  XCH: exchange(0xff),
  XCHD: exchange(0x0f),
  PUSH: plain((o) => {
    o.guardStack('write', 1);
    return pushByte(o.read(0));
  }),
  POP: plain((o) => {
    o.guardStack('read', 1);
    return [temporary.set(w.load8(0, sp.get)), dropByte(o), o.write(0, t)];
  }),

  JC: jumpIf(() => carry.get),
  JNC: jumpIf(() => w.isZero(carry.get)),
  JZ: jumpIf(() => w.isZero(acc.get)),
  JNZ: jumpIf(() => acc.get),
  JB: jumpIf((o) => o.read(0)),
  JNB: jumpIf((o) => w.isZero(o.read(0))),
  JBC: (o) => ({ jump: { to: o.decoded.target!, if: o.read(0, true), first: o.write(0, 0) } }),
  CJNE: (o) => ({
    code: [temporary.set(w.subtract(o.read(0), o.read(1))), carry.set(w.shiftRight(t, 31))],
    jump: { to: o.decoded.target!, if: t },
  }),
  DJNZ: (o) => ({
    code: [temporary.set(w.subtract(o.read(0, true), 1)), o.write(0, t)],
    jump: { to: o.decoded.target!, if: t },
  }),
  SJMP: jump,
  AJMP: jump,
  LJMP: jump,
  JMP: (o) => ({ jump: { to: w.and(w.add(acc.get, o.dptr), 0xffff) } }),
  ACALL: call,
  LCALL: call,
  RET: (o) => {
    o.guardStack('read', 2);
    o.hazards.push(w.greater(w.load32(...o.markOf(sp.get)), INTERRUPT_MARK - 1));
    const base = w.load32(o.environment.machine.cpu.stackBase.byteOffset);
    o.hazards.push(w.isZero(w.shiftRight(w.subtract(sp.get, base), 1)));
    const high = [temporary.set(w.shiftLeft(w.load8(0, sp.get), 8)), dropByte(o)];
    return { code: [high, temporary.set(w.or(t, w.load8(0, sp.get))), dropByte(o)], jump: { to: t } };
  },
  RETI: (o) => {
    o.needsInterpreter = true;
    return {};
  },
  NOP: () => ({}),
};
