import { readInput } from './errors';

/** Plain ASCII, which nearly all tool output is, needs no decoder: the code pages are slow to load. */
export async function textOf(bytes: Buffer): Promise<string> {
  const text = bytes.toString('latin1');
  if (!/[^\t\n\r\f -~]/.test(text)) return text.replace(/\r\n?/g, '\n');
  return (await import('@probe51/assembler')).decodeText(bytes);
}

export function readText(path: string): Promise<string> {
  return textOf(readInput(path));
}
