/** Reads the messages of SDCC's programs, and leaves out those that only follow from another. */
import { resolve } from 'node:path';
import { findByAnyReading, legible } from '@probe51/assembler/code-pages';
import type { BuildProblem } from '../../files/errors';
import { isFile } from '../../files/folders';

export interface Message extends BuildProblem {
  /** A header that the preprocessor did not find. */
  readonly missingHeader?: string;
  /** A C name that the linker did not find. */
  readonly missingName?: string;
}

const PLACED = /^((?:[A-Za-z]:)?[^:]+):(\d+):(?:(\d+):)? *(.*)$/;
/** These go with another message: the other place of a macro, and SDCC's own symbols for what is defined twice. */
const ECHOES = /this is the location of the previous|Multiple definition of (\S*\$|__(start__stack|sdcc_))/;
const INCLUDED_FROM = /^(In file included )?from /;

function placedMessage([, file, line, column, text]: RegExpExecArray, folder: string): Message {
  const existing = (reading: string): string | undefined => [resolve(folder, reading)].find(isFile);
  const message = legible(text).replace(/^(fatal )?(warning|error)( \d+)?: */i, '');
  return {
    file: findByAnyReading(file, existing) ?? resolve(folder, legible(file)),
    line: Number(line) || 1,
    column: column ? Number(column) : undefined,
    severity: /^(warning|note)/i.test(text) ? 'warning' : 'error',
    message,
    missingHeader: /^(.*): No such file or directory$/.exec(message)?.[1],
  };
}

function unplacedMessage(text: string, file: string): Message {
  // The second parameter of lamp is a symbol of its own, lamp_PARM_2.
  const missingName = /Undefined Global '?_?(\w+)/.exec(text)?.[1].replace(/_PARM_\d+$/, '');
  const twice = /Multiple definition of _?(\w+)/.exec(text)?.[1].replace(/_PARM_\d+$/, '');
  if (missingName)
    return { file, severity: 'error', message: `${missingName} is used but never defined.`, missingName };
  const message = twice
    ? `${twice} is defined in more than one source. Keep one definition, and declare it extern elsewhere.`
    : text.replace(/^\?AS\w+-\w+-/, '');
  return { file, severity: 'error', message };
}

/**
 * `output` has a character for each byte, since a path and the text beside it may be in two code pages. Paths count from
 * `folder`. A message that names no file is put at `source`.
 */
export function parseMessages(output: string, folder: string, source: string): Message[] {
  const messages = new Map<string, Message>();
  for (const text of output.split(/\r?\n/).map((row) => row.replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, ''))) {
    if (INCLUDED_FROM.test(text) || ECHOES.test(text)) continue;
    const placed = PLACED.exec(text);
    // Newer preprocessors quote the line at fault, after its number and a bar.
    if (!placed && (/^\d* *\|/.test(text) || !/^\?AS|\berror\b|^Multiple definition/i.test(text))) continue;
    const message = placed ? placedMessage(placed, folder) : unplacedMessage(legible(text), source);
    messages.set(`${message.file}:${message.line}:${message.message}`, message);
    // The preprocessor stops here, and the compiler then complains of the stump that it was given.
    if (message.missingHeader) break;
  }
  return [...messages.values()];
}
