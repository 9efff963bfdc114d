/** What each instruction does. Lengths and cycles come from the instruction table. */
import { CODE, XDATA, bitCell, directCell } from '../core/memory';
import { OPCODES, type Syntax } from '../isa';
import { AC, ACC, B, CY, OV, PSW, SP } from './core-registers';
import type { Datapath } from './datapath';
import { reportDivisionByZero } from './division-check';

/** `first` and `second` are the bytes after the opcode. */
type Operation = (cpu: Datapath, first: number, second: number, opcode: number) => unknown;

function carry(cpu: Datapath): number {
  return cpu.cells[PSW] >> 7;
}

function setCarry({ cells }: Datapath, bit: number): void {
  cells[PSW] = (cells[PSW] & ~CY) | (bit << 7);
}

/** `carries` has the carry or borrow into each bit. */
function finishArithmetic(cells: Uint8Array, result: number, carries: number): void {
  const overflow = ((carries >> 5) ^ (carries >> 6)) & OV;
  cells[PSW] = (cells[PSW] & ~(CY | AC | OV)) | ((carries >> 1) & CY) | ((carries << 2) & AC) | overflow;
  cells[ACC] = result;
}

function add({ cells }: Datapath, value: number, carryIn: number): void {
  const sum = cells[ACC] + value + carryIn;
  finishArithmetic(cells, sum, cells[ACC] ^ value ^ sum);
}

function subtract({ cells }: Datapath, value: number): void {
  const difference = cells[ACC] - value - (cells[PSW] >> 7);
  finishArithmetic(cells, difference, cells[ACC] ^ value ^ difference);
}

function multiply({ cells }: Datapath): void {
  const product = cells[ACC] * cells[B];
  cells[ACC] = product;
  cells[B] = product >> 8;
  cells[PSW] = (cells[PSW] & ~(CY | OV)) | (product > 0xff ? OV : 0);
}

function divide(cpu: Datapath): void {
  const { cells } = cpu;
  const [dividend, divisor] = [cells[ACC], cells[B]];
  cells[PSW] = (cells[PSW] & ~(CY | OV)) | (divisor === 0 ? OV : 0);
  if (divisor === 0) return reportDivisionByZero(cpu);
  cells[ACC] = dividend / divisor;
  cells[B] = dividend % divisor;
}

function decimalAdjust({ cells }: Datapath): void {
  let value = cells[ACC];
  if ((value & 0x0f) > 9 || cells[PSW] & AC) value += 0x06;
  if (value > 0x9f || cells[PSW] & CY) value += 0x60;
  if (value > 0xff) cells[PSW] |= CY;
  cells[ACC] = value;
}

/** Returns the new value. */
function increase(cpu: Datapath, cell: number, step: number): number {
  const value = (cpu.readToModify(cell) + step) & 0xff;
  cpu.write(cell, value);
  return value;
}

function exchange(cpu: Datapath, cell: number, mask: number): void {
  const value = cpu.read(cell);
  const acc = cpu.cells[ACC];
  cpu.write(cell, (value & ~mask) | (acc & mask));
  cpu.cells[ACC] = (acc & ~mask) | (value & mask);
}

/** The bit becomes `(bit & keep) ^ flip`. */
function changeBit(cpu: Datapath, bit: number, keep: number, flip: number): void {
  const cell = bitCell(bit);
  cpu.write(cell, (cpu.readToModify(cell) & ~((keep ^ 1) << (bit & 7))) ^ (flip << (bit & 7)));
}

function jumpAndClear(cpu: Datapath, bit: number, offset: number): void {
  const cell = bitCell(bit);
  const value = cpu.readToModify(cell);
  if ((value & (1 << (bit & 7))) === 0) return;
  cpu.write(cell, value & ~(1 << (bit & 7)));
  cpu.branch(offset);
}

function compare(cpu: Datapath, left: number, right: number, offset: number): void {
  setCarry(cpu, left < right ? 1 : 0);
  if (left !== right) cpu.branch(offset);
}

function rotateThroughCarry(cpu: Datapath, result: number, carryOut: number): void {
  cpu.cells[ACC] = result;
  setCarry(cpu, carryOut);
}

function inPage(cpu: Datapath, low: number, opcode: number): number {
  return (cpu.pc & 0xf800) | ((opcode & 0xe0) << 3) | low;
}

function push(cpu: Datapath, cell: number): void {
  // SP moves first, so PUSH SP stores its new value.
  const top = cpu.growStack();
  cpu.write(top, cpu.read(cell));
}

