/** Where the trace of the protocol may be written. */
import { closeSync, openSync, readSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@probe51/emulator';
import { withFile } from '../../launch/file-errors';
import { refuseOverwrites } from '../../launch/overwrites';
import { isLaunchable } from '../../project/kinds';

/** By this a file is known as an earlier trace. */
export const FIRST_LINE = 'Probe51 trace. Times are UTC; "->" goes to the adapter, and "<-" comes from it.\n';

const DEFAULT_NAME = /^probe51-trace-\d{8}T\d{6}-\d+\.log$/;
const MOST_DEFAULT_FILES = 10;
const IMAGE_OR_BOARD = /(\.(hex|ihx|bin|eep)|\bboard\.json)$/i;

function isTrace(path: string): boolean {
  if (!statSync(path).isFile()) return false;
  const start = Buffer.alloc(FIRST_LINE.length - 1);
  const file = openSync(path, 'r');
  try {
    readSync(file, start);
  } finally {
    closeSync(file);
  }
  return start.toString() === FIRST_LINE.trimEnd();
}

function removeOldTraces(folder: string): void {
  const names = readdirSync(folder).filter((name) => DEFAULT_NAME.test(name));
  for (const name of names.sort().slice(0, 1 - MOST_DEFAULT_FILES)) {
    try {
      if (isTrace(join(folder, name))) rmSync(join(folder, name));
    } catch {
      // It is another user's, or in use.
    }
  }
}

/** A new name in the temporary folder, where only the latest traces are kept. */
export function defaultPath(): string {
  const time = new Date().toISOString().replace(/[-:]|\..*/g, '');
  const path = join(tmpdir(), `probe51-trace-${time}-${process.pid}.log`);
  withFile(path, 'write', () => removeOldTraces(tmpdir()));
  return path;
}

/**
 * Throws unless the file is new, an earlier trace or an emptied log. The launch's `files` are not enough to go by: a
 * failed build has not named them all, and the next launch may read a file that is not there yet.
 */
export function refuseUsersFile(path: string, files: readonly (string | undefined)[]): void {
  refuseOverwrites(files, [path]);
  if (isLaunchable(path) || IMAGE_OR_BOARD.test(path))
    throw new InputError('this is named like a source, an image or a board. Give "trace" a name like trace.log.', path);
  withFile(path, 'write', () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    // Opening a folder fails with a message of its own.
    if (!stats || stats.isDirectory() || isTrace(path)) return;
    if (stats.isFile() && stats.size === 0 && /\.(log|txt)$/i.test(path)) return;
    throw new InputError('this is no earlier trace, so it is not overwritten. Give "trace" another file.', path);
  });
}
