import { decode } from '../isa';

export const REGION_BITS = 7;
const LONGEST = 1 << REGION_BITS;
/** Long regions are left less often, but V8 needs much memory to optimise one. So only the first few are long. */
const LONG_REGIONS = 16;
const SHORT = 48;

export interface Partition {
  /** The addresses of each region's instructions. */
  readonly regions: readonly (readonly number[])[];
  /** For each address that jumps or calls lead to: where they are, lowest first. */
  readonly sources: ReadonlyMap<number, readonly number[]>;
}

/**
 * Cuts rising addresses into regions where the fewest jumps cross. A loop counts for more, and a short one for most.
 * `earlier` is the number of regions that there are already.
 */
export function partition(code: Uint8Array, addresses: readonly number[], earlier: number): Partition {
  const crossings = new Float32Array(0x10000);
  const sources = new Map<number, number[]>();
  for (const address of addresses) {
    const { instruction, target } = decode(code, address) ?? {};
    if (instruction?.goesOn) crossings[(address + instruction.length) & 0xffff]++;
    if (target === undefined) continue;
    sources.set(target, [...(sources.get(target) ?? []), address]);
    if (Math.abs(target - address) > LONGEST) continue;
    const weight = target < address ? LONGEST / (address - target) : 1;
    for (let at = Math.min(address, target) + 1; at <= Math.max(address, target); at++) crossings[at] += weight;
  }
  const regions: number[][] = [];
  for (let first = 0, end; first < addresses.length; first = end) {
    const longest = earlier + regions.length < LONG_REGIONS ? LONGEST : SHORT;
    end = Math.min(addresses.length, first + longest);
    for (let cut = end; end < addresses.length && cut > first + longest / 3; cut--) {
      if (crossings[addresses[cut]] < crossings[addresses[end]]) end = cut;
    }
    regions.push(addresses.slice(first, end));
  }
  return { regions, sources };
}
