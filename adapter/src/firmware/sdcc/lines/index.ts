/** Mends SDCC's line table where it names a line that is not the one executing. */
import { decode, type Decoded } from '@probe51/emulator';
import type { Line } from '../../symbols';
import { glueStarts } from './glue';
import { assemblyStarts } from './inline-assembly';
import type { CodeLine, Start } from './pieces';
import { withoutStrayCode } from './stray-code';

function instructionsOf({ start, end }: Line, code: Uint8Array, listed: Uint8Array): Decoded[] {
  const found: Decoded[] = [];
  for (let address = start; address < end;) {
    // A listing tells instructions from the tables between them.
    const decoded = listed[address] || !listed[start] ? decode(code, address) : undefined;
    if (decoded) found.push(decoded);
    address += decoded?.instruction.length ?? 1;
  }
  return found;
}

function cut(line: Line, starts: readonly Start[]): Line[] {
  const pieces: Line[] = [];
  for (const start of starts[0]?.start === line.start ? starts : [line, ...starts]) {
    const last = pieces.at(-1);
    if (last?.line === start.line && last.file === start.file && last.isGlue === start.isGlue) continue;
    if (last) pieces[pieces.length - 1] = { ...last, end: start.start };
    pieces.push({ ...start, end: line.end });
  }
  return pieces;
}

/** `listed` is 1 where a listing has an instruction. `sources` are the rows of each file, with comments blanked. */
export function mendLines(
  lines: readonly Line[],
  code: Uint8Array,
  listed: Uint8Array,
  sources: ReadonlyMap<string, readonly string[]>,
): Line[] {
  const all = withoutStrayCode(lines, code, sources).map((line): CodeLine => ({
    line,
    source: sources.get(line.file),
    instructions: () => instructionsOf(line, code, listed),
  }));
  const glue = glueStarts(all, code, listed);
  return all.flatMap((each) => {
    const ofGlue = glue.get(each.line) ?? [];
    const ofAssembly = assemblyStarts(each).filter(({ start }) => start < (ofGlue[0]?.start ?? Infinity));
    return ofGlue.length + ofAssembly.length === 0 ? each.line : cut(each.line, [...ofAssembly, ...ofGlue]);
  });
}
