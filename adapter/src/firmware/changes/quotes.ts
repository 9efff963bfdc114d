import type { Quote } from '../symbols';
import { rawText, squash } from './raw-lines';

/** SDCC's listing and the source may have been decoded differently, so only plain code is compared. */
function codeOf(line: string): string {
  return squash(line.split(/\/[/*]|[^\t -~]/, 1)[0]);
}

function isSameCode(line: string, quoted: string): boolean {
  return line.trim() === quoted.trim() || codeOf(line) === codeOf(quoted);
}

/** Whether a source still has the lines that SDCC's listings quote; undefined if they quote none of it. */
export function matchesQuotes(file: string, quotes: readonly Quote[]): boolean | undefined {
  const own = quotes.filter((quote) => quote.file === file);
  if (own.length === 0) return undefined;
  const lines = rawText(file).split('\n');
  return own.every(({ line, text }) => isSameCode(lines[line - 1] ?? '\0', text));
}
