import type { Chip, Register } from '../description';

/** Every byte of the chip is a cell in one array. These are the first cells of each space. */
export const IDATA = 0x00000;
/** SFR 80h is cell `SFR + 0x80`. */
export const SFR = 0x00100;
export const XDATA = 0x00200;
export const CODE = 0x10200;
export const EEPROM = 0x20200;
export const CELL_COUNT = 0x30200;

/** `direct` is what direct addressing reaches: RAM below 80h, and SFRs from there. */
export type Space = 'code' | 'direct' | 'idata' | 'xdata' | 'eeprom';

export function directCell(address: number): number {
  return address + ((address & 0x80) << 1);
}

/** The cell that holds a bit address. */
export function bitCell(bit: number): number {
  return bit < 0x80 ? 0x20 + (bit >> 3) : SFR + (bit & 0xf8);
}

export function cellOf(space: Space, address: number): number {
  if (space === 'direct') return directCell(address);
  return { code: CODE, idata: IDATA, xdata: XDATA, eeprom: EEPROM }[space] + address;
}

export function addressOf(cell: number): { space: Space; address: number } {
  if (cell >= EEPROM) return { space: 'eeprom', address: cell - EEPROM };
  if (cell >= CODE) return { space: 'code', address: cell - CODE };
  if (cell >= XDATA) return { space: 'xdata', address: cell - XDATA };
  return cell >= SFR ? { space: 'direct', address: cell - SFR } : { space: 'idata', address: cell };
}

export function registerCell(register: Register): number {
  return (register.space === 'sfr' ? SFR : XDATA) + register.address;
}

const PAGES = 22;
const PAGE_BYTES = 0x10000;

/** WebAssembly reserves some 10 GB of addresses for any memory, which a limit such as `ulimit -v` may refuse. */
function webAssemblyMemory(): WebAssembly.Memory | undefined {
  try {
    return new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
  } catch {
    return undefined;
  }
}

/** The stored bytes. They live in WebAssembly memory so that translated code shares them. */
export class Memory {
  /** Without it the bytes are in ordinary memory, and nothing can be translated. */
  readonly shared = webAssemblyMemory();
  private readonly buffer = this.shared?.buffer ?? new ArrayBuffer(PAGES * PAGE_BYTES);
  readonly cells = new Uint8Array(this.buffer, 0, CELL_COUNT);
  readonly idata: Uint8Array;
  readonly xdata: Uint8Array;
  /** All 64 kB, whatever the chip has. */
  readonly code = this.cells.subarray(CODE, EEPROM);
  readonly eeprom: Uint8Array;
  private allocated = CELL_COUNT;

  constructor({ sizes }: Chip) {
    this.idata = this.cells.subarray(IDATA, IDATA + sizes.idata);
    this.xdata = this.cells.subarray(XDATA, XDATA + sizes.xdata);
    this.eeprom = this.cells.subarray(EEPROM, EEPROM + sizes.eeprom);
  }

  /** An array that translated code can reach too. */
  allocate<View>(
    Type: { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer, offset: number, length: number): View },
    length: number,
  ): View {
    const offset = this.allocated;
    this.allocated += Math.ceil((length * Type.BYTES_PER_ELEMENT) / 8) * 8;
    return new Type(this.buffer, offset, length);
  }
}
