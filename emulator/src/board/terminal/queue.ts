import type { Machine } from '../../machine';

const CHUNK_LENGTH = 0x4000;

/** Typed bytes. They are kept in strings, which snapshots share instead of copying, so a long paste costs little. */
export class ByteQueue {
  private readonly state;

  constructor(machine: Machine) {
    this.state = machine.state.keep('terminal queue', { chunks: [] as string[], offset: 0, added: 0, taken: 0 });
  }

  get length(): number {
    return this.state.added - this.state.taken;
  }

  /** How many bytes have ever left it. */
  get taken(): number {
    return this.state.taken;
  }

  add(bytes: readonly number[]): void {
    const { chunks } = this.state;
    for (let start = 0; start < bytes.length; start += CHUNK_LENGTH) {
      const text = String.fromCharCode(...bytes.slice(start, start + CHUNK_LENGTH));
      if (chunks.length > 0 && chunks[chunks.length - 1].length < CHUNK_LENGTH) chunks[chunks.length - 1] += text;
      else chunks.push(text);
    }
    this.state.added += bytes.length;
  }

  take(): number {
    const { state } = this;
    const byte = state.chunks[0].charCodeAt(state.offset++) & 0xff;
    state.taken++;
    if (state.offset === state.chunks[0].length) {
      state.chunks.shift();
      state.offset = 0;
    }
    return byte;
  }
}
