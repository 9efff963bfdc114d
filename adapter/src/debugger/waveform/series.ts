/** Signals that hold a value until the next change, stored compactly and within one shared bound. */

const CHUNK_BITS = 12;
const CHUNK_LENGTH = 1 << CHUNK_BITS;
const CHUNK_MASK = CHUNK_LENGTH - 1;

interface Chunk {
  readonly times: Float64Array;
  /** The value in the low half, and the address of the instruction that was executing in the high half. */
  readonly details: Uint32Array;
}

/** Hands out storage. Once it is used up, the longest series loses its oldest changes, so slow signals keep theirs. */
export class SeriesPool {
  private readonly members: Series[] = [];

  constructor(private readonly capacity: number) {}

  create(): Series {
    const series = new Series(() => this.allocate());
    this.members.push(series);
    return series;
  }

  private allocate(): Chunk {
    const used = this.members.reduce((sum, { chunkCount }) => sum + chunkCount * CHUNK_LENGTH, 0);
    const longest = this.members.reduce((a, b) => (b.chunkCount > a.chunkCount ? b : a));
    if (used >= this.capacity && longest.chunkCount > 1) return longest.dropOldestChunk();
    return { times: new Float64Array(CHUNK_LENGTH), details: new Uint32Array(CHUNK_LENGTH) };
  }
}

export class Series {
  length = 0;
  private readonly chunks: Chunk[] = [];

  constructor(private readonly allocate: () => Chunk) {}

  get chunkCount(): number {
    return this.chunks.length;
  }

  time(index: number): number {
    return this.chunks[index >> CHUNK_BITS].times[index & CHUNK_MASK];
  }

  value(index: number): number {
    return this.chunks[index >> CHUNK_BITS].details[index & CHUNK_MASK] & 0xffff;
  }

  pc(index: number): number {
    return this.chunks[index >> CHUNK_BITS].details[index & CHUNK_MASK] >>> 16;
  }

  /** Times must not fall. */
  append(nanos: number, value: number, pc: number): void {
    if (this.length === this.chunks.length * CHUNK_LENGTH) this.chunks.push(this.allocate());
    const { times, details } = this.chunks[this.length >> CHUNK_BITS];
    times[this.length & CHUNK_MASK] = nanos;
    details[this.length & CHUNK_MASK] = (pc << 16) | value;
    this.length++;
  }

  /** Like `append`, but only real changes are kept: a value that lasts no time at all was never there. */
  set(nanos: number, value: number, pc: number): void {
    if (this.length > 0 && this.time(this.length - 1) === nanos) this.length--;
    if (this.length === 0 || this.value(this.length - 1) !== value) this.append(nanos, value, pc);
  }

  /** The number of changes at or before a time. */
  countUntil(nanos: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.time(middle) <= nanos) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  truncate(length: number): void {
    this.length = length;
    this.chunks.length = Math.ceil(length / CHUNK_LENGTH);
  }

  dropOldestChunk(): Chunk {
    this.length -= CHUNK_LENGTH;
    return this.chunks.shift()!;
  }
}
