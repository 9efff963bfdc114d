/** The program's variables by the cells of RAM that they take. */
import { cellOf } from '@probe51/emulator';
import type { Program, Variable } from '../firmware';
import { formatCell } from '../runtime/addresses';

/** From here on a direct address is that of an SFR. */
export const DIRECT_END = 0x80;

/** Undefined for a variable that has no fixed bytes of RAM. */
export function firstCellOf({ location }: Variable): number | undefined {
  if (location.kind !== 'static') return undefined;
  const { space, address } = location;
  if (space === 'code' || space === 'eeprom' || (space === 'direct' && address >= 0x80)) return undefined;
  return cellOf(space === 'pdata' ? 'xdata' : space, address);
}

/** Its cells within the RAM that direct addressing reaches. */
export function directCellsOf(variable: Variable): number[] {
  const first = firstCellOf(variable) ?? DIRECT_END;
  return Array.from({ length: Math.min(variable.type.size, DIRECT_END - first) }, (_, n) => first + n);
}

/** The variable that a cell is part of, for the code at `pc`. */
export function variableAt(program: Program, pc: number, cell: number): Variable | undefined {
  return [...(program.functionAt(pc)?.locals ?? []), ...program.variables].find((candidate) => {
    const first = firstCellOf(candidate);
    return first !== undefined && cell >= first && cell < first + candidate.type.size;
  });
}

/** Such as `count (I:0x30)`, or the address alone. */
export function describeCell(program: Program, pc: number, cell: number): string {
  const variable = variableAt(program, pc, cell);
  return variable ? `${variable.name} (${formatCell(cell)})` : formatCell(cell);
}
