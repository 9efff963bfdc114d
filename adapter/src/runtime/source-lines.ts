import { readFileSync } from 'node:fs';
import { decodeText } from '@probe51/assembler/text';
import type { SourcePlace } from '../firmware';

/** The lines of the program's sources. A file is read when first asked for. */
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
    return decodeText(readFileSync(file)).split('\n');
  } catch {
    return [];
  }
}
