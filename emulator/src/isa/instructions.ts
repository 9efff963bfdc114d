/** The 8051 instruction set: the one source of encodings, lengths and cycles (Intel's MCS-51 user's manual; recalled). */

/** `bit` and `direct` are addresses, `/bit` an inverted bit, `rel` an offset from the next instruction. */
export type Operand =
  | 'A'
  | 'AB'
  | 'C'
  | 'DPTR'
  | 'Rn'
  | '@Ri'
  | '@DPTR'
  | '@A+DPTR'
  | '@A+PC'
  | 'direct'
  | 'bit'
  | '/bit'
  | '#data'
  | '#data16'
  | 'rel'
  | 'addr11'
  | 'addr16';

/** Syntax: [first opcode, machine cycles]. */
const ENCODINGS = {
  'ADD A,#data': [0x24, 1],
  'ADD A,direct': [0x25, 1],
  'ADD A,@Ri': [0x26, 1],
  'ADD A,Rn': [0x28, 1],
  'ADDC A,#data': [0x34, 1],
  'ADDC A,direct': [0x35, 1],
  'ADDC A,@Ri': [0x36, 1],
  'ADDC A,Rn': [0x38, 1],
  'SUBB A,#data': [0x94, 1],
  'SUBB A,direct': [0x95, 1],
  'SUBB A,@Ri': [0x96, 1],
  'SUBB A,Rn': [0x98, 1],
  'INC A': [0x04, 1],
  'INC direct': [0x05, 1],
  'INC @Ri': [0x06, 1],
  'INC Rn': [0x08, 1],
  'DEC A': [0x14, 1],
  'DEC direct': [0x15, 1],
  'DEC @Ri': [0x16, 1],
  'DEC Rn': [0x18, 1],
  'INC DPTR': [0xa3, 2],
  'MUL AB': [0xa4, 4],
  'DIV AB': [0x84, 4],
  'DA A': [0xd4, 1],
  'ORL direct,A': [0x42, 1],
  'ORL direct,#data': [0x43, 2],
  'ORL A,#data': [0x44, 1],
  'ORL A,direct': [0x45, 1],
  'ORL A,@Ri': [0x46, 1],
  'ORL A,Rn': [0x48, 1],
  'ANL direct,A': [0x52, 1],
  'ANL direct,#data': [0x53, 2],
  'ANL A,#data': [0x54, 1],
  'ANL A,direct': [0x55, 1],
  'ANL A,@Ri': [0x56, 1],
  'ANL A,Rn': [0x58, 1],
  'XRL direct,A': [0x62, 1],
  'XRL direct,#data': [0x63, 2],
  'XRL A,#data': [0x64, 1],
  'XRL A,direct': [0x65, 1],
  'XRL A,@Ri': [0x66, 1],
  'XRL A,Rn': [0x68, 1],
  'CLR A': [0xe4, 1],
  'CPL A': [0xf4, 1],
  'RL A': [0x23, 1],
  'RLC A': [0x33, 1],
  'RR A': [0x03, 1],
  'RRC A': [0x13, 1],
  'SWAP A': [0xc4, 1],
  'MOV A,#data': [0x74, 1],
  'MOV A,direct': [0xe5, 1],
  'MOV A,@Ri': [0xe6, 1],
  'MOV A,Rn': [0xe8, 1],
  'MOV Rn,A': [0xf8, 1],
  'MOV Rn,#data': [0x78, 1],
  'MOV Rn,direct': [0xa8, 2],
  'MOV direct,A': [0xf5, 1],
  'MOV direct,#data': [0x75, 2],
  'MOV direct,direct': [0x85, 2],
  'MOV direct,@Ri': [0x86, 2],
  'MOV direct,Rn': [0x88, 2],
  'MOV @Ri,A': [0xf6, 1],
  'MOV @Ri,#data': [0x76, 1],
  'MOV @Ri,direct': [0xa6, 2],
  'MOV DPTR,#data16': [0x90, 2],
  'MOVC A,@A+DPTR': [0x93, 2],
  'MOVC A,@A+PC': [0x83, 2],
  'MOVX A,@DPTR': [0xe0, 2],
  'MOVX A,@Ri': [0xe2, 2],
  'MOVX @DPTR,A': [0xf0, 2],
  'MOVX @Ri,A': [0xf2, 2],
  'PUSH direct': [0xc0, 2],
  'POP direct': [0xd0, 2],
  'XCH A,direct': [0xc5, 1],
  'XCH A,@Ri': [0xc6, 1],
  'XCH A,Rn': [0xc8, 1],
  'XCHD A,@Ri': [0xd6, 1],
  'CLR C': [0xc3, 1],
  'CLR bit': [0xc2, 1],
  'SETB C': [0xd3, 1],
  'SETB bit': [0xd2, 1],
  'CPL C': [0xb3, 1],
  'CPL bit': [0xb2, 1],
  'ANL C,bit': [0x82, 2],
  'ANL C,/bit': [0xb0, 2],
  'ORL C,bit': [0x72, 2],
  'ORL C,/bit': [0xa0, 2],
  'MOV C,bit': [0xa2, 1],
  'MOV bit,C': [0x92, 2],
  'JC rel': [0x40, 2],
  'JNC rel': [0x50, 2],
  'JZ rel': [0x60, 2],
  'JNZ rel': [0x70, 2],
  'JB bit,rel': [0x20, 2],
  'JNB bit,rel': [0x30, 2],
  'JBC bit,rel': [0x10, 2],
  'CJNE A,#data,rel': [0xb4, 2],
  'CJNE A,direct,rel': [0xb5, 2],
  'CJNE @Ri,#data,rel': [0xb6, 2],
  'CJNE Rn,#data,rel': [0xb8, 2],
  'DJNZ direct,rel': [0xd5, 2],
  'DJNZ Rn,rel': [0xd8, 2],
  'SJMP rel': [0x80, 2],
  'AJMP addr11': [0x01, 2],
  'LJMP addr16': [0x02, 2],
  'JMP @A+DPTR': [0x73, 2],
  'ACALL addr11': [0x11, 2],
  'LCALL addr16': [0x12, 2],
  RET: [0x22, 2],
  RETI: [0x32, 2],
  NOP: [0x00, 1],
} as const;

