import type { Line, SourcePlace } from './symbols';

/** Where a tool says that a line starts. `limit` is where the code that it belongs to ends. */
export interface LineStart extends SourcePlace {
  readonly start: number;
  readonly limit: number;
}

/** Each line lasts until the next. Of those that share an address, the one given last gets the code. */
export function spanLines(starts: readonly LineStart[]): Line[] {
  const sorted = starts.toSorted((a, b) => a.start - b.start);
  const lines: Line[] = [];
  for (const [index, { file, line, start, limit }] of sorted.entries()) {
    const end = Math.max(start, Math.min(limit, sorted[index + 1]?.start ?? limit));
    const last = lines.at(-1);
    if (last?.end === start && last.line === line && last.file === file) lines[lines.length - 1] = { ...last, end };
    else lines.push({ file, line, start, end });
  }
  return lines;
}
