/** The array inside a serial EEPROM: an address counter, a page buffer and a timed write cycle. */
import type { MemoryView } from '../views';

const WRITE_CYCLE_NANOS = 5_000_000;

export interface PagedMemory {
  bytes: Uint8Array;
  address: number;
  /** The bytes that wait to be written into the page of `address`; -1 where there is none. */
  buffer: Int32Array;
  busyUntil: number;
}

export function erasedMemory([size, pageSize]: readonly [number, number]): PagedMemory {
  return {
    bytes: new Uint8Array(size).fill(0xff),
    address: 0,
    buffer: new Int32Array(pageSize).fill(-1),
    busyUntil: 0,
  };
}

/** Address bits that the part does not have are ignored. */
export function seek(memory: PagedMemory, address: number): void {
  memory.address = address % memory.bytes.length;
}

/** Reading runs on through the whole array. */
export function readNext(memory: PagedMemory): number {
  const value = memory.bytes[memory.address];
  seek(memory, memory.address + 1);
  return value;
}

/** Writing wraps round within the page. */
export function bufferByte(memory: PagedMemory, value: number): void {
  const { address, buffer } = memory;
  const offset = address % buffer.length;
  buffer[offset] = value;
  memory.address = address - offset + ((offset + 1) % buffer.length);
}

export function discardBuffer(memory: PagedMemory): void {
  memory.buffer.fill(-1);
}

export function startWriteCycle(memory: PagedMemory, now: number): void {
  memory.busyUntil = now + WRITE_CYCLE_NANOS;
}

/** False if there was nothing to write. */
export function writeBuffer(memory: PagedMemory, now: number): boolean {
  const { bytes, address, buffer } = memory;
  if (buffer.every((value) => value < 0)) return false;
  const page = address - (address % buffer.length);
  for (const [offset, value] of buffer.entries()) if (value >= 0) bytes[page + offset] = value;
  discardBuffer(memory);
  startWriteCycle(memory, now);
  return true;
}

export function viewMemory(
  { bytes, busyUntil }: PagedMemory,
  pins: readonly number[],
  now: number,
): Omit<MemoryView, 'name'> {
  return { kind: 'memory', pins, size: bytes.length, busy: now < busyUntil, start: [...bytes.subarray(0, 256)] };
}