export type Syntax = keyof typeof ENCODINGS;
type FirstWord<Text> = Text extends `${infer Word} ${string}` ? Word : Text;
export type Mnemonic = FirstWord<Syntax>;

/** Where control goes: a `branch` may or may not jump. */
export type Flow = 'next' | 'branch' | 'jump' | 'call' | 'return';

export interface Instruction {
  readonly syntax: Syntax;
  readonly mnemonic: Mnemonic;
  readonly operands: readonly Operand[];
  /** Where each operand's bytes start in the instruction; 0 for one that lives in the opcode. */
  readonly offsets: readonly number[];
  /** The opcode for R0, @R0 or page 0. */
  readonly opcode: number;
  readonly length: number;
  readonly cycles: number;
  readonly flow: Flow;
  /** Whether the instruction after it can follow: at once, or after a call has returned. */
  readonly goesOn: boolean;
}

const OPERAND_BYTES: Partial<Record<Operand, number>> = {
  direct: 1,
  bit: 1,
  '/bit': 1,
  '#data': 1,
  '#data16': 2,
  rel: 1,
  addr11: 1,
  addr16: 2,
};

function flowOf(mnemonic: Mnemonic, operands: readonly Operand[]): Flow {
  if (mnemonic.endsWith('JMP')) return 'jump';
  if (mnemonic.endsWith('CALL')) return 'call';
  if (mnemonic.startsWith('RET')) return 'return';
  return operands.includes('rel') ? 'branch' : 'next';
}

function describe(syntax: Syntax): Instruction {
  const [opcode, cycles] = ENCODINGS[syntax];
  const [mnemonic, ...operands] = syntax.split(/[ ,]/) as [Mnemonic, ...Operand[]];
  let length = 1;
  const offsets = operands.map((operand) => {
    const bytes = OPERAND_BYTES[operand] ?? 0;
    length += bytes;
    return bytes && length - bytes;
  });
  // The only instruction that stores its source before its destination.
  if (syntax === 'MOV direct,direct') offsets.reverse();
  const flow = flowOf(mnemonic, operands);
  const goesOn = flow !== 'jump' && flow !== 'return';
  return { syntax, mnemonic, operands, offsets, opcode, length, cycles, flow, goesOn };
}

function opcodesOf({ opcode, operands }: Instruction): number[] {
  const series = (count: number, step: number): number[] => Array.from({ length: count }, (_, n) => opcode + n * step);
  if (operands.includes('Rn')) return series(8, 1);
  if (operands.includes('@Ri')) return series(2, 1);
  if (operands.includes('addr11')) return series(8, 0x20);
  return [opcode];
}

export const INSTRUCTIONS: readonly Instruction[] = (Object.keys(ENCODINGS) as Syntax[]).map(describe);

const byOpcode = new Array<Instruction | undefined>(256).fill(undefined);
for (const instruction of INSTRUCTIONS) for (const opcode of opcodesOf(instruction)) byOpcode[opcode] = instruction;

/** Indexed by opcode. A5h is no instruction. */
export const OPCODES: readonly (Instruction | undefined)[] = byOpcode;
