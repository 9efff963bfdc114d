/** Writes the records of Keil's object files. */
export const u16 = (value) => [value & 0xff, value >> 8];
export const u32 = (value) => [...u16(value & 0xffff), ...u16(value >>> 16)];
export const name = (text) => [text.length, ...Buffer.from(text)];

/** Each record is its type, then its fields. */
export function objectFile(records) {
  return Buffer.from(
    records.flatMap(([type, ...fields]) => {
      const body = fields.flat(3);
      const bytes = [type, ...u16(body.length + 1), ...body];
      return [...bytes, -bytes.reduce((sum, byte) => sum + byte) & 0xff];
    }),
  );
}

export const symbol = (space, address, type, text) => [0, space, u16(address), type, name(text)];
export const lines = (...pairs) => [0x22, 3, pairs.map(([address, line]) => [0, u16(address), u16(line)])];
export const input = (kind, path) => [kind, 0, u32(0), name(path)];
