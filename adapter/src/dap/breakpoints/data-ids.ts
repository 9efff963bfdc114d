/** A `dataId` outlives the stop that made it, so it spells out its place: `I:0x30+2 total`, or `D:0x88+1.4 TR0`. */
import { InputError, type Chip } from '@probe51/emulator';
import type { WatchedPlace } from '../../debugger/breakpoints/data';
import { cellAt, formatAddress, formatCell, parseAddress, type Address } from '../../runtime/addresses';

export function encodeDataId({ cells, bit }: WatchedPlace, name: string): string {
  const runs: { first: number; length: number }[] = [];
  for (const cell of cells) {
    const run = runs.at(-1);
    if (run && run.first + run.length === cell) run.length++;
    else runs.push({ first: cell, length: 1 });
  }
  const ranges = runs.map(({ first, length }) => `${formatCell(first)}+${length}`).join(',');
  return `${ranges}${bit === undefined ? '' : `.${bit}`} ${name}`;
}

export function cellsFrom(chip: Chip, start: Address, length: number): number[] {
  return Array.from({ length: Math.min(length, 0x10001) }, (_, offset) => {
    const address = { space: start.space, address: start.address + offset };
    const cell = cellAt(chip, address);
    if (cell === undefined) throw new InputError(`The ${chip.title} has no memory at ${formatAddress(address)}.`);
    return cell;
  });
}

/** Undefined for a text that is not such an id. */
export function decodeDataId(chip: Chip, id: string): { place: WatchedPlace; name: string } | undefined {
  const [, ranges, bit, name] = /^((?:[CDIXE]:\w+\+\d+,?){1,8})(?:\.([0-7]))? (.*)$/.exec(id) ?? [];
  if (ranges === undefined) return undefined;
  const cells = ranges.split(',').flatMap((range) => {
    const [start, length] = range.split('+');
    const address = parseAddress(start);
    return address ? cellsFrom(chip, address, Number(length)) : [];
  });
  return { place: { cells, bit: bit === undefined ? undefined : Number(bit) }, name };
}
