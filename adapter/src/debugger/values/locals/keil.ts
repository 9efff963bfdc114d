/** The habits of Keil's C51 that decide where a local is. */
import { decode } from '@probe51/emulator';
import type { FunctionSymbol, Type } from '../../../firmware';

/** By an argument's size, then its position: its registers, least significant first. */
const ARGUMENT_REGISTERS: Readonly<Record<number, readonly (readonly number[])[]>> = {
  1: [[7], [5], [3]],
  2: [
    [7, 6],
    [5, 4],
    [3, 2],
  ],
  3: [
    [1, 2, 3],
    [1, 2, 3],
    [1, 2, 3],
  ],
  4: [
    [7, 6, 5, 4],
    [7, 6, 5, 4],
  ],
};
const LONGEST_LOOP = 2000;
const PSW_ADDRESS = 0xd0;

/**
 * The registers in which the last of these parameters arrives: none if it is passed in memory, and undefined where the
 * types do not settle that.
 */
export function argumentRegisters(types: readonly (Type | undefined)[]): readonly number[] | undefined {
  const taken = new Set<number>();
  let registers: readonly number[] = [];
  for (const [position, type] of types.entries()) {
    if (!type || (position > 0 && types[position - 1]!.kind === 'bit')) return undefined;
    const wanted =
      type.kind === 'bit' || type.kind === 'struct' ? [] : (ARGUMENT_REGISTERS[type.size]?.[position] ?? []);
    if (position > 0 && registers.length === 0 && wanted.length > 0) return undefined;
    registers = wanted.some((register) => taken.has(register)) ? [] : wanted;
    for (const register of registers) taken.add(register);
  }
  return registers;
}

/** The object file does not name the bank of a function with `using`, but its first instructions select it. */
export function bankSelectedBy(code: Uint8Array, { start }: FunctionSymbol): number {
  let step = decode(code, start);
  while (step?.instruction.mnemonic === 'PUSH') step = decode(code, step.address + step.instruction.length);
  return step?.instruction.syntax === 'MOV direct,#data' && step.values[0] === PSW_ADDRESS
    ? (step.values[1] >> 3) & 3
    : 0;
}

/** The index of the line on which the statement that starts at `column` of line `from` ends. */
function endOfStatement(lines: readonly string[], from: number, column: number): number | undefined {
  let depth = 0;
  for (let index = from; index < Math.min(lines.length, from + LONGEST_LOOP); index++) {
    for (const [mark] of lines[index].slice(index === from ? column : 0).matchAll(/[(){};]/g)) {
      depth += Number('({'.includes(mark)) - Number(')}'.includes(mark));
      const isEnd = depth === 0 && '};'.includes(mark);
      if (isEnd && !/^ ?else\b/.test(lines[index + 1] ?? '') && !/} ?else\b/.test(lines[index])) return index;
    }
  }
  return undefined;
}

/** The code for the third part of a `for` counts to the loop's last line, so its text is moved there too. */
export function withStepsAtLoopEnds(lines: readonly string[]): string[] {
  const moved = [...lines];
  for (const [index, line] of lines.entries()) {
    const header = /\bfor ?\([^;]*;[^;]*;([^;()]+)\)/.exec(line);
    const end = header ? endOfStatement(lines, index, header.index + header[0].length) : undefined;
    if (!header || end === undefined || end === index) continue;
    moved[index] = moved[index].replace(`;${header[1]})`, ';)');
    moved[end] += ` for (;;${header[1]})`;
  }
  return moved;
}
