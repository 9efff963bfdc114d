/** Reads and writes runs of bytes by address. Reading has no side effects; writing is left to inputs. */
import { InputError, type Chip, type Input, type Machine } from '@probe51/emulator';
import { cellAt, formatAddress, type Address } from '../../runtime/addresses';

/** The cells from an address on: `count` of them, or fewer where the chip's memory ends. */
export function cellsFrom(chip: Chip, { space, address }: Address, count: number): number[] {
  const cells: number[] = [];
  while (cells.length < count) {
    const cell = cellAt(chip, { space, address: address + cells.length });
    if (cell === undefined) break;
    cells.push(cell);
  }
  return cells;
}

/** How far it is from an address to the next byte that the chip has; undefined if none follows in that space. */
export function distanceToMemory(chip: Chip, { space, address }: Address): number | undefined {
  const starts = [0, ...chip.registers.map((register) => register.address)].filter(
    (start) => start >= address && cellAt(chip, { space, address: start }) !== undefined,
  );
  return starts.length > 0 ? Math.min(...starts) - address : undefined;
}

export function requireCells(chip: Chip, start: Address, count: number): number[] {
  const cells = cellsFrom(chip, start, count);
  if (cells.length === count) return cells;
  const missing = formatAddress({ ...start, address: start.address + cells.length });
  throw new InputError(`The ${chip.title} has no memory at ${missing}.`);
}

/** The result is short where the chip's memory ends. */
export function readMemory({ chip, bus }: Machine, start: Address, count: number): Uint8Array {
  return Uint8Array.from(cellsFrom(chip, start, count), (cell) => bus.peek(cell));
}

/** One input for each run of neighbouring cells. */
export function writeCells(cells: readonly number[], bytes: ArrayLike<number>): Input[] {
  const runs: { kind: 'write'; cell: number; bytes: number[] }[] = [];
  for (const [index, cell] of cells.entries()) {
    if (cells[index - 1] !== cell - 1) runs.push({ kind: 'write', cell, bytes: [] });
    runs.at(-1)!.bytes.push(bytes[index]);
  }
  return runs;
}

/** The inputs that write all of the bytes. It throws if some have no place. */
export function writeInputs({ chip }: Machine, start: Address, bytes: ArrayLike<number>): Input[] {
  return writeCells(requireCells(chip, start, bytes.length), bytes);
}
