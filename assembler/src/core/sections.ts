/** Address counters, and the placing of relocatable segments. */
import type { Token } from '../source/lexer';
import type { Space } from '../types';

export type Memory = Exclude<Space, 'number'>;
export type Extent = readonly [start: number, end: number];

export interface Relocation {
  readonly token: Token;
  readonly name: string;
  /** PAGE starts at a multiple of 256; INPAGE and INBLOCK stay within 256 bytes and 2 kB. */
  readonly rule?: string;
}

export class Section {
  address: number;
  /** The highest address reached. */
  top: number;
  /** Tells this segment's labels from another's. Keil starts a new segment at each `CSEG AT`. */
  segment: string | undefined;

  constructor(
    readonly memory: Memory,
    readonly base = 0,
    readonly relocation?: Relocation,
  ) {
    this.address = this.top = base;
    this.segment = relocation?.name;
  }
}

export const MEMORY_SIZES: Readonly<Record<Memory, number>> = {
  code: 0x10000,
  xdata: 0x10000,
  data: 0x100,
  idata: 0x100,
  bit: 0x100,
};

const BIT_AREA: Extent = [0x20, 0x30];
const BOUNDARIES: Readonly<Record<string, number>> = { INPAGE: 0x100, INBLOCK: 0x800 };

function firstFit(taken: Extent[], [from, limit]: Extent, size: number, rule = ''): number | undefined {
  const boundary = rule === 'PAGE' ? 0x100 : BOUNDARIES[rule];
  const aligned = (address: number): number => {
    const moves = boundary && (rule === 'PAGE' || (address % boundary) + size > boundary);
    return moves ? Math.ceil(address / boundary) * boundary : address;
  };
  let address = aligned(from);
  for (const [start, end] of taken.sort((a, b) => a[0] - b[0])) {
    if (start >= address + Math.max(size, 1)) break;
    if (end > address) address = aligned(end);
  }
  if (address + size > limit) return undefined;
  taken.push([address, address + size]);
  return address;
}

/** The scarcest memory is given out first, and the stack last so that it can grow. */
function placingOrder({ memory, relocation }: Section): number {
  if (relocation?.rule === 'BITADDRESSABLE') return 0;
  if (/^(\?STACK|STACK|SSEG)$/i.test(relocation?.name ?? '')) return 4;
  return memory === 'bit' ? 1 : memory === 'idata' ? 3 : 2;
}

/** Gives each segment the lowest place that is free, or undefined where there is none. */
export function placeSegments(
  segments: Iterable<Section>,
  absolute: Readonly<Record<Memory, readonly Extent[]>>,
): Map<Section, number | undefined> {
  const bytesOfBits = ([start, end]: Extent): Extent => [0x20 + (start >> 3), 0x20 + Math.ceil(end / 8)];
  const ram = [...absolute.data, ...absolute.idata];
  const bits = [...absolute.bit, ...ram.map(([start, end]): Extent => [(start - 0x20) * 8, (end - 0x20) * 8])];
  ram.push(...absolute.bit.map(bytesOfBits));
  const taken = { code: [...absolute.code], xdata: [...absolute.xdata], data: ram, idata: ram, bit: bits };
  const places = new Map<Section, number | undefined>();
  for (const section of [...segments].sort((a, b) => placingOrder(a) - placingOrder(b))) {
    const { memory, relocation } = section;
    const size = section.top - section.base;
    const inBitArea = relocation?.rule === 'BITADDRESSABLE';
    const room: Extent = inBitArea
      ? BIT_AREA
      : [0, memory === 'data' || memory === 'bit' ? 0x80 : MEMORY_SIZES[memory]];
    const address = firstFit(taken[memory], room, size, relocation?.rule);
    places.set(section, address);
    if (address === undefined || size === 0) continue;
    if (memory === 'bit') ram.push(bytesOfBits([address, address + size]));
    else if (inBitArea) bits.push([(address - 0x20) * 8, (address + size - 0x20) * 8]);
  }
  return places;
}
