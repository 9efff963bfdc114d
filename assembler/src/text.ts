/** Turns the bytes of a user's text file into a string, and strings back into that file's bytes. */
import { isUtf8 } from 'node:buffer';
import { decodeExactly, iconv, likelyCodePages, utf16Order, type CodePage } from './code-pages';

/** Each of them gives back exactly the bytes that it decoded. */
export type Encoding = 'utf8' | CodePage | 'latin1';

export interface DecodedText {
  readonly text: string;
  /** For the strings in it. Those of a UTF-16 file become UTF-8. */
  readonly encoding: Encoding;
}

const CTRL_Z = 0x1a;

function decodeBytes(bytes: Buffer): DecodedText {
  const order = utf16Order(bytes);
  if (order) return { text: iconv().decode(bytes, order), encoding: 'utf8' };
  const start = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  const end = bytes.indexOf(CTRL_Z);
  const body = bytes.subarray(start, end < 0 ? undefined : end);
  if (isUtf8(body)) return { text: body.toString('utf8'), encoding: 'utf8' };
  for (const encoding of likelyCodePages(body)) {
    const text = decodeExactly(body, encoding);
    if (text !== undefined) return { text, encoding };
  }
  return { text: body.toString('latin1'), encoding: 'latin1' };
}

export function decodeSource(content: Uint8Array | DecodedText): DecodedText {
  const { text, encoding } =
    'text' in content ? content : decodeBytes(Buffer.from(content.buffer, content.byteOffset, content.byteLength));
  const [beforeCtrlZ] = text.split(String.fromCharCode(CTRL_Z), 1);
  return { text: beforeCtrlZ.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), encoding };
}

/** Reads UTF-8, UTF-16, GBK, and code pages 1251 and 1252. Drops a BOM and all from a Ctrl-Z on; every line ends in `\n`. */
export function decodeText(bytes: Uint8Array): string {
  return decodeSource(bytes).text;
}

export function encodeText(text: string, encoding: Encoding): Uint8Array {
  return encoding === 'utf8' ? Buffer.from(text) : iconv().encode(text, encoding);
}
