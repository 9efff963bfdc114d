/** Keeps the bytes of strings in any code page, which newer versions of SDCC would take for UTF-8. */
import { bytesOf } from '../../c-lexer';
import { characterConstant } from '../syntax/constants';
import type { Unit } from '../syntax/tree';

/** Keil drops the byte FDh from strings, so programs in Chinese repeat it as an escape after the character. */
const REPEATED_FD = /\xfd(?=\\x[fF][dD])/g;

export function rewriteLiterals({ tokens }: Unit): void {
  for (const token of tokens) {
    if (token.kind === 'character' && (bytesOf(token.text).length > 1 || /[^ -~]/.test(token.text))) {
      token.output = `(${characterConstant(token.text).value})`;
    } else if (token.kind === 'string' && /[^ -~]|\\x[0-9a-f]{3}/i.test(token.text)) {
      const spelt = bytesOf(token.text.replace(REPEATED_FD, '')).map(
        (byte) => `\\${byte.toString(8).padStart(3, '0')}`,
      );
      token.output = `"${spelt.join('')}"`;
    }
  }
}
