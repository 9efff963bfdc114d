/** Tells which code page bytes are in. It uses the runtime's own decoders, since iconv-lite's tables are slow to load. */
import { isUtf8 } from 'node:buffer';

/** Those that a text is guessed to be in. */
const CODE_PAGES = ['gbk', 'windows-1251', 'windows-1252'] as const;
export type CodePage = (typeof CODE_PAGES)[number];

/** What a tool may have written a file's name in: UTF-8, the ANSI code pages of Windows, and Russian DOS. */
const NAME_ENCODINGS = [
  ...['utf-8', 'gbk', 'windows-1251', 'big5', 'shift_jis', 'euc-kr', 'windows-1252', 'windows-1250', 'windows-1253'],
  ...['windows-1254', 'windows-1255', 'windows-1256', 'windows-1257', 'windows-1258', 'windows-874', 'ibm866'],
];

/** In code page 1251, with the letters of Ukrainian and Belarusian. */
const [CAPITAL, SMALL] = ['[\xc0-\xdf\xa1\xa5\xa8\xaa\xaf\xb2]', '[\xe0-\xff\xa2\xb4\xb8\xba\xbf\xb3]'];
const SMALL_WORD = new RegExp(`^\xab?${CAPITAL}?${SMALL}+\xbb?$`);
const CAPITAL_WORD = /^[\xc0-\xdf\xa8]+$/;

/**
 * A Cyrillic word is a run of high bytes, of any length and in one letter case. Chinese, Japanese and Korean come in
 * pairs of bytes that cross the cases at random, and an accented letter stands beside plain ones.
 */
function looksCyrillic(bytes: Buffer): boolean {
  const text = bytes.toString('latin1');
  let balance = 0;
  for (const { 0: run, index } of text.matchAll(/[\x80-\xff]+/g)) {
    if (run.length < 3) balance -= /[a-z]/i.test(text.charAt(index - 1) + text.charAt(index + run.length)) ? 1 : 0;
    // A line that is drawn with one character says nothing.
    else if (run.startsWith(run[0].repeat(3))) continue;
    else if (SMALL_WORD.test(run)) balance += run.length === 4 ? 1 : run.length;
    else if (CAPITAL_WORD.test(run)) balance += run.length % 2 === 1 || run.length > 8 ? run.length / 2 : 0;
    else balance -= run.length;
  }
  return balance > 1;
}

/** Common Chinese characters have two high bytes; an accented letter mostly stands beside plain ones. */
function looksChinese(bytes: Buffer): boolean {
  let balance = 0;
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] < 0x80) continue;
    const [lead, trail] = [bytes[index], bytes[++index]];
    // Two small letters, as in "öß" or "çã", would be a rare character.
    if (lead < 0xe0 || trail < 0xdf) balance += trail >= 0xa1 ? 1 : -2;
  }
  return balance > 0;
}

/** For bytes that are not UTF-8; the likeliest comes first. */
export function likelyCodePages(bytes: Buffer): CodePage[] {
  if (looksCyrillic(bytes)) return ['windows-1251', 'windows-1252'];
  return looksChinese(bytes) ? ['gbk', 'windows-1252'] : ['windows-1252'];
}

/** Undefined if the bytes are not in that encoding, or if this runtime lacks it. */
function decode(bytes: Uint8Array, encoding: string, fatal = true): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal });
    // Unless it is a stream, some versions of Node take Windows-1252 for Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

const encoders = new Map<CodePage, ReadonlyMap<string, readonly number[]>>();

/** The runtime has no encoders, so this one is its decoder's table, turned round. */
function encoderFor(codePage: CodePage): ReadonlyMap<string, readonly number[]> {
  let encoder = encoders.get(codePage);
  if (!encoder) {
    const codes = Array.from({ length: 0x80 }, (_, low) => [0x80 + low]);
    for (let lead = 0x81; codePage === 'gbk' && lead < 0xff; lead++)
      for (let trail = 0x40; trail < 0xff; trail++) codes.push([lead, trail]);
    const lines = Uint8Array.from(codes.flatMap((code) => [...code, 0x0a]));
    const characters = decode(lines, codePage, false)?.split('\n') ?? [];
    encoders.set(codePage, (encoder = new Map(characters.map((character, index) => [character, codes[index]]))));
  }
  return encoder;
}

function encode(text: string, codePage: CodePage): Buffer | undefined {
  const codes = [...text].map((character) =>
    character < '\x80' ? [character.charCodeAt(0)] : encoderFor(codePage).get(character),
  );
  return codes.every((code) => code !== undefined) ? Buffer.from(codes.flat()) : undefined;
}

const isByteForByte = (text: string): boolean => !/[^\0-\xff]/.test(text);
const LONGEST_PATH = 1000;
let last = { path: '', readings: [''] };

/**
 * A path from a text file, and then what else its bytes may mean. The text's code page is only a guess, and tools write
 * paths in the system's code page whatever the rest is in. So the reading that names a file is the right one.
 */
export function readingsOf(path: string): readonly string[] {
  if (!/[^\0-\x7f]/.test(path) || path.length > LONGEST_PATH) return [path];
  // One path is tried in many folders.
  if (last.path === path) return last.readings;
  const origins = isByteForByte(path)
    ? [Buffer.from(path, 'latin1')]
    : CODE_PAGES.flatMap((codePage) => encode(path, codePage) ?? []);
  const others = origins.flatMap((bytes) => NAME_ENCODINGS.flatMap((encoding) => decode(bytes, encoding) ?? []));
  last = { path, readings: [...new Set([path, ...others])] };
  return last.readings;
}

/** What `find` gives for the first reading of a path for which it gives anything. */
export function findByAnyReading<Found>(path: string, find: (reading: string) => Found | undefined): Found | undefined {
  const asWritten = find(path);
  if (asWritten !== undefined) return asWritten;
  for (const reading of readingsOf(path).slice(1)) {
    const found = find(reading);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** For the user to read: text that may have been taken a character for each byte, in its likeliest code page. */
export function legible(text: string): string {
  if (!isByteForByte(text)) return text;
  const bytes = Buffer.from(text, 'latin1');
  if (isUtf8(bytes)) return bytes.toString();
  return likelyCodePages(bytes).flatMap((codePage) => decode(bytes, codePage) ?? [])[0] ?? text;
}
