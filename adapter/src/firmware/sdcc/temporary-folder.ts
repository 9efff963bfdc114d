/** The temporary folder of one build. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isPlainPath } from './source-copies';

/** On Windows the temporary folder has the user's name in it, which SDCC may be unable to spell. */
function makeFolder(): string {
  const { ProgramData } = process.env;
  if (ProgramData && !isPlainPath(tmpdir())) {
    try {
      return mkdtempSync(join(ProgramData, 'probe51-'));
    } catch {
      // The usual folder still serves where the name is within the system's code page.
    }
  }
  return mkdtempSync(join(tmpdir(), 'probe51-'));
}

export async function inTemporaryFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = makeFolder();
  const remove = (): void => rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  // The debug adapter exits at once if its client leaves during the build.
  process.once('exit', remove);
  try {
    return await work(folder);
  } finally {
    process.off('exit', remove);
    remove();
  }
}
