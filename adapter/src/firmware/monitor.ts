/** Stands in for the monitor or boot loader above which a program was linked. */
import { hexDigits } from '@probe51/emulator';
import type { Segment } from './image';
import type { Program } from './program';

const LJMP = 0x02;
/** No monitor is smaller. A program that starts lower has only lost its jump at 0000h. */
const LOWEST_ORIGIN = 0x400;
const PAGE = 0x100;

export interface Entry {
  readonly start: number;
  /** The jumps that take the monitor's place. */
  readonly jumps: readonly Segment[];
  readonly notes: readonly string[];
}

/** Undefined for a program that has the reset vector to itself. */
function originOf({ segments, lines, tool, chip }: Program): number | undefined {
  const [{ address: lowest }] = segments;
  if (lowest < LOWEST_ORIGIN) return undefined;
  if (tool !== 'assembler') return lowest;
  // Tables and handlers may lie below the first instruction.
  const isVector = (address: number): boolean =>
    chip.interrupts.some(({ vector }) => vector === address - (lowest & -PAGE));
  const firsts = lines.filter(({ start }, index) => lines[index - 1]?.end !== start);
  return firsts.find(({ start }) => !isVector(start))?.start ?? lowest;
}

/** `asked` is the user's own start address. With 0, the image runs as it would on a bare chip. */
export function entryOf(program: Program, asked: number | undefined): Entry {
  const start = asked ?? originOf(program) ?? 0;
  if (start === 0) return { start, jumps: [], notes: [] };
  const [{ address: lowest }] = program.segments;
  const bases = lowest < PAGE ? [] : [start & -PAGE, lowest & -PAGE];
  const isCode = (address: number): boolean =>
    program.tool === 'assembler' ? program.lineAt(address)?.start === address : program.isLoaded(address);
  const handlersAt = (base: number): number[] =>
    program.chip.interrupts.map(({ vector }) => vector).filter((vector) => isCode(base + vector));
  const base = bases.find((candidate) => handlersAt(candidate).length > 0);
  const jump = (address: number, to: number): Segment => ({ address, bytes: Uint8Array.of(LJMP, to >> 8, to) });
  const forwarded = base === undefined ? [] : handlersAt(base).map((vector) => jump(vector, base + vector));
  const jumps = [...(lowest > 2 ? [jump(0, start)] : []), ...forwarded].sort((a, b) => a.address - b.address);
  const why = asked === undefined ? 'it has no code below that, as for a monitor or boot loader' : 'as it was set';
  const vectors = base === undefined ? '' : ` Interrupts are forwarded to the vectors above ${hexDigits(base, 4)}h.`;
  const cure = asked === undefined ? ' Another address: --start, or "start" in launch.json.' : '';
  return { start, jumps, notes: [`Start: ${hexDigits(start, 4)}h (${why}).${vectors}${cure}`] };
}
