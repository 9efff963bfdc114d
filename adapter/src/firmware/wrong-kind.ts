/** Tells a file that is not what its name says, so that it gets one message and not one for each line. */
import { extname } from 'node:path';
import { InputError } from '@probe51/emulator';

const NAME_THE_FIRMWARE = 'Name the source, or the .hex file built from it.';
const DOWNLOAD_AGAIN = 'Download the raw file again.';

const FOREIGN: readonly (readonly [start: RegExp, what: string, cure: string])[] = [
  [/^\x7fELF/, 'an ELF file', 'Convert it with "objcopy -O ihex", or name the .hex file.'],
  [/^MZ[^]*This program/, 'a Windows program', NAME_THE_FIRMWARE],
  [/^%PDF-/, 'a PDF document', NAME_THE_FIRMWARE],
  [/^\x89PNG|^\xff\xd8\xff[^]{3}(JFIF|Exif)/, 'a picture', NAME_THE_FIRMWARE],
  // eslint-disable-next-line no-control-regex
  [/^(PK\x03\x04|Rar!|7z\xbc\xaf|\x1f\x8b\x08)/, 'an archive or an office document', 'Name a file of firmware.'],
  [/^\{\\rtf/, 'rich text', 'Save it as plain text.'],
  [/^\s*<(!doctype html|html)/i, 'a web page', DOWNLOAD_AGAIN],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Fetch the file with "git lfs pull".'],
  [/^S0[0-9A-F]{8,}\r?\n/, 'a file of Motorola S-records', 'Convert it to Intel HEX.'],
];

export function looksLikeIntelHex(text: string): boolean {
  return /^\s*:[0-9a-f]{10}/i.test(text);
}

/** UTF-16 has its zeros at every other place. A stray one, or padding at the end, does not make a file binary. */
function isBinary(start: Buffer): boolean {
  const end = start.indexOf(0x1a) < 0 ? start.length : start.findLastIndex((byte) => byte !== 0 && byte !== 0x1a);
  if (/^(\xff\xfe|\xfe\xff)/.test(start.toString('latin1', 0, 2))) return false;
  const controls = start.subarray(0, end).filter((byte) => (byte > 0 && byte < 7) || (byte > 13 && byte < 26));
  return controls.length > Math.max(2, end / 50);
}

export function refuseWrongKind(path: string, bytes: Buffer, expected: 'source' | 'image'): void {
  const start = bytes.subarray(0, 1024);
  const text = start.toString('latin1');
  const [, what, cure] = FOREIGN.find(([pattern]) => pattern.test(text)) ?? [];
  if (what) throw new InputError(`this is ${what}, not an 8051 ${expected}. ${cure}`, path);
  const isRaw = extname(path).toLowerCase() === '.bin';
  if ((expected === 'source' || isRaw) && looksLikeIntelHex(text.replace(/^[\xef\xbb\xbf\xfe\xff]+|\0/g, ''))) {
    const rename = /\.(hex|ihx)$/i.test(path) ? 'Name the source.' : 'Rename it to .hex.';
    throw new InputError(`this is Intel HEX text, not a ${isRaw ? 'raw image' : 'source'}. ${rename}`, path);
  }
  if (expected === 'source' && isBinary(start)) {
    throw new InputError('this is a binary file, not a source. If it is a raw image, rename it to .bin.', path);
  }
}
