import { CODE, IDATA, SFR, XDATA, bitCell, directCell } from '../core/memory';
import { HARDWARE } from '../core/traps';
import { ACC, B, DPH, DPL, PSW, SP } from '../cpu/core-registers';
import type { Decoded } from '../isa';
import { Word, type Environment, type TrapAssumptions } from './environment';
import { writeThroughBus } from './linkage';
import { acc, bank, carry, fuel, packedStatus, setAcc, sp, spare, unpackStatus } from './locals';
import * as w from './wasm';

type Access = 'read' | 'write';

const CPU_LOCALS = [ACC, PSW, SP];
const CORE_REGISTERS = [...CPU_LOCALS, B, DPL, DPH];

/** Gives the code that reads and writes one instruction's operands, and collects what must hold for it to be right. */
export class Operands {
  /** If one of these is not 0 before the instruction, the interpreter must execute it. */
  readonly hazards: w.Value[] = [];
  /** It reads what a peripheral works out, or does something else that only the interpreter can. */
  needsInterpreter = false;
  /** It may write through the bus. */
  usesBus = false;
  /** The fuel that must be left, so that no overdue alarm can matter to the registers that it uses. */
  readonly reserves: w.Value[] = [];

  constructor(
    readonly environment: Environment,
    readonly decoded: Decoded,
  ) {}

  get nextAddress(): number {
    return (this.decoded.address + this.decoded.instruction.length) & 0xffff;
  }

  get dptr(): w.Value {
    return w.or(w.load8(DPL), w.shiftLeft(w.load8(DPH), 8));
  }

  /** A byte, or for a bit operand 0 or 1. `modifying` marks the read of a read-modify-write instruction. */
  read(index: number, modifying = false): w.Value {
    const value = this.decoded.values[index];
    switch (this.decoded.instruction.operands[index]) {
      case 'A':
        return acc.get;
      case 'C':
        return carry.get;
      case 'DPTR':
        return this.dptr;
      case 'Rn':
        return this.readRegister(value);
      case 'direct':
        return this.readCell(directCell(value), modifying);
      case 'bit':
        return this.readBit(value, modifying);
      case '/bit':
        return w.xor(this.readBit(value, false), 1);
      case '#data':
      case '#data16':
        return value;
      default:
        return w.load8(...this.pointee(index, 'read'));
    }
  }

  write(index: number, value: w.Value): w.Code {
    const operand = this.decoded.values[index];
    switch (this.decoded.instruction.operands[index]) {
      case 'A':
        return setAcc(value);
      case 'C':
        return carry.set(value);
      case 'DPTR':
        return [spare.set(value), w.store8(DPL, 0, spare.get), w.store8(DPH, 0, w.shiftRight(spare.get, 8))];
      case 'Rn':
        this.guardRegister('write', operand);
        return w.store8(operand, bank.get, value);
      case 'direct':
        return this.writeCell(directCell(operand), value);
      case 'bit': {
        const cell = bitCell(operand);
        const others = w.and(this.readCell(cell, true), ~(1 << (operand & 7)));
        return this.writeCell(cell, w.or(others, w.shiftLeft(value, operand & 7)));
      }
      default: {
        const [base, offset] = this.pointee(index, 'write');
        const note = base === XDATA ? w.store32(this.environment.addressOf(Word.HasWrittenXdata), 0, 1) : [];
        return [w.store8(base, offset, value), note];
      }
    }
  }

  /** Leaves it to the interpreter if the `count` bytes about to be pushed or popped are trapped or out of range. */
  guardStack(access: Access, count: 1 | 2): void {
    const last = this.environment.machine.chip.sizes.idata - 1;
    this.hazards.push(access === 'write' ? w.greater(sp.get, last - count) : w.less(sp.get, count));
    const traps = this.traps(access);
    if (traps.isClear(IDATA, 0x100)) return;
    const first = IDATA + (access === 'write' ? 1 : 1 - count);
    // One load gets the flags of both bytes.
    this.hazards.push(
      (count === 1 ? w.load16 : w.load32)(traps.map.flags.byteOffset + 2 * first, w.shiftLeft(sp.get, 1)),
    );
  }

  markOf(slot: w.Value): [base: number, index: w.Value] {
    return [this.environment.machine.cpu.callStack.marks.byteOffset, w.shiftLeft(slot, 2)];
  }

  private readRegister(n: number): w.Value {
    this.guardRegister('read', n);
    return w.load8(n, bank.get);
  }

  private readBit(bit: number, modifying: boolean): w.Value {
    return w.and(w.shiftRight(this.readCell(bitCell(bit), modifying), bit & 7), 1);
  }

  private readCell(cell: number, modifying: boolean): w.Value {
    const { environment } = this;
    const port = environment.portIn(cell);
    this.guardCell('read', cell);
    if (port === undefined) this.reserve(cell, Word.FuelAtFirstFlag);
    else if (!modifying) return this.readPins(cell, port);
    if (cell === ACC) return acc.get;
    if (cell === SP) return sp.get;
    if (cell !== PSW) return w.load8(cell);
    return w.or(w.and(packedStatus, 0xfe), w.and(w.countOnes(acc.get), 1));
  }

