/** The file formats of an image. */
import { hexDigits } from '@probe51/emulator';
import type { ImageSegment } from './types';

const RECORD_BYTES = 16;
const [DATA_RECORD, END_RECORD] = [0, 1];

function record(type: number, address: number, data: Iterable<number>): string {
  const body = [...data];
  const bytes = [body.length, address >> 8, address & 0xff, type, ...body];
  const checksum = -bytes.reduce((sum, byte) => sum + byte) & 0xff;
  return `:${[...bytes, checksum].map((byte) => hexDigits(byte)).join('')}\n`;
}

export function formatIntelHex(segments: readonly ImageSegment[]): string {
  const records = segments.flatMap(({ address, bytes }) =>
    Array.from({ length: Math.ceil(bytes.length / RECORD_BYTES) }, (_, row) => {
      const offset = row * RECORD_BYTES;
      return record(DATA_RECORD, address + offset, bytes.subarray(offset, offset + RECORD_BYTES));
    }),
  );
  return records.join('') + record(END_RECORD, 0, []);
}

/** From address 0 to the last byte, with FFh in the gaps. */
export function formatBinary(segments: readonly ImageSegment[]): Uint8Array {
  const last = segments.at(-1);
  const image = new Uint8Array(last ? last.address + last.bytes.length : 0).fill(0xff);
  for (const { address, bytes } of segments) image.set(bytes, address);
  return image;
}
