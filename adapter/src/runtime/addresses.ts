/** Addresses as users type them (`X:0x10`) and as the protocol carries them: one number, with the space from bit 16 up. */
import { addressOf, cellOf, hex, type Chip, type Space } from '@probe51/emulator';

export interface Address {
  readonly space: Space;
  readonly address: number;
}

/** In the order of their windows in the flat form. */
const SPACES: readonly Space[] = ['code', 'direct', 'idata', 'xdata', 'eeprom'];
const LETTERS = 'CDIXE';

export function spaceOfLetter(letter: string): Space | undefined {
  return SPACES[LETTERS.indexOf(letter.toUpperCase())];
}

export function toFlat({ space, address }: Address): number {
  return SPACES.indexOf(space) * 0x10000 + address;
}

function fromFlat(flat: number): Address | undefined {
  const space = Number.isInteger(flat) ? SPACES[Math.floor(flat / 0x10000)] : undefined;
  return space && { space, address: flat & 0xffff };
}

/** The flat form as text, such as `0x30010`: what responses carry as a memory reference or address. */
export function memoryReference(address: Address): string {
  return hex(toFlat(address), 4);
}

/** Such as `X:0x0010`. */
export function formatAddress({ space, address }: Address): string {
  return `${LETTERS[SPACES.indexOf(space)]}:${hex(address, space === 'direct' || space === 'idata' ? 2 : 4)}`;
}

export function formatCell(cell: number): string {
  return formatAddress(addressOf(cell));
}

/** A whole number written as `255`, `0xFF`, `0FFh`, `0b101` or `101b`. */
export function parseInteger(text: string): number | undefined {
  if (/^(\d+|0x[\da-f]+|0b[01]+)$/i.test(text)) return Number(text);
  if (/^\d[\da-f]*h$/i.test(text)) return parseInt(text, 16);
  return /^[01]+b$/i.test(text) ? parseInt(text, 2) : undefined;
}

/** Reads `X:0x10`, `x:10h` or the flat form. */
export function parseAddress(text: string): Address | undefined {
  const [, letter, digits = ''] = /^(?:([CDIXE]) ?: ?)?(\w+)$/i.exec(text.trim()) ?? [];
  const number = parseInteger(digits);
  if (number === undefined) return undefined;
  if (letter === undefined) return fromFlat(number);
  return number <= 0xffff ? { space: spaceOfLetter(letter)!, address: number } : undefined;
}

/** The bytes of a space that lie in one piece from address 0. Extended SFRs are further up in XDATA. */
function sizeOfSpace(chip: Chip, space: Space): number {
  return space === 'direct' ? 0x100 : chip.sizes[space];
}

/** The cell at an address; undefined where the chip has nothing. */
export function cellAt(chip: Chip, { space, address }: Address): number | undefined {
  const exists =
    (address >= 0 && address < sizeOfSpace(chip, space)) ||
    (space === 'xdata' && chip.registers.some((register) => register.space === space && register.address === address));
  return exists ? cellOf(space, address) : undefined;
}