  private readPins(cell: number, port: number): w.Value {
    this.reserve(cell, Word.FuelAtFirstAlarm);
    return w.xor(w.load8(cell), this.portByte(Word.PortDifferences, port));
  }

  private writeCell(cell: number, value: w.Value): w.Code {
    const { environment } = this;
    if (!CPU_LOCALS.includes(cell) && environment.hasHardware(cell, 'write'))
      return this.writeThroughBus(cell, w.and(value, 0xff));
    this.guardCell('write', cell);
    const port = environment.portIn(cell);
    if (port !== undefined) return this.writeLatch(cell, port, value);
    this.reserve(cell, Word.FuelAtFirstAlarm);
    if (cell === ACC) return setAcc(value);
    if (cell === PSW) return [w.store8(PSW, 0, value), unpackStatus];
    if (cell !== SP) return w.store8(cell, 0, value);
    const dropFrames = {};
    const dropOne = [w.store32(...this.markOf(sp.get), 0), sp.set(w.subtract(sp.get, 1)), w.branch(dropFrames)];
    return [
      spare.set(w.and(value, 0xff)),
      w.loop(dropFrames, w.when(w.greater(sp.get, spare.get), dropOne)),
      sp.set(spare.get),
    ];
  }

  private writeLatch(cell: number, port: number, value: w.Value): w.Code {
    const isNoticed = w.and(w.xor(spare.get, w.load8(cell)), this.portByte(Word.ObservedPins, port));
    return [
      spare.set(w.and(value, 0xff)),
      w.either(isNoticed, this.writeThroughBus(cell, spare.get), w.store8(cell, 0, spare.get)),
    ];
  }

  private writeThroughBus(cell: number, byte: w.Value): w.Code {
    this.usesBus = true;
    const lastInstruction = this.environment.addressOf(Word.LastInstruction);
    return [w.store32(lastInstruction, 0, this.decoded.address), writeThroughBus(cell, byte)];
  }

  /** The cell that an indirect operand points at. */
  private pointee(index: number, access: Access): [base: number, index: w.Value] {
    const [base, size, offset] = this.pointer(index);
    this.guardRange(access, base, size, offset);
    return [base, offset];
  }

  private pointer(index: number): [base: number, size: number, offset: w.Value] {
    const { instruction, values } = this.decoded;
    const operand = instruction.operands[index];
    if (operand === '@DPTR') return [XDATA, 0x10000, this.dptr];
    if (operand !== '@Ri') {
      return [CODE, 0x10000, w.and(w.add(acc.get, operand === '@A+PC' ? this.nextAddress : this.dptr), 0xffff)];
    }
    const low = this.readRegister(values[index]);
    if (instruction.mnemonic !== 'MOVX') return [IDATA, 0x100, low];
    const { pageCell, pageEnable } = this.environment.machine.cpu;
    if (pageCell === undefined) return [XDATA, 0x10000, low];
    const isPaged = pageEnable && w.countOnes(w.and(w.load8(pageEnable.register.cell), pageEnable.mask));
    const page = isPaged ? w.and(w.load8(pageCell), w.subtract(0, isPaged)) : w.load8(pageCell);
    return [XDATA, 0x10000, w.or(w.shiftLeft(page, 8), low)];
  }

  private portByte(word: Word, port: number): w.Value {
    this.environment.usesPorts = true;
    return w.load8(this.environment.addressOf(word) + port);
  }

  private reserve(cell: number, word: Word): void {
    if (cell < SFR || CORE_REGISTERS.includes(cell) || this.needsInterpreter) return;
    const amount = w.load32(this.environment.addressOf(word));
    this.reserves.push(amount);
    this.hazards.push(w.less(fuel.get, amount));
  }

  private traps(access: Access): TrapAssumptions {
    return access === 'read' ? this.environment.reads : this.environment.writes;
  }

  private flagsAt(access: Access, base: number, offset: w.Value): w.Value {
    return w.load16(this.traps(access).map.flags.byteOffset + 2 * base, w.shiftLeft(offset, 1));
  }

  private guardCell(access: Access, cell: number): void {
    const bits = this.environment.isBuiltIn(cell, access) ? ~HARDWARE : ~0;
    if (this.environment.hasHardware(cell, access)) this.needsInterpreter = true;
    else if (!this.traps(access).isClear(cell, 1, bits)) this.hazards.push(w.and(this.flagsAt(access, cell, 0), bits));
  }

  private guardRegister(access: Access, n: number): void {
    const isClear = [0, 8, 16, 24].every((first) => this.traps(access).isClear(first + n));
    if (!isClear) this.hazards.push(this.flagsAt(access, n, bank.get));
  }

  private guardRange(access: Access, base: number, size: number, offset: w.Value): void {
    // Scanning 64 kB for each MOVX and MOVC would cost more than the test saves.
    const isClear = size === 0x100 && this.traps(access).isClear(base, size);
    if (!isClear) this.hazards.push(this.flagsAt(access, base, offset));
  }
}
