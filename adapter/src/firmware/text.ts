import { readInput } from './errors';
import { refuseBeyond } from './limits';

/** Plain ASCII, which nearly all tool output is, needs no decoder: the code pages are slow to load. */
export async function textOf(bytes: Buffer): Promise<string> {
  const text = bytes.toString('latin1');
  if (!/[^\t\n\r\f -~]/.test(text)) return text.replace(/\r\n?/g, '\n');
  return (await import('@probe51/assembler')).decodeText(bytes);
}

export async function readText(path: string, megabytes?: number): Promise<string> {
  const text = await textOf(readInput(path, megabytes));
  for (let count = 0, end = -1; (end = text.indexOf('\n', end + 1)) >= 0;) refuseBeyond('lines', ++count, path);
  return text;
}
