import {
  BANK,
  OPCODES,
  PSW,
  SFR,
  SP,
  decode,
  directBits,
  effectsOf,
  hexDigits,
  type Decoded,
  type Place,
} from '@probe51/emulator';
import type { Program } from '../firmware';
import { isIndirectJump } from '../firmware/code-walk';
import { SP_AFTER_RESET } from '../runtime/stack-pointer';
import { namedBytes, type CodeMap } from './code-map';
import type { CheckContext } from './context';
import { DIRECT_END, describeCell, directCellsOf } from './variables';

const CURE = 'Start the stack above the variables and register banks, as with MOV SP,#60h, or nest fewer calls.';

/** What a cell holds. The stack may have overwritten a variable, or have its own byte there saved by a PUSH. */
const Content = { Nothing: 0, Variable: 1, StackOverVariable: 2, SavedStack: 3 };

interface Layout {
  /** SP of the empty stack, and the highest that SP is known to reach without a push. */
  readonly base: number;
  readonly start: number;
  /** The cells of variables and registers. */
  readonly cells: readonly number[];
}

function isConstantMove({ instruction }: Decoded): boolean {
  return instruction.syntax === 'MOV direct,#data';
}

function loadsSp(decoded: Decoded): boolean {
  const isSp = (place: Place): boolean => place.kind === 'direct' && !place.isImplied && place.address === SP - SFR;
  return decoded.values.includes(SP - SFR) && effectsOf(decoded).writes.some(isSp);
}

/** The cells of the register banks that the code can select. Jump tables hide some of it, so all of it is read. */
function bankCellsOf({ segments }: Program, code: CodeMap, flow: readonly Decoded[]): number[] {
  const isOfPsw = (value: number): boolean => (value & ~7) === PSW - SFR;
  const all = segments.flatMap(({ address, bytes }) =>
    code.linear({ start: address, end: address + bytes.length }, isOfPsw),
  );
  const banks = [...flow, ...all]
    .filter(({ instruction, values }) => instruction.mnemonic !== 'POP' && values.some(isOfPsw))
    .filter((decoded) => directBits(effectsOf(decoded).writes, PSW - SFR) & BANK)
    .flatMap((decoded) => (isConstantMove(decoded) ? decoded.values[1] & BANK : [8, 16, 24]));
  return [...new Set([0, ...banks])].flatMap((bank) => Array.from({ length: 8 }, (_, n) => bank + n));
}

/** Where no linker has said, the code shows it. */
function layoutOf(program: Program, code: CodeMap): Layout {
  const { stackStart, variables } = program;
  if (stackStart !== undefined) {
    const cells = [...bankCellsOf(program, code, code.handlerFlow), ...variables.flatMap(directCellsOf)];
    return { base: stackStart - 1, start: DIRECT_END, cells };
  }
  const flow = [...code.flowFrom(0), ...code.handlerFlow];
  const loads = flow.filter(loadsSp);
  const bases = loads.filter(isConstantMove).map(({ values }) => values[1]);
  const base = bases.length > 0 ? Math.min(...bases) : SP_AFTER_RESET;
  const isKnown = bases.length === loads.length && !flow.some(isIndirectJump);
  const cells = [...bankCellsOf(program, code, flow), ...flow.flatMap(namedBytes)];
  return { base, start: isKnown ? Math.max(base, ...bases) : DIRECT_END, cells };
}

/**
 * Reports a stack that shares RAM with variables or register banks, once one has destroyed what the other needs. Beyond
 * the depth that the stack has reached, only the first write to a variable is trapped, and the next byte of the stack.
 */
export function checkStackCollisions({ machine, program, code }: CheckContext): void {
  const { cpu, memory, traps } = machine;
  const { base, start, cells } = layoutOf(program, code);
  const atRisk = new Set(cells.filter((cell) => cell > base));
  const state = machine.state.keep('stack and variables', { contents: new Uint8Array(DIRECT_END), deepest: start });
  const { contents } = state;

  const operandsAt = code.memoized((address: number): { bytes: number[]; register?: number } => {
    const decoded = decode(memory.code, address);
    if (!decoded || decoded.instruction.mnemonic === 'PUSH') return { bytes: [] };
    const register: number | undefined = decoded.values[decoded.instruction.operands.indexOf('Rn')];
    return { bytes: namedBytes(decoded), register };
  });
  const isNamed = (cell: number): boolean => {
    const { bytes, register } = operandsAt(cpu.instructionAddress);
    return bytes.includes(cell) || (register !== undefined && cpu.register(register) === cell);
  };
  const isPush = (cell: number): boolean => cell === memory.cells[SP] && !isNamed(cell);

  const writes = traps.write.create((cell, value, previous) => {
    const { marks } = cpu.callStack;
    if (cell === state.deepest + 1 && cell <= memory.cells[SP]) {
      state.deepest = cell;
      placeTraps(cell);
      placeTraps(cell + 1);
    }
    if (!atRisk.has(cell)) return;
    if (cell > memory.cells[SP]) {
      contents[cell] = Content.Variable;
      if (cell > state.deepest) placeTraps(cell);
    } else if (isPush(cell)) {
      if (contents[cell] === Content.SavedStack) contents[cell] = Content.Nothing;
      if (contents[cell] === Content.Variable && value !== previous) contents[cell] = Content.StackOverVariable;
    } else if (
      (marks[cell] || marks[cell + 1]) &&
      value !== previous &&
      contents[cell] !== Content.SavedStack &&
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
    if (isSaved && contents[cell] !== Content.StackOverVariable) contents[cell] = Content.SavedStack;
    if (contents[cell] !== Content.StackOverVariable || !isNamed(cell)) return;
    const name = describeCell(program, cpu.instructionAddress, cell);
    machine.report(
      'stack-overflow',
      `${name} is read, but the stack has grown over it since it was written, so its value is lost. ${CURE}`,
      undefined,
      { cause: 'stack over variables' },
    );
  });

  function placeTraps(cell: number): void {
    if (cell >= DIRECT_END) return;
    const isReached = atRisk.has(cell) && cell <= state.deepest;
    const isUnwritten = atRisk.has(cell) && contents[cell] === Content.Nothing;
    reads[isReached ? 'arm' : 'disarm'](cell);
    writes[isReached || isUnwritten || cell === state.deepest + 1 ? 'arm' : 'disarm'](cell);
  }
  const placeAllTraps = (): void => contents.forEach((_, cell) => placeTraps(cell));
  machine.state.restored.listen(placeAllTraps);
  machine.resets.listen(() => {
    contents.fill(Content.Nothing);
    placeAllTraps();
  });
}
