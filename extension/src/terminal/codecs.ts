/** How bytes look in the terminal, and what keys send. A codec lives as long as its mode is on. */
import { hexDigits } from '@probe51/adapter';

export interface Codec {
  show(bytes: Uint8Array): string;
  /** `echo` is what the terminal itself shows of the typing. */
  read(typed: string): { bytes: Uint8Array; echo: string };
}

const ENTER_BYTES = { CR: '\r', LF: '\n', CRLF: '\r\n' };

export function dim(text: string): string {
  return `\x1b[2m${text}\x1b[22m`;
}

export function textCodec(enter: () => keyof typeof ENTER_BYTES): Codec {
  const decoder = new TextDecoder();
  return {
    // Firmware often ends its lines with LF alone.
    show: (bytes) => decoder.decode(bytes, { stream: true }).replaceAll('\n', '\r\n'),
    read: (typed) => {
      // The Backspace key gives DEL, but firmware expects BS.
      const text = typed.replace(/\r\n?|\n/g, ENTER_BYTES[enter()]).replaceAll('\x7f', '\b');
      return { bytes: new TextEncoder().encode(text), echo: '' };
    },
  };
}

const BYTES_PER_LINE = 16;

/** Each two hex digits that are typed send a byte, which is shown in cyan among the received ones. */
export function hexCodec(): Codec {
  let shown = 0;
  let firstDigit = '';
  const cell = (byte: number): string => hexDigits(byte) + (++shown % BYTES_PER_LINE === 0 ? '\r\n' : ' ');
  return {
    show: (bytes) => Array.from(bytes, cell).join(''),
    read: (typed) => {
      // Arrow and function keys send escape sequences, whose letters are no digits.
      const fresh = typed.startsWith('\x1b') ? '' : typed.replace(/0x|[^\da-f]/gi, '');
      const digits = (typed === '\x7f' ? '' : firstDigit) + fresh;
      firstDigit = digits.length % 2 ? digits.slice(-1) : '';
      const bytes = Uint8Array.from(digits.match(/../g) ?? [], (pair) => parseInt(pair, 16));
      return { bytes, echo: `\x1b[36m${Array.from(bytes, cell).join('')}${firstDigit.toUpperCase() || ' '}\b\x1b[39m` };
    },
  };
}
