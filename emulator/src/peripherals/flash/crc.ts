/** Follows what programming tools compute; no document was seen to give it. */
const POLYNOMIAL = 0x0040_0007;
/** Where bits 0 to 7 of each byte enter the register. */
const TAPS = [0, 3, 5, 8, 10, 13, 16, 18];

/** The CRC of the flash hardware. It shifts once a byte, not once a bit. */
export function flashCrc(bytes: Uint8Array): number {
  let crc = 0;
  for (const byte of bytes) {
    const spread = TAPS.reduce((bits, tap, bit) => bits | (((byte >> bit) & 1) << tap), 0);
    crc = (crc << 1) ^ spread ^ (crc < 0 ? POLYNOMIAL : 0);
  }
  return crc >>> 0;
}
