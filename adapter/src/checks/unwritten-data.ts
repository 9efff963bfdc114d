/** What the code tells about RAM that it reads before anything has written it. */
import { ACC, B, DPH, DPL, PSW, SFR, SP, directBits, directCell, effectsOf, type Decoded } from '@probe51/emulator';
import { isCall } from '../firmware/code-walk';
import { flashedProgram } from '../runtime/flashed-program';
import { lostHashHint } from './absent-sfrs';
import { namedBytes } from './code-map';
import type { CheckContext } from './context';
import { DIRECT_END, firstCellOf, variableAt } from './variables';

const CPU_REGISTERS = [ACC, B, DPL, DPH, PSW, SP];
const FIRST_BANK_END = 8;

type Cells = readonly [first: number, end: number];

interface Survey {
  readonly instructions: readonly Decoded[];
  /** The direct addresses that they name. */
  readonly addressed: ReadonlySet<number>;
  /** It uses no pin and no peripheral, so that any input must be put into RAM for it. */
  readonly isExercise: boolean;
  /** It returns without having been called. */
  readonly isSubroutine: boolean;
}

function survey({ program, code }: CheckContext): Survey {
  const instructions = [...code.flowFrom(program.start), ...code.handlerFlow];
  const addressed = new Set(instructions.flatMap(namedBytes));
  const isAssembly = program.functions.length === 0;
  const outermost = code.follow(program.start, (jump) => !isCall(jump));
  return {
    instructions,
    addressed,
    isExercise: isAssembly && [...addressed].every((at) => at < DIRECT_END || CPU_REGISTERS.includes(directCell(at))),
    isSubroutine:
      isAssembly &&
      outermost.some(({ instruction }) => instruction.flow === 'return') &&
      !addressed.has(SP - SFR) &&
      !outermost.some(isCall),
  };
}

export class UnwrittenData {
  private readonly surveyed: () => Survey;

  constructor(private readonly context: CheckContext) {
    this.surveyed = context.code.memoized(() => survey(context));
  }

  /** A subroutine that is run by itself has its arguments in registers. Its return tells what is wrong. */
  isArgument(cell: number): boolean {
    return cell < FIRST_BANK_END && this.surveyed().isSubroutine;
  }

  /** Whether the instruction at `pc` is in a table of an assembly source, and so no instruction at all. */
  isInTable(pc: number): boolean {
    const { machine, program } = this.context;
    const isOwn = program.isLoaded(pc) && !flashedProgram({ machine, program }).differsAt(pc);
    return program.tool === 'assembler' && isOwn && !program.lineAt(pc);
  }

  /** The variable that a cell is part of, or else the unwritten RAM around it that the code reaches in the same way. */
  bufferAround(cell: number, pc: number, isUnwritten: (cell: number) => boolean): Cells {
    const { program } = this.context;
    const { addressed, isExercise } = this.surveyed();
    if (cell < FIRST_BANK_END) return isExercise ? [0, FIRST_BANK_END] : [cell, cell + 1];
    const variable = variableAt(program, pc, cell);
    if (variable && (variable.type.size > 1 || program.tool !== 'assembler')) {
      return [firstCellOf(variable)!, firstCellOf(variable)! + variable.type.size];
    }
    const isDirect = (other: number): boolean => other < DIRECT_END && addressed.has(other);
    const belongs = (other: number): boolean =>
      other >= FIRST_BANK_END &&
      isUnwritten(other) &&
      isDirect(other) === isDirect(cell) &&
      !variableAt(program, pc, other);
    let [first, end] = [cell, cell + 1];
    // In assembly a name without a size may be that of a buffer's first byte.
    while (!variable && belongs(first - 1)) first--;
    while (belongs(end)) end++;
    return [first, end];
  }

  cureFor(cell: number, decoded: Decoded): string {
    const { instructions, isExercise } = this.surveyed();
    const isSource = decoded.instruction.operands[1] === 'direct' && decoded.values[1] === cell;
    const mayBeNumber = isSource && !instructions.some((other) => directBits(effectsOf(other).writes, cell));
    const hint = mayBeNumber ? lostHashHint(this.context.program, decoded) : '';
    const byHand = ' If it is input that is entered by hand, stop at the first line and type it into the memory view.';
    return `Give it a value first.${hint}${isExercise ? byHand : ''}`;
  }
}
