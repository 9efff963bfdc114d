import { isAscii } from 'node:buffer';
import { readInput } from './errors';
import { refuseBeyond } from './limits';

const CTRL_Z = 0x1a;

function byteForByte(bytes: Buffer): string {
  const text = bytes.toString('latin1');
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

function withinLimit(text: string, path: string): string {
  for (let count = 0, end = -1; (end = text.indexOf('\n', end + 1)) >= 0;) refuseBeyond('lines', ++count, path);
  return text;
}

/** Plain ASCII needs no decoder. */
export async function textOf(bytes: Buffer): Promise<string> {
  if (isAscii(bytes) && !bytes.includes(0) && !bytes.includes(CTRL_Z)) return byteForByte(bytes);
  return (await import('@probe51/assembler/text')).decodeText(bytes);
}

export async function readText(path: string, megabytes?: number): Promise<string> {
  return withinLimit(await textOf(readInput(path, megabytes)), path);
}

/** A character for each byte: a tool writes paths in the system's code page, and quotes a source in the source's own. */
export function readToolOutput(path: string): string {
  return withinLimit(byteForByte(readInput(path)), path);
}

/** Visits the rows that a pattern with the flags `gm` matches. One at a time, since a file may have 100,000. */
export function forEachMatch(text: string, pattern: RegExp, visit: (match: RegExpExecArray) => void): void {
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) visit(match);
}
