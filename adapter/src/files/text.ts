import { isAscii } from 'node:buffer';
import { readInput } from './errors';
import { refuseBeyond } from './limits';

const CTRL_Z = 0x1a;

/** Plain ASCII, which nearly all tool output is, needs no decoder. */
export async function textOf(bytes: Buffer): Promise<string> {
  if (isAscii(bytes) && !bytes.includes(0) && !bytes.includes(CTRL_Z)) {
    const text = bytes.toString('latin1');
    return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
  }
  return (await import('@probe51/assembler/text')).decodeText(bytes);
}

export async function readText(path: string, megabytes?: number): Promise<string> {
  const text = await textOf(readInput(path, megabytes));
  for (let count = 0, end = -1; (end = text.indexOf('\n', end + 1)) >= 0;) refuseBeyond('lines', ++count, path);
  return text;
}

/** Visits the rows that a pattern with the flags `gm` matches. One at a time, since a file may have 100,000. */
export function forEachMatch(text: string, pattern: RegExp, visit: (match: RegExpExecArray) => void): void {
  pattern.lastIndex = 0;
  for (let match; (match = pattern.exec(text));) visit(match);
}
