import { OPCODES, SP, decode, directCell, hexDigits } from '@probe51/emulator';
import type { Program } from '../firmware';
import { namedBytes, type CodeMap } from './code-map';
import type { CheckContext } from './context';
import { describeCell, directCellsOf } from './variables';

const RESET_SP = 0x07;
const BANKS_END = 0x20;
const CURE = 'Start the stack above the variables and register banks, as with MOV SP,#60h, or nest fewer calls.';

/** What a cell holds. The stack may have overwritten a variable, or have its own byte there saved by a PUSH. */
const Holder = { Nobody: 0, Variable: 1, StackOverVariable: 2, SavedStack: 3 };

/** SP of the empty stack, and the cells of variables. Where no linker has said, the code shows them. */
function layoutOf({ stackStart, variables }: Program, code: CodeMap): { base: number; cells: number[] } {
  if (stackStart !== undefined) return { base: stackStart - 1, cells: variables.flatMap(directCellsOf) };
  const flow = [...code.flowFrom(0), ...code.handlerFlow];
  const bases = flow
    .filter(({ instruction, values }) => instruction.syntax === 'MOV direct,#data' && directCell(values[0]) === SP)
    .map(({ values }) => values[1]);
  return { base: bases.length > 0 ? Math.min(...bases) : RESET_SP, cells: flow.flatMap(namedBytes) };
}

/** Reports a stack that shares RAM with variables or register banks, once one has destroyed what the other needs. */
export function checkStackCollisions({ machine, program, code }: CheckContext): void {
  const { cpu, memory, traps } = machine;
  const { base, cells } = layoutOf(program, code);
  const holders = machine.state.keep('stack and variables', new Uint8Array(0x80));
  machine.resets.listen(() => holders.fill(Holder.Nobody));

  const isNamed = (cell: number): boolean => {
    const decoded = decode(memory.code, cpu.instructionAddress);
    if (!decoded || decoded.instruction.mnemonic === 'PUSH') return false;
    const register = decoded.instruction.operands.indexOf('Rn');
    return namedBytes(decoded).includes(cell) || (register >= 0 && cpu.register(decoded.values[register]) === cell);
  };
  const isPush = (cell: number): boolean => cell === memory.cells[SP] && !isNamed(cell);

  const writes = traps.write.create((cell, value, previous) => {
    const { marks } = cpu.callStack;
    if (cell > memory.cells[SP]) {
      holders[cell] = Holder.Variable;
    } else if (isPush(cell)) {
      if (holders[cell] === Holder.SavedStack) holders[cell] = Holder.Nobody;
      if (holders[cell] === Holder.Variable && value !== previous) holders[cell] = Holder.StackOverVariable;
    } else if (
      (marks[cell] || marks[cell + 1]) &&
      value !== previous &&
      holders[cell] !== Holder.SavedStack &&
      isNamed(cell)
    ) {
      const name = describeCell(program, cpu.instructionAddress, cell);
      machine.report(
        'stack-overflow',
        `Writing ${name} destroys a return address: the stack has grown up to ${hexDigits(memory.cells[SP])}h, so a return will go astray. ${CURE}`,
        undefined,
        { losesControl: true },
      );
    }
  });
  const reads = traps.read.create((cell) => {
    const isSaved = cell < memory.cells[SP] && OPCODES[memory.code[cpu.instructionAddress]]?.mnemonic === 'PUSH';
    if (isSaved && holders[cell] !== Holder.StackOverVariable) holders[cell] = Holder.SavedStack;
    if (holders[cell] !== Holder.StackOverVariable || !isNamed(cell)) return;
    const name = describeCell(program, cpu.instructionAddress, cell);
    machine.report(
      'stack-overflow',
      `${name} is read, but the stack has grown over it since it was written, so its value is lost. ${CURE}`,
      undefined,
      { cause: 'stack over variables' },
    );
  });

  const registers = Array.from({ length: BANKS_END }, (_, cell) => cell);
  for (const cell of new Set([...registers, ...cells])) {
    if (cell <= base || cell >= holders.length) continue;
    reads.arm(cell);
    writes.arm(cell);
  }
}
