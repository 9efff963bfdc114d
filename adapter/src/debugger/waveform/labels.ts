/** The bytes on a serial line. A label is a byte plus flags, so that a series can hold it. */
import { hexDigits } from '@probe51/emulator';

export const NO_LABEL = 0xffff;
export const TEXT = 0x1000;
export const FAULT = 0x2000;
export const I2C_ADDRESS = 0x4000;
export const I2C_NACK = 0x8000;

const ESCAPES = new Map([
  [0x09, '\\t'],
  [0x0a, '\\n'],
  [0x0d, '\\r'],
]);

/** Ways to write a label, longest first. */
export function labelForms(label: number): string[] {
  const value = label & 0x1ff;
  const digits = hexDigits(value);
  if (label & FAULT) return [`0x${digits} framing error`, `${digits}!`, '!'];
  const nack = label & I2C_NACK ? ' NACK' : '';
  if (label & I2C_ADDRESS) {
    const [verb, address] = [value & 1 ? 'Read' : 'Write', hexDigits(value >> 1)];
    return [`${verb} 0x${address}${nack}`, `${verb[0]} ${address}${nack}`, `${verb[0]}${address}${nack && '!'}`];
  }
  const character = value >= 0x20 && value < 0x7f ? String.fromCharCode(value) : ESCAPES.get(value);
  if (label & TEXT && character !== undefined) return [`'${character}' 0x${digits}`, character];
  return [`0x${digits}${nack}`, `${digits}${nack && '!'}`];
}
