/** The clocks of STC's one-clock core, STC-Y5: the data sheet's table, as cyrozap's 8051-timing-db lists it. */
import type { CycleTable } from '../description/chip';
import type { Syntax } from '../isa';

/** By clocks, where they differ from the 8051's machine cycles. A branch takes as long whether it jumps or not. */
// prettier-ignore
const CLOCKS: Readonly<Record<number, readonly Syntax[]>> = {
  1: ['INC DPTR'],
  2: [
    'ADD A,direct', 'ADD A,@Ri', 'ADD A,#data', 'ADDC A,direct', 'ADDC A,@Ri', 'ADDC A,#data',
    'SUBB A,direct', 'SUBB A,@Ri', 'SUBB A,#data', 'INC Rn', 'DEC Rn', 'MUL AB',
    'ANL A,direct', 'ANL A,@Ri', 'ANL A,#data', 'ORL A,direct', 'ORL A,@Ri', 'ORL A,#data',
    'XRL A,direct', 'XRL A,@Ri', 'XRL A,#data', 'MOV A,direct', 'MOV A,@Ri', 'MOV A,#data',
    'MOV Rn,#data', 'MOV direct,A', 'MOV @Ri,A', 'MOV @Ri,#data', 'XCH A,Rn', 'MOV C,bit',
  ],
  3: [
    'INC direct', 'INC @Ri', 'DEC direct', 'DEC @Ri', 'DA A',
    'ANL direct,A', 'ANL direct,#data', 'ORL direct,A', 'ORL direct,#data', 'XRL direct,A', 'XRL direct,#data',
    'MOV Rn,direct', 'MOV direct,direct', 'MOV direct,@Ri', 'MOV direct,#data', 'MOV @Ri,direct', 'MOV DPTR,#data16',
    'MOVX A,@Ri', 'MOVX @DPTR,A', 'PUSH direct', 'XCH A,direct', 'XCH A,@Ri', 'XCHD A,@Ri',
    'CLR bit', 'SETB bit', 'CPL bit', 'MOV bit,C', 'JC rel', 'JNC rel', 'AJMP addr11', 'SJMP rel',
  ],
  4: [
    'MOVC A,@A+PC', 'MOVX @Ri,A', 'ACALL addr11', 'LCALL addr16', 'RET', 'RETI', 'LJMP addr16',
    'JZ rel', 'JNZ rel', 'CJNE A,#data,rel', 'CJNE Rn,#data,rel', 'DJNZ Rn,rel',
  ],
  5: [
    'MOVC A,@A+DPTR', 'JB bit,rel', 'JNB bit,rel', 'JBC bit,rel', 'JMP @A+DPTR',
    'CJNE A,direct,rel', 'CJNE @Ri,#data,rel', 'DJNZ direct,rel',
  ],
  6: ['DIV AB'],
};

export const STC_Y5_CYCLES: CycleTable = {
  instructions: Object.fromEntries(
    Object.entries(CLOCKS).flatMap(([clocks, forms]) => forms.map((syntax) => [syntax, Number(clocks)])),
  ),
  // Assumed to be an LCALL's.
  interruptEntry: 4,
};
