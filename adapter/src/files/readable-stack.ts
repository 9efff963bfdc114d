import { readFileSync } from 'node:fs';
import { SourceMap, type SourceMapPayload } from 'node:module';

/** A line of V8's stack: what comes before the path, the path, the line and the column. */
const FRAME = /^( +at (?:async )?(?:.*? \()??)((?:[A-Za-z]:\\|\\\\|\/).*\.js):(\d+):(\d+)/gm;

function placeInSource(file: string, line: number, column: number): string | undefined {
  try {
    const map = new SourceMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')) as SourceMapPayload);
    const entry = map.findEntry(line - 1, column - 1);
    if (!('originalSource' in entry)) return undefined;
    return `${entry.originalSource.replace(/^(\.\.\/)+/, '')}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  } catch {
    return undefined;
  }
}

/**
 * The stack of an error of our own, with the places in the TypeScript. Node can do that too, but then it reads every
 * source map at each start.
 */
export function readableStack(error: unknown): string {
  const stack = (error instanceof Error && error.stack) || String(error);
  return stack.replace(FRAME, (frame, start: string, file: string, line: string, column: string) => {
    const place = placeInSource(file, Number(line), Number(column));
    return place === undefined ? frame : start + place;
  });
}
