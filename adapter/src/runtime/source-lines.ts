import { readFileSync } from 'node:fs';
import type { SourcePlace } from '../firmware';

/** The lines of the program's sources, for finding ASCII words in them. A file is read when first asked for. */
export class SourceLines {
  private readonly files = new Map<string, readonly string[]>();

  /** The text from `before` lines above a place to `after` lines below it; empty if the file cannot be read. */
  around({ file, line }: SourcePlace, before = 0, after = 0): string {
    const lines = this.files.get(file) ?? this.files.set(file, readLines(file)).get(file)!;
    return lines.slice(Math.max(0, line - 1 - before), line + after).join('\n');
  }
}

function readLines(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    const isUtf16 = bytes.subarray(0, 200).includes(0);
    if (isUtf16 && (bytes[0] === 0xfe || bytes[0] === 0) && bytes.length % 2 === 0) bytes.swap16();
    return bytes.toString(isUtf16 ? 'utf16le' : 'latin1').split(/\r\n?|\n/);
  } catch {
    return [];
  }
}
