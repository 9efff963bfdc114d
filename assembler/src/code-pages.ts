/** Tells which encoding a text or a path is in. */
import { isUtf8 } from 'node:buffer';
import type Iconv from 'iconv-lite';

/** Its tables take longer to load than a short run, and most files are ASCII or UTF-8. */
// eslint-disable-next-line @typescript-eslint/no-require-imports -- import() would make every reader of text async.
export const iconv = (): typeof Iconv => require('iconv-lite') as typeof Iconv;

/** Those that a text is guessed to be in. */
const CODE_PAGES = ['gbk', 'windows-1251', 'windows-1252'] as const;
export type CodePage = (typeof CODE_PAGES)[number];

/** What a tool may have written a file's name in: UTF-8, the ANSI code pages of Windows, and Russian DOS. */
const NAME_ENCODINGS = [
  ...['utf-8', 'gbk', 'windows-1251', 'big5', 'shift_jis', 'euc-kr', 'windows-1252', 'windows-1250', 'windows-1253'],
  ...['windows-1254', 'windows-1255', 'windows-1256', 'windows-1257', 'windows-1258', 'windows-874', 'ibm866'],
];

const LONGEST_PATH = 1000;

const isByteForByte = (text: string): boolean => !/[^\0-\xff]/.test(text);

/** Undefined for bytes that are not UTF-16. It needs no BOM. */
export function utf16Order(bytes: Buffer): 'utf16le' | 'utf16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf16be';
  const sample = bytes.subarray(0, 400);
  const zeros = [0, 0];
  for (const [index, byte] of sample.entries()) if (byte === 0) zeros[index & 1]++;
  if (zeros[1] > sample.length / 4 && zeros[0] < zeros[1] / 8) return 'utf16le';
  if (zeros[0] > sample.length / 4 && zeros[1] < zeros[0] / 8) return 'utf16be';
  return undefined;
}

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
    // Two small letters within a word, as in "Größe" or "ação", would be a rare character.
    const isInWord = lead >= 0xe0 && trail >= 0xdf && bytes[index + 1] >= 0x61 && bytes[index + 1] <= 0x7a;
    if (!isInWord) balance += trail >= 0xa1 ? 1 : -2;
  }
  return balance > 0;
}

/** For bytes that are not UTF-8; the likeliest comes first. */
export function likelyCodePages(bytes: Buffer): CodePage[] {
  if (looksCyrillic(bytes)) return ['windows-1251', 'windows-1252'];
  return looksChinese(bytes) ? ['gbk', 'windows-1252'] : ['windows-1252'];
}

/** Undefined unless the text gives back exactly these bytes. */
export function decodeExactly(bytes: Buffer, encoding: Iconv.Encoding): string | undefined {
  const text = iconv().decode(bytes, encoding);
  return iconv().encode(text, encoding).equals(bytes) ? text : undefined;
}

/** The bytes from which a text may have been read. */
function originsOf(text: string): Buffer[] {
  if (isByteForByte(text)) return [Buffer.from(text, 'latin1')];
  return CODE_PAGES.map((codePage) => iconv().encode(text, codePage)).filter(
    (bytes, index) => iconv().decode(bytes, CODE_PAGES[index]) === text,
  );
}

let last = { path: '', readings: [''] };

/**
 * A path from a text file, and then what else its bytes may mean. The text's code page is only a guess, and tools write
 * paths in the system's code page whatever the rest is in. So the reading that names a file is the right one.
 */
export function readingsOf(path: string): readonly string[] {
  if (!/[^\0-\x7f]/.test(path) || path.length > LONGEST_PATH) return [path];
  // One path is tried in many folders.
  if (last.path === path) return last.readings;
  const others = originsOf(path)
    .flatMap((bytes) => NAME_ENCODINGS.map((encoding) => iconv().decode(bytes, encoding)))
    .filter((reading) => !reading.includes('\uFFFD'));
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
  return likelyCodePages(bytes).flatMap((codePage) => decodeExactly(bytes, codePage) ?? [])[0] ?? text;
}
