/** Turns a whole image into source that assembles back to the same bytes. */
import type { Chip } from '../description';
import { decode, type Decoded } from '../isa';
import { hexDigits } from '../support';
import { formatInstruction, intelHex } from './format';
import { chipNames, type NameOf } from './names';

interface Image {
  readonly chip: Chip;
  readonly segments: readonly { readonly address: number; readonly bytes: Uint8Array }[];
  /** Further bytes that are known not to be code. */
  readonly data?: Image['segments'];
  /** Names for code addresses. They must be distinct, and legal as labels. */
  readonly labels?: ReadonlyMap<number, string>;
  /** Addresses known to hold instructions, besides those that reset and the interrupts lead to. */
  readonly entries?: Iterable<number>;
}

const BYTES_PER_ROW = 8;

/** Follows jumps from each entry in turn, so that tables between routines do not put the decoding out of step. */
class Trace {
  readonly code = new Uint8Array(0x10000);
  readonly present = new Uint8Array(0x10000);
  readonly instructions = new Map<number, Decoded>();
  private readonly claimed = new Uint8Array(0x10000);

  constructor(segments: Image['segments'], data: Image['segments']) {
    for (const { address, bytes } of data) this.claimed.fill(1, address, address + bytes.length);
    for (const { address, bytes } of [...segments, ...data]) {
      this.code.set(bytes, address);
      this.present.fill(1, address, address + bytes.length);
    }
  }

  isFree(address: number): boolean {
    return this.present[address] === 1 && !this.claimed[address];
  }

  claim(address: number): Decoded | undefined {
    const decoded = decode(this.code, address);
    if (!decoded) return undefined;
    const end = address + decoded.instruction.length;
    for (let at = address; at < end; at++) if (!this.isFree(at)) return undefined;
    this.claimed.fill(1, address, end);
    this.instructions.set(address, decoded);
    return decoded;
  }

  follow(entry: number): void {
    const pending = [entry];
    for (let address = pending.pop(); address !== undefined; address = pending.pop()) {
      const decoded = this.claim(address);
      if (!decoded) continue;
      const { instruction, target } = decoded;
      if (target !== undefined) pending.push(target);
      if (instruction.goesOn) pending.push(address + instruction.length);
    }
  }
}

function row(text: string, comment: string): string {
  return `        ${text.padEnd(47)} ; ${comment}`;
}

export function disassembleImage({
  chip,
  segments,
  data = [],
  labels = new Map<number, string>(),
  entries = [],
}: Image): string {
  const trace = new Trace(segments, data);
  const { code, present, instructions } = trace;
  for (const entry of [0, ...entries, ...chip.interrupts.map(({ vector }) => vector)]) trace.follow(entry);
  const reached = new Set(instructions.keys());
  for (let address = 0; address < code.length; address++) trace.claim(address);

  const names = new Map([...labels].filter(([address]) => instructions.has(address)));
  const taken = new Set([...names.values()].map((name) => name.toUpperCase()));
  for (const { target } of instructions.values()) {
    if (target === undefined || names.has(target) || !instructions.has(target)) continue;
    const name = `L${hexDigits(target, 4)}`;
    if (!taken.has(name)) names.set(target, name);
  }
  const ofChip = chipNames(chip);
  const nameOf: NameOf = (space, address) => {
    if (space === 'code') return names.get(address);
    const name = ofChip(space, address);
    return name && taken.has(name) ? undefined : name;
  };

  const rows = [
    '; A ? marks what no jump or call was seen to reach: it may be data.',
    `$MOD${chip.title.replace(/\W/g, '')}`,
  ];
  for (let address = 0; address < code.length;) {
    if (!present[address]) {
      address++;
      continue;
    }
    if (!present[address - 1]) rows.push('', `        ORG ${intelHex(address, 4)}`);
    if (names.has(address)) rows.push(`${names.get(address)}:`);
    const decoded = instructions.get(address);
    let length = decoded?.instruction.length ?? 1;
    while (!decoded && length < BYTES_PER_ROW && trace.isFree(address + length)) length++;
    const bytes = [...code.subarray(address, address + length)];
    const text = decoded ? formatInstruction(decoded, nameOf) : `DB ${bytes.map((byte) => intelHex(byte)).join(',')}`;
    const digits = bytes.map((byte) => hexDigits(byte)).join(' ');
    rows.push(row(text, `${hexDigits(address, 4)}${reached.has(address) ? ' ' : '?'} ${digits}`));
    address += length;
  }
  return [...rows, '', '        END', ''].join('\n');
}
