/** The temporary folder of one build. */
import { mkdtempSync, rmSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@probe51/emulator';
import { isPlainPath } from './plain-paths';

const REMOVAL = { recursive: true, force: true, maxRetries: 3 };

/** On Windows the usual one has the user's name in it, so those that all users share are tried too. */
function parentFolders(): string[] {
  const { ProgramData, PUBLIC, SystemRoot } = process.env;
  const shared = [ProgramData, PUBLIC, SystemRoot && join(SystemRoot, 'Temp')].flatMap((folder) => folder || []);
  // One that is not plain still serves where its name is within the system's code page.
  return [...[tmpdir(), ...shared].filter(isPlainPath), tmpdir()];
}

function makeFolder(): string {
  let cause: string | undefined;
  for (const parent of parentFolders()) {
    try {
      return mkdtempSync(join(parent, 'probe51-'));
    } catch (error) {
      cause = (error as NodeJS.ErrnoException).code;
    }
  }
  const variable = process.platform === 'win32' ? 'TEMP' : 'TMPDIR';
  throw new InputError(
    `the build cannot make its temporary folder here (${cause}). Set ${variable} to a folder that you may write to.`,
    tmpdir(),
  );
}

export async function inTemporaryFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = makeFolder();
  const remove = (): void => {
    try {
      rmSync(folder, REMOVAL);
    } catch {
      // On Windows a virus scanner, or a tool that still runs, may hold a file. That is no reason to fail.
    }
  };
  // The debug adapter exits at once if its client leaves during the build.
  process.once('exit', remove);
  try {
    return await work(folder);
  } finally {
    // The launch need not wait for this, which is a tenth of a small build. If it fails, the exit tries again.
    void rm(folder, REMOVAL).then(
      () => process.off('exit', remove),
      () => {},
    );
  }
}
