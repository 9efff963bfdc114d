import { OPCODES, type Instruction, type Operand } from './instructions';

export interface Decoded {
  readonly address: number;
  readonly instruction: Instruction;
  /** One for each operand: a register number, address, constant or absolute jump target; 0 for A, C and the like. */
  readonly values: readonly number[];
  /** Where a jump or call with a fixed destination goes. */
  readonly target: number | undefined;
}

const JUMP_OPERANDS: readonly Operand[] = ['rel', 'addr11', 'addr16'];

/** Decodes the instruction at `address` of a 64 kB code space; undefined for opcode A5h. */
export function decode(code: Uint8Array, address: number): Decoded | undefined {
  const opcode = code[address];
  const instruction = OPCODES[opcode];
  if (!instruction) return undefined;
  const next = (address + instruction.length) & 0xffff;
  const values = instruction.operands.map((operand, index) => {
    const offset = instruction.offsets[index];
    const byte = code[(address + offset) & 0xffff];
    switch (operand) {
      case 'Rn':
        return opcode & 7;
      case '@Ri':
        return opcode & 1;
      case 'rel':
        return (next + ((byte << 24) >> 24)) & 0xffff;
      case 'addr11':
        return (next & 0xf800) | ((opcode & 0xe0) << 3) | byte;
      case 'addr16':
      case '#data16':
        return (byte << 8) | code[(address + offset + 1) & 0xffff];
      default:
        return offset && byte;
    }
  });
  const jumps = instruction.operands.some((operand) => JUMP_OPERANDS.includes(operand));
  return { address, instruction, values, target: jumps ? values.at(-1) : undefined };
}

/** The direct address of the byte that holds a bit. */
export function byteOfBit(bit: number): number {
  return bit < 0x80 ? 0x20 + (bit >> 3) : bit & 0xf8;
}

/** Whether the instruction at `address` is an unconditional jump to itself. It is asked often, so it decodes little. */
export function isSelfJump(code: Uint8Array, address: number): boolean {
  const opcode = code[address];
  const first = code[(address + 1) & 0xffff];
  switch (OPCODES[opcode]?.syntax) {
    case 'SJMP rel':
      return first === 0xfe;
    case 'AJMP addr11':
      return (((address + 2) & 0xf800) | ((opcode & 0xe0) << 3) | first) === address;
    case 'LJMP addr16':
      return ((first << 8) | code[(address + 2) & 0xffff]) === address;
    default:
      return false;
  }
}