const BY_SYNTAX: Record<Syntax, Operation> = {
  'ADD A,#data': (cpu, data) => add(cpu, data, 0),
  'ADD A,direct': (cpu, address) => add(cpu, cpu.read(directCell(address)), 0),
  'ADD A,@Ri': (cpu, _, __, opcode) => add(cpu, cpu.read(cpu.indirect(opcode)), 0),
  'ADD A,Rn': (cpu, _, __, opcode) => add(cpu, cpu.read(cpu.register(opcode)), 0),
  'ADDC A,#data': (cpu, data) => add(cpu, data, carry(cpu)),
  'ADDC A,direct': (cpu, address) => add(cpu, cpu.read(directCell(address)), carry(cpu)),
  'ADDC A,@Ri': (cpu, _, __, opcode) => add(cpu, cpu.read(cpu.indirect(opcode)), carry(cpu)),
  'ADDC A,Rn': (cpu, _, __, opcode) => add(cpu, cpu.read(cpu.register(opcode)), carry(cpu)),
  'SUBB A,#data': (cpu, data) => subtract(cpu, data),
  'SUBB A,direct': (cpu, address) => subtract(cpu, cpu.read(directCell(address))),
  'SUBB A,@Ri': (cpu, _, __, opcode) => subtract(cpu, cpu.read(cpu.indirect(opcode))),
  'SUBB A,Rn': (cpu, _, __, opcode) => subtract(cpu, cpu.read(cpu.register(opcode))),
  'INC A': (cpu) => cpu.cells[ACC]++,
  'INC direct': (cpu, address) => increase(cpu, directCell(address), 1),
  'INC @Ri': (cpu, _, __, opcode) => increase(cpu, cpu.indirect(opcode), 1),
  'INC Rn': (cpu, _, __, opcode) => increase(cpu, cpu.register(opcode), 1),
  'DEC A': (cpu) => cpu.cells[ACC]--,
  'DEC direct': (cpu, address) => increase(cpu, directCell(address), -1),
  'DEC @Ri': (cpu, _, __, opcode) => increase(cpu, cpu.indirect(opcode), -1),
  'DEC Rn': (cpu, _, __, opcode) => increase(cpu, cpu.register(opcode), -1),
  'INC DPTR': (cpu) => cpu.dptr++,
  'MUL AB': multiply,
  'DIV AB': divide,
  'DA A': decimalAdjust,

  'ORL direct,A': (cpu, to) => cpu.write(directCell(to), cpu.readToModify(directCell(to)) | cpu.cells[ACC]),
  'ORL direct,#data': (cpu, to, data) => cpu.write(directCell(to), cpu.readToModify(directCell(to)) | data),
  'ORL A,#data': (cpu, data) => (cpu.cells[ACC] |= data),
  'ORL A,direct': (cpu, address) => (cpu.cells[ACC] |= cpu.read(directCell(address))),
  'ORL A,@Ri': (cpu, _, __, opcode) => (cpu.cells[ACC] |= cpu.read(cpu.indirect(opcode))),
  'ORL A,Rn': (cpu, _, __, opcode) => (cpu.cells[ACC] |= cpu.read(cpu.register(opcode))),
  'ANL direct,A': (cpu, to) => cpu.write(directCell(to), cpu.readToModify(directCell(to)) & cpu.cells[ACC]),
  'ANL direct,#data': (cpu, to, data) => cpu.write(directCell(to), cpu.readToModify(directCell(to)) & data),
  'ANL A,#data': (cpu, data) => (cpu.cells[ACC] &= data),
  'ANL A,direct': (cpu, address) => (cpu.cells[ACC] &= cpu.read(directCell(address))),
  'ANL A,@Ri': (cpu, _, __, opcode) => (cpu.cells[ACC] &= cpu.read(cpu.indirect(opcode))),
  'ANL A,Rn': (cpu, _, __, opcode) => (cpu.cells[ACC] &= cpu.read(cpu.register(opcode))),
  'XRL direct,A': (cpu, to) => cpu.write(directCell(to), cpu.readToModify(directCell(to)) ^ cpu.cells[ACC]),
  'XRL direct,#data': (cpu, to, data) => cpu.write(directCell(to), cpu.readToModify(directCell(to)) ^ data),
  'XRL A,#data': (cpu, data) => (cpu.cells[ACC] ^= data),
  'XRL A,direct': (cpu, address) => (cpu.cells[ACC] ^= cpu.read(directCell(address))),
  'XRL A,@Ri': (cpu, _, __, opcode) => (cpu.cells[ACC] ^= cpu.read(cpu.indirect(opcode))),
  'XRL A,Rn': (cpu, _, __, opcode) => (cpu.cells[ACC] ^= cpu.read(cpu.register(opcode))),
  'CLR A': (cpu) => (cpu.cells[ACC] = 0),
  'CPL A': (cpu) => (cpu.cells[ACC] ^= 0xff),
  'RL A': ({ cells }) => (cells[ACC] = (cells[ACC] << 1) | (cells[ACC] >> 7)),
  'RR A': ({ cells }) => (cells[ACC] = (cells[ACC] << 7) | (cells[ACC] >> 1)),
  'SWAP A': ({ cells }) => (cells[ACC] = (cells[ACC] << 4) | (cells[ACC] >> 4)),
  'RLC A': (cpu) => rotateThroughCarry(cpu, (cpu.cells[ACC] << 1) | carry(cpu), cpu.cells[ACC] >> 7),
  'RRC A': (cpu) => rotateThroughCarry(cpu, (cpu.cells[ACC] >> 1) | (carry(cpu) << 7), cpu.cells[ACC] & 1),

  'MOV A,#data': (cpu, data) => (cpu.cells[ACC] = data),
  'MOV A,direct': (cpu, address) => (cpu.cells[ACC] = cpu.read(directCell(address))),
  'MOV A,@Ri': (cpu, _, __, opcode) => (cpu.cells[ACC] = cpu.read(cpu.indirect(opcode))),
  'MOV A,Rn': (cpu, _, __, opcode) => (cpu.cells[ACC] = cpu.read(cpu.register(opcode))),
  'MOV direct,A': (cpu, address) => cpu.write(directCell(address), cpu.cells[ACC]),
  'MOV @Ri,A': (cpu, _, __, opcode) => cpu.write(cpu.indirect(opcode), cpu.cells[ACC]),
  'MOV Rn,A': (cpu, _, __, opcode) => cpu.write(cpu.register(opcode), cpu.cells[ACC]),
  'MOV Rn,#data': (cpu, data, _, opcode) => cpu.write(cpu.register(opcode), data),
  'MOV Rn,direct': (cpu, from, _, opcode) => cpu.write(cpu.register(opcode), cpu.read(directCell(from))),
  'MOV direct,Rn': (cpu, to, _, opcode) => cpu.write(directCell(to), cpu.read(cpu.register(opcode))),
  'MOV @Ri,#data': (cpu, data, _, opcode) => cpu.write(cpu.indirect(opcode), data),
  'MOV @Ri,direct': (cpu, from, _, opcode) => cpu.write(cpu.indirect(opcode), cpu.read(directCell(from))),
  'MOV direct,@Ri': (cpu, to, _, opcode) => cpu.write(directCell(to), cpu.read(cpu.indirect(opcode))),
  'MOV direct,#data': (cpu, to, data) => {
    cpu.write(directCell(to), data);
    if (directCell(to) === SP) cpu.stackBase[0] = data;
  },
  'MOV direct,direct': (cpu, from, to) => cpu.write(directCell(to), cpu.read(directCell(from))),
  'MOV DPTR,#data16': (cpu, high, low) => (cpu.dptr = (high << 8) | low),
  'MOVC A,@A+DPTR': (cpu) => (cpu.cells[ACC] = cpu.read(CODE + ((cpu.cells[ACC] + cpu.dptr) & 0xffff))),
  'MOVC A,@A+PC': (cpu) => (cpu.cells[ACC] = cpu.read(CODE + ((cpu.cells[ACC] + cpu.pc) & 0xffff))),
  'MOVX A,@DPTR': (cpu) => (cpu.cells[ACC] = cpu.read(XDATA + cpu.dptr)),
  'MOVX A,@Ri': (cpu, _, __, opcode) => (cpu.cells[ACC] = cpu.read(cpu.paged(opcode))),
  'MOVX @DPTR,A': (cpu) => cpu.write(XDATA + cpu.dptr, cpu.cells[ACC]),
  'MOVX @Ri,A': (cpu, _, __, opcode) => cpu.write(cpu.paged(opcode), cpu.cells[ACC]),
  'PUSH direct': (cpu, from) => push(cpu, directCell(from)),
  'POP direct': (cpu, to) => cpu.write(directCell(to), cpu.pop()),
  'XCH A,direct': (cpu, address) => exchange(cpu, directCell(address), 0xff),
  'XCH A,@Ri': (cpu, _, __, opcode) => exchange(cpu, cpu.indirect(opcode), 0xff),
  'XCH A,Rn': (cpu, _, __, opcode) => exchange(cpu, cpu.register(opcode), 0xff),
  'XCHD A,@Ri': (cpu, _, __, opcode) => exchange(cpu, cpu.indirect(opcode), 0x0f),

  'CLR C': (cpu) => setCarry(cpu, 0),
  'CLR bit': (cpu, bit) => changeBit(cpu, bit, 0, 0),
  'SETB C': (cpu) => setCarry(cpu, 1),
  'SETB bit': (cpu, bit) => changeBit(cpu, bit, 0, 1),
  'CPL C': (cpu) => setCarry(cpu, carry(cpu) ^ 1),
  'CPL bit': (cpu, bit) => changeBit(cpu, bit, 1, 1),
  'ANL C,bit': (cpu, bit) => setCarry(cpu, carry(cpu) & cpu.readBit(bit)),
  'ANL C,/bit': (cpu, bit) => setCarry(cpu, carry(cpu) & (cpu.readBit(bit) ^ 1)),
  'ORL C,bit': (cpu, bit) => setCarry(cpu, carry(cpu) | cpu.readBit(bit)),
  'ORL C,/bit': (cpu, bit) => setCarry(cpu, carry(cpu) | (cpu.readBit(bit) ^ 1)),
  'MOV C,bit': (cpu, bit) => setCarry(cpu, cpu.readBit(bit)),
  'MOV bit,C': (cpu, bit) => changeBit(cpu, bit, 0, carry(cpu)),

  'JC rel': (cpu, offset) => carry(cpu) === 1 && cpu.branch(offset),
  'JNC rel': (cpu, offset) => carry(cpu) === 0 && cpu.branch(offset),
  'JZ rel': (cpu, offset) => cpu.cells[ACC] === 0 && cpu.branch(offset),
  'JNZ rel': (cpu, offset) => cpu.cells[ACC] !== 0 && cpu.branch(offset),
  'JB bit,rel': (cpu, bit, offset) => cpu.readBit(bit) === 1 && cpu.branch(offset),
  'JNB bit,rel': (cpu, bit, offset) => cpu.readBit(bit) === 0 && cpu.branch(offset),
  'JBC bit,rel': jumpAndClear,
  'CJNE A,#data,rel': (cpu, data, offset) => compare(cpu, cpu.cells[ACC], data, offset),
  'CJNE A,direct,rel': (cpu, address, offset) => compare(cpu, cpu.cells[ACC], cpu.read(directCell(address)), offset),
  'CJNE @Ri,#data,rel': (cpu, data, offset, opcode) => compare(cpu, cpu.read(cpu.indirect(opcode)), data, offset),
  'CJNE Rn,#data,rel': (cpu, data, offset, opcode) => compare(cpu, cpu.read(cpu.register(opcode)), data, offset),
  'DJNZ direct,rel': (cpu, address, offset) => increase(cpu, directCell(address), -1) !== 0 && cpu.branch(offset),
  'DJNZ Rn,rel': (cpu, offset, _, opcode) => increase(cpu, cpu.register(opcode), -1) !== 0 && cpu.branch(offset),
  'SJMP rel': (cpu, offset) => cpu.jump((cpu.pc + ((offset << 24) >> 24)) & 0xffff),
  'AJMP addr11': (cpu, low, _, opcode) => cpu.jump(inPage(cpu, low, opcode)),
  'LJMP addr16': (cpu, high, low) => cpu.jump((high << 8) | low),
  'JMP @A+DPTR': (cpu) => (cpu.pc = (cpu.cells[ACC] + cpu.dptr) & 0xffff),
  'ACALL addr11': (cpu, low, _, opcode) => cpu.call(inPage(cpu, low, opcode)),
  'LCALL addr16': (cpu, high, low) => cpu.call((high << 8) | low),
  RET: (cpu) => cpu.returnFromCall(),
  RETI: (cpu) => cpu.machine.interrupts.leave(),
  NOP: () => undefined,
};

function reservedOpcode(cpu: Datapath): void {
  cpu.machine.report(
    'runaway-code',
    'Opcode A5h is no 8051 instruction, so this is probably data being executed. What silicon does with it is ' +
      'undocumented. Look for a missing jump around a table, or a bad return address.',
    undefined,
    { losesControl: true },
  );
}

/** Indexed by opcode. */
export const OPERATIONS: readonly Operation[] = OPCODES.map((instruction) =>
  instruction ? BY_SYNTAX[instruction.syntax] : reservedOpcode,
);
