import { InputError, hexDigits } from '@probe51/emulator';

export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
}

const SIZE = 0x10000;

/** Collects the bytes of a 64 kB space from records in any order. */
export class Image {
  private readonly bytes = new Uint8Array(SIZE);
  /** 1 at each address that has a byte. */
  private readonly isLoaded = new Uint8Array(SIZE);

  /** Without `onOverlap`, two values for one address are an error. With it, the later one counts. */
  constructor(private readonly onOverlap?: (address: number) => void) {}

  static of(segments: readonly Segment[]): Image {
    const image = new Image();
    for (const { address, bytes } of segments) image.store(address, bytes);
    return image;
  }

  /** `file` and `line` are for the error. */
  put(address: number, data: Uint8Array, file: string, line?: number): void {
    if (address + data.length > SIZE) {
      const problem = `it has data up to ${hexDigits(address + data.length - 1, 4)}h, beyond the 8051's 64 kB. Code banking is not supported; check that it was built for an 8051.`;
      throw new InputError(problem, file, line);
    }
    for (let at = address; at < address + data.length; at++) {
      if (!this.isLoaded[at] || this.bytes[at] === data[at - address]) continue;
      if (!this.onOverlap) {
        const problem = `address ${hexDigits(at, 4)}h is given two different values. Move the code that overlaps, and build again.`;
        throw new InputError(problem, file, line);
      }
      this.onOverlap(at);
    }
    this.store(address, data);
  }

  private store(address: number, data: Uint8Array): void {
    this.bytes.set(data, address);
    this.isLoaded.fill(1, address, address + data.length);
  }

  /** Removes a byte, and returns it. */
  take(address: number): number | undefined {
    const byte = this.isLoaded[address] ? this.bytes[address] : undefined;
    this.bytes[address] = this.isLoaded[address] = 0;
    return byte;
  }

  /** Whether every byte of `other` is here too. */
  contains(other: Image): boolean {
    return other.segments.every(({ address, bytes }) =>
      bytes.every((byte, index) => this.isLoaded[address + index] && this.bytes[address + index] === byte),
    );
  }

  /** Whether it has no byte beyond those of `other`, but for what tools fill gaps with. */
  isPaddedCopyOf(other: Image): boolean {
    return this.segments.every(({ address, bytes }) =>
      bytes.every((byte, index) => other.isLoaded[address + index] || byte === 0 || byte === 0xff),
    );
  }

  get segments(): Segment[] {
    const segments: Segment[] = [];
    for (let address = this.isLoaded.indexOf(1); address >= 0;) {
      const gap = this.isLoaded.indexOf(0, address);
      const end = gap < 0 ? SIZE : gap;
      segments.push({ address, bytes: this.bytes.slice(address, end) });
      address = this.isLoaded.indexOf(1, end);
    }
    return segments;
  }

  /** All 64 kB, with 0 where there is nothing. */
  get code(): Uint8Array {
    return this.bytes.slice();
  }
}
