import { OPCODES, decode, disassemble, type Decoded, type Machine } from '@probe51/emulator';
import type { Program, Range, SourcePlace } from '../../firmware';
import { operandNames } from '../operand-names';
import type { Observer } from './instruction-trace';

/** A conditional jump, and how often it went each way. */
interface BranchCoverage {
  readonly instruction: string;
  readonly taken: number;
  readonly notTaken: number;
}

interface LineCoverage {
  readonly line: number;
  count: number;
  readonly branches: BranchCoverage[];
}

export interface FileCoverage {
  readonly file: string;
  readonly lines: readonly LineCoverage[];
  readonly functions: readonly { readonly name: string; readonly line: number; readonly count: number }[];
}

const LENGTHS = Uint8Array.from(OPCODES, (instruction) => instruction?.length ?? 1);

/** `CJNE A,#1,$+3` only compares: it has one way to go. */
function isBranch({ address, instruction, target }: Decoded): boolean {
  const { flow, length } = instruction;
  return flow === 'branch' && target !== address + length;
}

/** How often each instruction has executed, and each conditional jump has gone each way. */
export class Coverage implements Observer {
  private readonly counts = new Float64Array(0x10000);
  private readonly taken = new Float64Array(0x10000);
  private readonly notTaken = new Float64Array(0x10000);
  private readonly code: Uint8Array;

  constructor(
    { memory }: Machine,
    private readonly program: Program,
  ) {
    this.code = memory.code;
  }

  executed(address: number, next: number): void {
    this.counts[address]++;
    if (next === address + LENGTHS[this.code[address]]) this.notTaken[address]++;
    else if (next >= 0) this.taken[address]++;
  }

  get files(): FileCoverage[] {
    const { program, counts } = this;
    const names = operandNames(program);
    const files = new Map(program.files.map((file) => [file, new Map<number, LineCoverage>()]));
    const entryOf = ({ file, line }: SourcePlace): LineCoverage => {
      const lines = files.get(file)!;
      return lines.get(line) ?? lines.set(line, { line, count: 0, branches: [] }).get(line)!;
    };
    const begunCalls = new Set<SourcePlace>();
    for (const line of program.lines.filter(({ start, end }) => end > start)) {
      const instructions = this.instructionsOf(line);
      const count = instructions.reduce((most, { address }) => Math.max(most, counts[address]), 0);
      const entry = entryOf(line);
      // The pieces of a C line, such as a `for`, are parts of one thing. Those of a macro's line are separate uses.
      entry.count = line.calls?.length ? entry.count + count : Math.max(entry.count, count);
      for (const { address } of instructions.filter(isBranch)) {
        const { text } = disassemble(this.code, address, names);
        entry.branches.push({ instruction: text, taken: this.taken[address], notTaken: this.notTaken[address] });
      }
      for (const call of line.calls ?? []) {
        if (!begunCalls.has(call)) entryOf(call).count += count;
        begunCalls.add(call);
      }
    }
    const functions = program.functions.map(({ name, start, end }) => ({
      name,
      count: this.callsOf({ start, end }),
      at: program.lineAt(start),
    }));
    return [...files].map(([file, lines]) => ({
      file,
      lines: [...lines.values()].sort((a, b) => a.line - b.line),
      functions: functions.flatMap(({ at, ...rest }) => (at?.file === file ? { ...rest, line: at.line } : [])),
    }));
  }

  /** A loop may go back to a function's first instruction, which is no new call. */
  private callsOf(routine: Range): number {
    const loops = this.instructionsOf(routine).filter(
      ({ target, instruction }) => target === routine.start && instruction.flow !== 'call',
    );
    return loops.reduce((count, { address }) => count - this.taken[address], this.counts[routine.start]);
  }

  /** A `switch` can have its table amid the code: after an indirect jump, or a call of one of Keil's case routines. */
  private hasTableBehind({ instruction, target }: Decoded): boolean {
    const callee = instruction.flow === 'call' ? this.program.labelBefore(target!) : undefined;
    return instruction.mnemonic === 'JMP' || /^\?C\?.CASE$/.test(callee?.name ?? '');
  }

  private instructionsOf({ start, end }: Range): Decoded[] {
    const found: Decoded[] = [];
    let isTable = false;
    for (let address = start; address < end;) {
      isTable &&= this.counts[address] === 0;
      const decoded = isTable ? undefined : decode(this.code, address);
      address += decoded?.instruction.length ?? 1;
      if (!decoded) continue;
      found.push(decoded);
      isTable = this.hasTableBehind(decoded);
    }
    return found;
  }
}

/** The tracefile format of lcov and genhtml. */
export function formatLcov(files: readonly FileCoverage[]): string {
  const hit = (counts: readonly number[]): number => counts.filter((count) => count > 0).length;
  const records = files.flatMap(({ file, lines, functions }) => {
    const ways = lines.flatMap(({ line, branches }) =>
      branches.flatMap(({ taken, notTaken }, block) =>
        [taken, notTaken].map((count, way) => ({
          count,
          text: `BRDA:${line},${block},${way},${taken + notTaken > 0 ? count : '-'}`,
        })),
      ),
    );
    return [
      'TN:',
      `SF:${file}`,
      ...functions.map(({ name, line }) => `FN:${line},${name}`),
      ...functions.map(({ name, count }) => `FNDA:${count},${name}`),
      `FNF:${functions.length}`,
      `FNH:${hit(functions.map(({ count }) => count))}`,
      ...ways.map(({ text }) => text),
      `BRF:${ways.length}`,
      `BRH:${hit(ways.map(({ count }) => count))}`,
      ...lines.map(({ line, count }) => `DA:${line},${count}`),
      `LF:${lines.length}`,
      `LH:${hit(lines.map(({ count }) => count))}`,
      'end_of_record',
    ];
  });
  return records.map((record) => `${record}\n`).join('');
}
