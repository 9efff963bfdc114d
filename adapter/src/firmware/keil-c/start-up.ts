/** Keil's start-up file gives way to SDCC's. What it does beyond that is kept if it can be, and said if not. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BuildProblem } from '../../files/errors';
import type { Segment } from '../image';

export const INSTRUCTION =
  /^(MOV[XC]?|CLR|SETB|CPL|INC|DEC|DJNZ|CJNE|[ALS]?(JMP|CALL)|J\w{1,2}|ORL|ANL|XRL|PUSH|POP|NOP|RETI?)( |$)/;
/** What the file does as it comes: it clears memory, sets the stack pointers and jumps to the C program. */
const STOCK_INSTRUCTION =
  /^(MOV (R[067]|DPTR|SP|\?C_[IXP]BP(\+1)?|PPAGE_SFR|P2),#.*|MOVX? @(R0|DPTR),A|CLR A|INC (R0|DPTR)|DJNZ R[067],\w+|L?JMP (STARTUP1|\?C_START)|CALL \?B_SWITCH0)$/;
const CONFIGURATION = /^CSEG AT (0|0X)FFF/;
const CONFIGURATION_ADDRESS = 0xfff0;
/** Stands for the C program, so that the file can be assembled. */
const STUB = `PUBLIC ?C_START, ?C_IBP, ?C_XBP, ?C_PBP, ?B_SWITCH0
?C_START CODE 0
?B_SWITCH0 CODE 0
?C_IBP DATA 8
?C_XBP DATA 8
?C_PBP DATA 8
END
`;

/** On an LPC900 the file also holds the configuration bytes, which choose the clock and the watchdog. */
async function configurationOf(file: string, folder: string): Promise<Segment[]> {
  const stub = join(folder, 'c_start.a51');
  writeFileSync(stub, STUB);
  const { segments, diagnostics } = (await import('@probe51/assembler')).assembleFile(file, { modules: [stub] });
  const isSound = diagnostics.every(({ severity }) => severity !== 'error');
  return isSound ? segments.filter(({ address }) => address >= CONFIGURATION_ADDRESS) : [];
}

/** `statements` are the file's lines, in capitals and without labels or comments. `folder` is temporary. */
export async function readStartUp(
  file: string,
  statements: readonly string[],
  folder: string,
): Promise<{ segments: Segment[]; warnings: BuildProblem[] }> {
  const segments = statements.some((statement) => CONFIGURATION.test(statement))
    ? await configurationOf(file, folder)
    : [];
  const isLost = (statement: string): boolean => {
    if (CONFIGURATION.test(statement)) return segments.length === 0;
    if (INSTRUCTION.test(statement)) return !STOCK_INSTRUCTION.test(statement);
    return /^(CSEG AT (0X)?0*[1-9A-F]|IDATALEN EQU (0X)?0+H?$)/.test(statement);
  };
  const line = statements.findIndex(isLost) + 1;
  const message =
    "this start-up file does more than Keil's standard one, but SDCC's is used in its place. Do the same at the start of main, or build with Keil.";
  return { segments, warnings: line > 0 ? [{ file, line, severity: 'warning', message }] : [] };
}
