/** Works out from a routine's code what it has pushed. The chip records only calls, to stay fast. */
import { decode, effectsOf, type Decoded } from '@probe51/emulator';
import { isIndirectJump } from '../firmware/code-walk';
import { stackPointerUse } from './stack-pointer';

/** What holds on every way to an instruction. */
export interface Pushes {
  /** The direct addresses that the top bytes came from, the top one last; undefined where the ways differ. */
  readonly sources: readonly (number | undefined)[];
  /** There are no other bytes since the routine's entry, or since it loaded SP. */
  readonly isComplete: boolean;
  /** The constant that the routine loaded SP with; `entry` if it has not. */
  readonly base: number | 'entry' | undefined;
}

function moved({ sources, isComplete, base }: Pushes, by: number): Pushes {
  if (by >= 0) return { sources: [...sources, ...new Array<undefined>(by).fill(undefined)], isComplete, base };
  return { sources: sources.slice(0, by), isComplete: isComplete && sources.length >= -by, base };
}

/** Negative for a POP. A call takes back what it pushes. */
function bytesPushedBy(decoded: Decoded): number {
  return decoded.instruction.flow === 'next' ? effectsOf(decoded).stackChange : 0;
}

function after(code: Uint8Array, decoded: Decoded, before: Pushes): Pushes {
  const { sources, base } = before;
  const use = stackPointerUse(code, decoded);
  if (use?.kind === 'move') return moved(before, use.by);
  if (use?.kind === 'leave' && sources.includes(use.pointer))
    return { ...before, sources: sources.slice(0, sources.lastIndexOf(use.pointer) + 1) };
  if (use?.kind === 'leave' || use?.kind === 'load') {
    const constant = use.kind === 'load' ? use.constant : undefined;
    return { sources: [], isComplete: constant !== undefined, base: constant ?? base };
  }
  const change = bytesPushedBy(decoded);
  if (change > 0) return { ...before, sources: [...sources, decoded.values[0]] };
  return change < 0 ? moved(before, change) : before;
}

/** Gives `known` itself if `other` adds no doubt. */
function merged(known: Pushes, other: Pushes): Pushes {
  const length = Math.min(known.sources.length, other.sources.length);
  const [mine, theirs] = [known, other].map(({ sources }) => sources.slice(sources.length - length));
  const sources = mine.map((source, index) => (source === theirs[index] ? source : undefined));
  const base = known.base === other.base ? known.base : undefined;
  const isComplete = known.isComplete && other.isComplete && known.sources.length === other.sources.length;
  const isSame = length === known.sources.length && sources.every((source, index) => source === mine[index]);
  return isSame && base === known.base && isComplete === known.isComplete ? known : { sources, isComplete, base };
}

/** The rows of a table of jumps that follows `JMP @A+DPTR`. */
function tableAfter(code: Uint8Array, start: number): number[] {
  const rows: number[] = [];
  for (let row = decode(code, start); row && /^[SAL]JMP$/.test(row.instruction.mnemonic) && rows.length < 128;) {
    rows.push(row.address);
    row = decode(code, (row.address + row.instruction.length) & 0xffff);
  }
  return rows;
}

function successors(code: Uint8Array, decoded: Decoded): number[] {
  const { address, instruction, target } = decoded;
  const next = (address + instruction.length) & 0xffff;
  if (isIndirectJump(decoded)) return tableAfter(code, next);
  const jumps = target === undefined || instruction.flow === 'call' ? [] : [target];
  return instruction.goesOn ? [...jumps, next] : jumps;
}

/** For each instruction that a way which can be followed leads to from `entry`. Calls are taken to leave SP as it was. */
export function pushesFrom(
  code: Uint8Array,
  isLoaded: (address: number) => boolean,
  entry: number,
): Map<number, Pushes> {
  const known = new Map<number, Pushes>([[entry, { sources: [], isComplete: true, base: 'entry' }]]);
  const pending = [entry];
  for (let at = pending.pop(); at !== undefined; at = pending.pop()) {
    const decoded = isLoaded(at) && decode(code, at);
    if (!decoded) continue;
    const pushes = after(code, decoded, known.get(at)!);
    for (const next of successors(code, decoded)) {
      const earlier = known.get(next);
      known.set(next, earlier ? merged(earlier, pushes) : pushes);
      if (known.get(next) !== earlier) pending.push(next);
    }
  }
  return known;
}

/** How many bytes the code from `start` takes off the stack before it returns; undefined if it loads SP first. */
export function popsBeforeReturn(
  code: Uint8Array,
  isLoaded: (address: number) => boolean,
  start: number,
): number | undefined {
  const pops = new Map([[start, 0]]);
  for (const [address, count] of pops) {
    const decoded = isLoaded(address) && decode(code, address);
    if (!decoded) continue;
    if (decoded.instruction.flow === 'return' && count >= 0) return count;
    const use = stackPointerUse(code, decoded);
    if (use?.kind === 'load' || use?.kind === 'leave') continue;
    const change = use?.kind === 'move' ? use.by : bytesPushedBy(decoded);
    for (const next of successors(code, decoded)) if (!pops.has(next)) pops.set(next, count - change);
  }
  return undefined;
}
