/** The registers that instructions use without addressing them, which read and write traps do not see. */
import { AC, ACC, B, CY, DPH, DPL, OPCODES, OV, PSW, SP, type Instruction, type Mnemonic } from '@probe51/emulator';

export interface ImpliedAccess {
  /** DPL and DPH stand for the data pointer in use. */
  readonly cell: number;
  /** The bits that are read, and those that are written. */
  readonly read: number;
  readonly written: number;
}

/** What happens to the first operand where it is not both read and written. Later operands are read. */
const ONLY_WRITTEN: readonly Mnemonic[] = ['MOV', 'MOVC', 'MOVX', 'CLR', 'SETB'];
const ONLY_READ: readonly Mnemonic[] = ['CJNE', 'JMP'];

const ARITHMETIC = CY | AC | OV;
const STACK: ImpliedAccess = { cell: SP, read: 0xff, written: 0xff };
const TESTS_ACC: ImpliedAccess = { cell: ACC, read: 0xff, written: 0 };
const flags = (read: number, written: number): ImpliedAccess => ({ cell: PSW, read, written });

const BY_MNEMONIC: Partial<Record<Mnemonic, ImpliedAccess>> = {
  ADD: flags(0, ARITHMETIC),
  ADDC: flags(CY, ARITHMETIC),
  SUBB: flags(CY, ARITHMETIC),
  MUL: flags(0, CY | OV),
  DIV: flags(0, CY | OV),
  DA: flags(CY | AC, CY),
  RLC: flags(CY, CY),
  RRC: flags(CY, CY),
  CJNE: flags(0, CY),
  JC: flags(CY, 0),
  JNC: flags(CY, 0),
  JZ: TESTS_ACC,
  JNZ: TESTS_ACC,
  PUSH: STACK,
  POP: STACK,
  ACALL: STACK,
  LCALL: STACK,
  RET: STACK,
  RETI: STACK,
};

function accessesOf({ mnemonic, operands }: Instruction): ImpliedAccess[] {
  const named = operands.flatMap((operand, index) => {
    const isRead = index > 0 || !ONLY_WRITTEN.includes(mnemonic);
    const isWritten = index === 0 && !ONLY_READ.includes(mnemonic);
    const use = (cell: number, mask = 0xff): ImpliedAccess => ({
      cell,
      read: isRead ? mask : 0,
      written: isWritten ? mask : 0,
    });
    const address = (...cells: number[]): ImpliedAccess[] => cells.map((cell) => ({ cell, read: 0xff, written: 0 }));
    switch (operand) {
      case 'A':
        return [use(ACC)];
      case 'AB':
        return [use(ACC), use(B)];
      case 'C':
        return [use(PSW, CY)];
      case 'DPTR':
        return [use(DPL), use(DPH)];
      case '@DPTR':
        return address(DPL, DPH);
      case '@A+DPTR':
        return address(ACC, DPL, DPH);
      case '@A+PC':
        return address(ACC);
      default:
        return [];
    }
  });
  const unnamed = BY_MNEMONIC[mnemonic];
  return unnamed ? [...named, unnamed] : named;
}

/** Indexed by opcode. */
export const IMPLIED_ACCESSES: readonly (readonly ImpliedAccess[])[] = OPCODES.map((instruction) =>
  instruction ? accessesOf(instruction) : [],
);
